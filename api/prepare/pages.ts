import { Router } from 'express';
import type { Dependencies } from '../dependencies.js';
import { page } from '../http/page.js';
import { preparePage } from '../pages/prepare.js';
import { preparer, prepareViewOf } from './view.js';

export function preparePages(dependencies: Dependencies): Router {
  return Router().get(
    '/p/:token',
    page(dependencies, preparer, async (call) => {
      const { organizationId, locale } = call.who.dossier;
      const view = await prepareViewOf(call, call.who);
      const wording = await call.looks.wordingOf(organizationId, locale);
      return { html: preparePage(wording, view), wording, status: ['open', 'done'].includes(view.status) ? 200 : 410 };
    }),
  );
}

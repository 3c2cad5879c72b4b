import { Router } from 'express';
import type { Dependencies } from '../dependencies.js';
import { page } from '../http/page.js';
import { signerPage } from '../pages/signer.js';
import { linkHolder, viewOf } from './link-view.js';

export function linkPages(dependencies: Dependencies): Router {
  return Router().get(
    '/s/:token',
    page(dependencies, linkHolder, async (call) => {
      const view = await viewOf(call);
      const wording = await call.looks.wordingOf(call.who.dossier.organizationId, view.locale);
      const isGone = view.status === 'expired' || view.status === 'revoked';
      return { html: signerPage(wording, view), wording, status: isGone ? 410 : 200 };
    }),
  );
}

import { type RequestHandler, Router } from 'express';
import type { Dependencies } from '../dependencies.js';
import { page } from '../http/page.js';
import { listPage, signerPage } from '../pages/signer.js';
import { linkHolder, viewOf } from './link-view.js';

/** A page's script asks for it again with the session, and then gets what lies behind the code. */
export function linkPages(dependencies: Dependencies): Router {
  const show = (render: typeof signerPage): RequestHandler =>
    page(dependencies, linkHolder, async (call) => {
      const { id: dossierId, organizationId } = call.who.dossier;
      const view = await viewOf(call);
      const wording = await call.looks.wordingOf(organizationId, view.locale);
      const isGone = view.status === 'expired' || view.status === 'revoked';
      return { html: render(wording, { view, dossierId, path: call.who.path }), wording, status: isGone ? 410 : 200 };
    });
  return Router().get('/s/:token', show(signerPage)).get('/s/:token/waiting', show(listPage));
}

import { Router } from 'express';
import { paperOf } from '../../commands/consent/papers.js';
import type { Dependencies } from '../dependencies.js';
import { page } from '../http/page.js';
import type { Route } from '../http/route.js';
import { callerRoutes } from './caller-routes.js';
import { holderOfLink, viewOf } from './link.js';
import { linkRoutes } from './link-routes.js';
import { askingPage, endedPage } from './page.js';

export const consentRoutes: Route[] = [...callerRoutes, ...linkRoutes];

export function consentPages(dependencies: Dependencies): Router {
  const show = page(dependencies, holderOfLink('consent'), async (call) => {
    const { consent } = call.who;
    const view = await viewOf(call, call.who);
    const wording = await call.looks.wordingOf(consent.organizationId, consent.locale);
    if (view.state === 'pending') {
      const { button } = await paperOf(call.files, consent);
      return { html: askingPage(wording, view, button), wording, hasFrame: true };
    }
    const html = endedPage(wording, view, view.state === 'completed' ? 'given' : view.state);
    return { html, wording, status: consent.answer ? 200 : 410 };
  });
  return Router().get('/consent/:token', show);
}

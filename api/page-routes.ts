import { fileURLToPath } from 'node:url';
import compression from 'compression';
import express, { Router } from 'express';
import type { Dependencies } from './dependencies.js';
import { openLink, viewOf } from './dossier/link-view.js';
import { docsPage, signerPage, unknownLinkPage } from './pages/index.js';

export const CONTENT_POLICY = [
  "default-src 'none'",
  "script-src 'self' 'wasm-unsafe-eval'",
  "style-src 'self'",
  "img-src 'self' data: blob:",
  "font-src 'self' data: blob:",
  "connect-src 'self'",
  "worker-src 'self' blob:",
  "base-uri 'none'",
  "form-action 'self'",
  "frame-ancestors 'none'",
].join('; ');

const ASSETS = fileURLToPath(new URL('../web', import.meta.url));

export function pageRoutes(dependencies: Dependencies): Router {
  return Router()
    .use(
      '/assets',
      compression(),
      express.static(ASSETS, { setHeaders: (response) => response.setHeader('Cache-Control', 'no-cache') }),
    )
    .get('/', (_request, response) => response.redirect('/docs'))
    .get('/docs', (_request, response) => {
      const policy = CONTENT_POLICY.replace("style-src 'self'", "style-src 'self' 'unsafe-inline'");
      response.set('Content-Security-Policy', policy).send(docsPage());
    })
    .get('/s/:token', async (request, response) => {
      const link = await openLink(dependencies, request);
      if (!link) return void response.status(404).send(unknownLinkPage());
      const view = await viewOf(dependencies, link);
      response.status(view.status === 'expired' || view.status === 'revoked' ? 410 : 200).send(signerPage(view));
    });
}

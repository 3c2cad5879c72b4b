import { fileURLToPath } from 'node:url';
import compression from 'compression';
import express, { Router } from 'express';
import type { Dependencies } from './dependencies.js';
import { CONTENT_POLICY } from './http/page.js';
import { docsPage } from './pages/index.js';

const ASSETS = fileURLToPath(new URL('../web', import.meta.url));

export function pageRoutes(_dependencies: Dependencies): Router {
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
    });
}

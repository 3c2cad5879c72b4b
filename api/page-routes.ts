import { createHash } from 'node:crypto';
import { fileURLToPath } from 'node:url';
import compression from 'compression';
import express, { type NextFunction, type Response, Router } from 'express';
import type { Served } from '../backends/look/looks.js';
import { id } from '../domain/schemas.js';
import type { Dependencies } from './dependencies.js';
import { CONTENT_POLICY } from './http/page.js';
import { docsPage } from './pages/index.js';

const ASSETS = fileURLToPath(new URL('../web', import.meta.url));

/** A browser asks again each time, and gets the bytes only when they have changed. */
function serve(file: Served | null, response: Response, next: NextFunction): void {
  if (!file) return next();
  const tag = createHash('sha256').update(file.content).digest('base64url');
  response
    .set({ 'Cache-Control': 'no-cache', ETag: `"${tag}"` })
    .type(file.type)
    .send(Buffer.from(file.content));
}

export function pageRoutes({ looks }: Dependencies): Router {
  return Router()
    .get('/brand{/:organizationId}/:name', async ({ params }, response, next) => {
      const { success, data = null } = id.optional().safeParse(params.organizationId);
      serve(success ? await looks.brandFile(data, params.name) : null, response, next);
    })
    .get('/assets/*path', ({ params }, response, next) =>
      serve(looks.asset(`/${params.path.join('/')}`), response, next),
    )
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

import { createRequire } from 'node:module';
import express, { type Express, type Router } from 'express';
import { Refusal } from '../domain/errors.js';
import type { Dependencies } from './dependencies.js';
import { dossierRoutes } from './dossier/dossier-routes.js';
import { evidenceRoutes } from './dossier/evidence-routes.js';
import { inviteRoutes } from './dossier/invite-routes.js';
import { linkRoutes } from './dossier/link-routes.js';
import { uploadRoutes } from './dossier/upload-routes.js';
import { mount } from './http/mount.js';
import { openApiDocument } from './http/openapi.js';
import { answerProblems } from './http/problems.js';
import { adminRoutes } from './organization/admin-routes.js';
import { keyRoutes } from './organization/key-routes.js';
import { sealRoutes } from './organization/seal-routes.js';
import { CONTENT_POLICY, pageRoutes } from './page-routes.js';
import { serviceRoutes } from './service-routes.js';

const routes = {
  Dossiers: [...uploadRoutes, ...dossierRoutes, ...inviteRoutes, ...evidenceRoutes],
  "The signer's link": linkRoutes,
  'Keys and seals': [...keyRoutes, ...sealRoutes],
  Operators: adminRoutes,
};

const { version } = createRequire(import.meta.url)('countersign/package.json') as { version: string };

export function createApp(dependencies: Dependencies, trustProxy: number | string[], extraRoutes?: Router): Express {
  const app = express().disable('x-powered-by').set('etag', false);
  app.set('trust proxy', trustProxy).set('query parser', 'extended');
  if (extraRoutes) app.use(extraRoutes);
  app.use((_request, response, next) => {
    response.set({
      'Cache-Control': 'no-store',
      'Content-Security-Policy': CONTENT_POLICY,
      // A signer's address is their credential.
      'Referrer-Policy': 'no-referrer',
      'X-Content-Type-Options': 'nosniff',
      'X-Robots-Tag': 'noindex',
    });
    next();
  });

  let document: object | undefined;
  app.use(serviceRoutes(dependencies), pageRoutes(dependencies), mount(Object.values(routes).flat(), dependencies));
  app.get('/openapi.json', (_request, response) => void response.json((document ??= openApiDocument(routes, version))));
  app.use(() => {
    throw new Refusal('not_found', 'There is no such route. /docs lists them.');
  });
  return app.use(answerProblems(dependencies));
}

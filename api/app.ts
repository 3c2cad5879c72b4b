import { createRequire } from 'node:module';
import express, { type Express, type Router } from 'express';
import { Refusal } from '../domain/errors.js';
import { batchRoutes } from './batch/routes.js';
import { brandingRoutes } from './branding/routes.js';
import type { Dependencies } from './dependencies.js';
import { codeRoutes } from './dossier/code-routes.js';
import { dossierRoutes } from './dossier/dossier-routes.js';
import { evidenceRoutes } from './dossier/evidence-routes.js';
import { fieldRoutes } from './dossier/field-routes.js';
import { inviteRoutes } from './dossier/invite-routes.js';
import { inviteeRoutes } from './dossier/invitee-routes.js';
import { linkPages } from './dossier/link-pages.js';
import { linkRoutes } from './dossier/link-routes.js';
import { uploadRoutes } from './dossier/upload-routes.js';
import { beneficiaryPages } from './guarantee/pages.js';
import { guaranteeRouteGroups } from './guarantee/routes.js';
import { mount } from './http/mount.js';
import { openApiDocument } from './http/openapi.js';
import { CONTENT_POLICY } from './http/page.js';
import { answerProblems } from './http/problems.js';
import { oauthRoutes, serviceAccountRoutes } from './oauth/routes.js';
import { adminRoutes } from './organization/admin-routes.js';
import { keyRoutes } from './organization/key-routes.js';
import { sealRoutes } from './organization/seal-routes.js';
import { pageRoutes } from './page-routes.js';
import { authorityAdminRoutes, issuedCertificateRoutes } from './pki/certificate-routes.js';
import { ocspByGet, pkiRoutes } from './pki/routes.js';
import { preparePages } from './prepare/pages.js';
import { prepareRoutes } from './prepare/routes.js';
import { providerRoutes } from './provider/routes.js';
import { serviceRoutes } from './service-routes.js';
import { templateRoutes } from './template/routes.js';
import { enrolRoutes } from './trust/enrol-routes.js';
import { keyCodeRoutes } from './trust/key-code-routes.js';
import { signingKeyRoutes } from './trust/key-routes.js';
import { profileRoutes } from './trust/profile-routes.js';
import { signRoutes } from './trust/sign-routes.js';
import { timestampRoutes } from './trust/timestamp-routes.js';
import { tsaRoutes } from './trust/tsa-routes.js';
import { validationRoutes } from './trust/validation-routes.js';
import { verifyPages } from './verify/pages.js';
import { verifyRoutes } from './verify/routes.js';
import { webhookRoutes } from './webhook/routes.js';
import { identityPages, identityRoutes } from './identity/index.js';
import { signerPages, signerRoutes } from './signer/index.js';
import { consentPages, consentRoutes } from './consent/index.js';
import { proofRoutes } from './proof/index.js';
import { keepInFlight } from './retention/in-flight.js';
import { retentionRoutes } from './retention/index.js';
import { archiveRoutes } from './archive/index.js';
import { platformRoutes } from './platform/index.js';
import { approvalRoutes } from './approval/index.js';

const routes = {
  Dossiers: [...uploadRoutes, ...dossierRoutes, ...inviteRoutes, ...inviteeRoutes, ...fieldRoutes],
  Evidence: [...evidenceRoutes, ...verifyRoutes],
  "The signer's link": [...linkRoutes, ...codeRoutes],
  'Placing fields': prepareRoutes,
  'Templates and batches': [...templateRoutes, ...batchRoutes],
  Validation: validationRoutes,
  Webhooks: webhookRoutes,
  'Keys, seals and branding': [...keyRoutes, ...sealRoutes, ...brandingRoutes],
  'Signing and timestamping files': [...signRoutes, ...timestampRoutes],
  'Signing keys and profiles': [...enrolRoutes, ...signingKeyRoutes, ...keyCodeRoutes, ...profileRoutes],
  'Remote signing providers': providerRoutes,
  'The built-in CA': [...pkiRoutes, ...issuedCertificateRoutes],
  'Timestamp authorities': tsaRoutes,
  'Identity providers': identityRoutes,
  'Signers and identification': signerRoutes,
  'Consent records': consentRoutes,
  OpenTimestamps: proofRoutes,
  'Keeping and forgetting': retentionRoutes,
  Archives: archiveRoutes,
  Platforms: platformRoutes,
  'Approving signatures': approvalRoutes,
  ...guaranteeRouteGroups,
  'Service accounts': serviceAccountRoutes,
  Operators: [...adminRoutes, ...authorityAdminRoutes],
};

const pages = [
  serviceRoutes,
  pageRoutes,
  linkPages,
  preparePages,
  verifyPages,
  beneficiaryPages,
  oauthRoutes,
  consentPages,
  signerPages,
  identityPages,
  ocspByGet,
];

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

  app.use(keepInFlight(dependencies));

  let document: object | undefined;
  app.use(...pages.map((router) => router(dependencies)), mount(Object.values(routes).flat(), dependencies));
  app.get('/openapi.json', (_request, response) => void response.json((document ??= openApiDocument(routes, version))));
  app.use(() => {
    throw new Refusal('not_found', 'There is no such route. /docs lists them.');
  });
  return app.use(answerProblems(dependencies));
}

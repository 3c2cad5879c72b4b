/** The requests and answers about the built-in CA and its certificates. */
import { z } from 'zod';
import { pageQuery } from '../paging.js';
import { id, instant } from '../schemas.js';
import { authorityRoles, certificateKinds, revocationReasons } from './register.js';

const reason = z.enum(revocationReasons);

const described = z.object({
  serialNumber: z.string(),
  subject: z.string(),
  issuer: z.string(),
  notBefore: instant,
  notAfter: instant,
  fingerprint: z.string(),
  status: z.enum(['good', 'expired', 'revoked']),
  revokedAt: instant.nullable(),
  reason: reason.nullable(),
  certificate: z.string().describe('PEM.'),
});

export type Described = z.infer<typeof described>;

const owner = { kind: z.enum(certificateKinds), organizationId: id.nullable() };

/** What is left of a signer's certificate once its dossier is erased. It can still be revoked. */
const erased = described
  .pick({ serialNumber: true, revokedAt: true, reason: true })
  .extend({ ...owner, status: z.enum(['erased', 'revoked']) });

export const certificateAnswer = z.union([described.extend(owner), erased]).meta({ id: 'IssuedCertificate' });

export const certificateQuery = pageQuery.extend({
  kind: z.enum(certificateKinds).optional(),
  revoked: z.stringbool().optional(),
});

export const revocationRequest = z.object({ reason });

export const authorityKeyAnswer = described
  .extend({
    name: z.string().describe('As in the addresses of its CRL and its certificate.'),
    role: z.enum(authorityRoles),
    keyStore: z.enum(['local', 'pkcs11']),
  })
  .meta({ id: 'AuthorityKey' });

export const renewalRequest = z.object({ role: z.enum(authorityRoles) });

export const certificateProblems = z
  .array(z.object({ code: z.string(), detail: z.string() }))
  .describe('What would stop a signature with this certificate, or leave it short of LTA.');

export type CertificateProblem = z.infer<typeof certificateProblems>[number];

/** A key that a remote signing provider holds for someone, and what it takes to use it. */
import { z } from 'zod';
import { instant, line } from '../schemas.js';

const factor = z.object({
  label: z.string().nullable().describe("The provider's own name for it."),
  numeric: z.boolean(),
  optional: z.boolean(),
});

export const demands = z
  .object({
    pin: factor.nullable(),
    code: factor.extend({ sent: z.boolean().describe('The provider sends it when asked.') }).nullable(),
    confirmation: z.boolean().describe('The provider asks the holder itself, in an app for example.'),
  })
  .meta({ id: 'CredentialDemands' });

export const certificateFacts = z
  .object({
    name: z.string().describe('Whose it is.'),
    subject: z.string(),
    issuer: z.string(),
    issuerName: z.string(),
    notAfter: instant,
    fingerprint: z.string(),
  })
  .meta({ id: 'ProviderCertificate' });

export const credentialRequest = z
  .object({
    provider: line().describe("The name or id of one of the organization's providers."),
    id: line(256).optional().describe("The provider's id of the credential."),
    userId: line(256).optional().describe("In place of `id`: the provider's id of a user who has one credential."),
  })
  .refine(({ id, userId }) => (id === undefined) !== (userId === undefined), 'Send either id or userId.')
  .meta({ id: 'CredentialRequest' });

/** A credential as it was when it was last checked. */
export const signingCredential = z
  .object({
    provider: z.string().describe('Its id.'),
    providerName: z.string(),
    id: z.string(),
    certificate: certificateFacts,
    demands,
  })
  .meta({ id: 'SigningCredential' });

/** Not trimmed or normalized: a changed PIN would be a wrong one. */
const secret = z.string().min(1, 'Must not be empty.').max(256, 'Must be at most 256 characters.');

export const secrets = z.object({ pin: secret.optional(), code: secret.optional() });

/** Why a provider made no signature. */
export const providerFaults = [
  'pin_wrong',
  'code_wrong',
  'pin_or_code_wrong',
  'not_confirmed',
  'locked',
  'unusable',
  'refused',
  'unavailable',
] as const;

/** Why a signer's consent was taken back: one of those, or their PIN and code could not be used in time. */
export const signingFaults = [...providerFaults, 'lapsed'] as const;

export type Demands = z.infer<typeof demands>;
export type CertificateFacts = z.infer<typeof certificateFacts>;
export type CredentialRequest = z.infer<typeof credentialRequest>;
export type SigningCredential = z.infer<typeof signingCredential>;
export type Secrets = z.infer<typeof secrets>;
export type ProviderFault = (typeof providerFaults)[number];
export type SigningFault = (typeof signingFaults)[number];

import { z } from 'zod';
import { country, id, instant, line, timeZone } from '../schemas.js';
import { keyRoles } from './roles.js';
import { certificateProblems } from '../pki/schemas.js';
import { scopes } from './scopes.js';

export const organizationRequest = z
  .object({
    name: line(),
    timeZone: timeZone.default('UTC'),
    defaultCountry: country.optional().describe('For phone numbers that have no country code.'),
    platform: z.boolean().default(false).describe('Its keys may act for sub-accounts, with `X-Impersonate-User`.'),
  })
  .meta({ id: 'OrganizationRequest' });

export const organizationAnswer = z
  .object({ id, name: z.string(), timeZone: z.string(), defaultCountry: z.string().nullable(), createdAt: instant })
  .meta({ id: 'Organization' });

export type Organization = z.infer<typeof organizationAnswer>;

export const keyRequest = z
  .object({
    name: line().optional(),
    scopes: z
      .array(z.enum(scopes))
      .min(1, 'Needs at least one scope.')
      .optional()
      .describe('Left out, those of the key that asks.'),
    role: z.enum(keyRoles).optional().describe('In place of `scopes`.'),
  })
  .refine(({ role, scopes }) => !role || !scopes, 'Send a role or scopes, not both.')
  .meta({ id: 'KeyRequest' });

export const rotationRequest = z.object({
  graceSeconds: z
    .int()
    .min(0)
    .max(30 * 86_400)
    .default(86_400)
    .describe('How long the old secret goes on working.'),
});

export const keyAnswer = z
  .object({
    id,
    keyId: id,
    name: z.string().nullable(),
    scopes: z.array(z.string()).nullable().describe('Null: all, also those of later releases.'),
    role: z.enum(keyRoles).nullable().describe('Null for a key with scopes of its own.'),
    oldSecretExpiresAt: instant.nullable(),
    createdAt: instant,
    revokedAt: instant.nullable(),
  })
  .meta({ id: 'Key' });

export type Key = z.infer<typeof keyAnswer>;

export const credentialsAnswer = z.object({
  keyId: id,
  secret: z.string().describe('Signs HS256 tokens. Shown only here.'),
  apiKey: z.string().describe('`<keyId>.<secret>`'),
});

export const sealAnswer = z
  .object({
    source: z.enum(['built-in', 'own']),
    subject: z.string(),
    issuer: z.string(),
    serialNumber: z.string(),
    algorithm: z.string(),
    fingerprint: z.string(),
    notBefore: instant,
    notAfter: instant,
    chain: z.array(z.string()).describe('PEM certificates, the seal first.'),
    problems: certificateProblems,
  })
  .meta({ id: 'Seal' });

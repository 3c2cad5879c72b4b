import { z } from 'zod';
import { id, instant, line, timeZone } from '../schemas.js';

export const organizationRequest = z
  .object({
    name: line(),
    timeZone: timeZone.default('UTC'),
    platform: z.literal(false, 'Platform keys are not available. Leave it out.').optional(),
  })
  .meta({ id: 'OrganizationRequest' });

export const organizationAnswer = z
  .object({ id, name: z.string(), timeZone: z.string(), createdAt: instant })
  .meta({ id: 'Organization' });

export type Organization = z.infer<typeof organizationAnswer>;

export const keyRequest = z.object({ name: line().optional() }).meta({ id: 'KeyRequest' });

export const keyAnswer = z
  .object({ id, keyId: id, name: z.string().nullable(), createdAt: instant, revokedAt: instant.nullable() })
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
  })
  .meta({ id: 'Seal' });

import { z } from 'zod';
import { scopes } from '../organization/scopes.js';
import { id, instant, line, webUrl } from '../schemas.js';

/** Whoever could change the keys on their way could act as the account. */
function isProtected(address: string): boolean {
  const { protocol, hostname } = new URL(address);
  return protocol === 'https:' || /^(localhost|127(\.\d+){3}|\[::1\])$/.test(hostname);
}

function hasLogin(address: string): boolean {
  const { username, password } = new URL(address);
  return username !== '' || password !== '';
}

const keyChoice = {
  jwksUrl: webUrl
    .refine((url) => !URL.canParse(url) || isProtected(url), 'Must be an https address, unless it is on loopback.')
    .refine((url) => !URL.canParse(url) || !hasLogin(url), 'Must have no user name or password.')
    .optional()
    .describe('Where the caller publishes its keys.'),
  publicKey: z
    .union([z.string().max(32_768), z.record(z.string(), z.unknown())], 'Must be PEM text or a JWK.')
    .optional()
    .describe('A PEM public key, a PEM certificate or a JWK. With neither this nor `jwksUrl`, a pair is generated.'),
};

const atMostOne = z.refine<{ jwksUrl?: unknown; publicKey?: unknown }>(
  ({ jwksUrl, publicKey }) => jwksUrl === undefined || publicKey === undefined,
  { path: ['publicKey'], error: 'Cannot go with jwksUrl. Send one of the two, or neither to have a pair generated.' },
);

export const keyChoiceRequest = z.object(keyChoice).check(atMostOne).meta({ id: 'ServiceAccountKeyRequest' });

export type KeyChoice = z.infer<typeof keyChoiceRequest>;

export const accountRequest = z
  .object({
    name: line(),
    scopes: z
      .array(z.enum(scopes))
      .min(1, 'Needs at least one scope.')
      .optional()
      .describe("Left out, the guarantee register's twelve."),
    ...keyChoice,
  })
  .check(atMostOne)
  .meta({ id: 'ServiceAccountRequest' });

const jwk = z.record(z.string(), z.string());

export type Jwk = z.infer<typeof jwk>;

export const accountAnswer = z
  .object({
    id,
    client_id: id,
    name: z.string(),
    scopes: z.array(z.string()),
    keySource: z.enum(['jwksUrl', 'imported', 'generated']),
    jwksUrl: z.string().nullable(),
    publicKey: jwk.nullable().describe('As a JWK. Null with `jwksUrl`.'),
    createdAt: instant,
    revokedAt: instant.nullable(),
  })
  .meta({ id: 'ServiceAccount' });

export type Account = z.infer<typeof accountAnswer>;

export const privateKeyAnswer = z.object({
  privateKey: z.string().describe('Of a generated pair, as PKCS#8 PEM. Shown only here.'),
  privateJwk: jwk.describe('The same key as a JWK.'),
});

export type PrivateKey = z.infer<typeof privateKeyAnswer>;

export const tokenAnswer = z
  .object({
    access_token: z.string(),
    token_type: z.literal('Bearer'),
    expires_in: z.int(),
    refresh_token: z.string(),
    refresh_expires_in: z.int(),
    scope: z.string(),
  })
  .meta({ id: 'Tokens' });

export type Tokens = z.infer<typeof tokenAnswer>;

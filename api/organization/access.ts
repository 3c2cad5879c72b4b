import { createHash, timingSafeEqual } from 'node:crypto';
import type { Request, Response } from 'express';
import { decodeProtectedHeader, errors, jwtVerify } from 'jose';
import { Refusal } from '../../domain/errors.js';
import { ACCESS_TOKEN_TYPE } from '../../domain/oauth/access-token.js';
import type { Caller } from '../../domain/organization/caller.js';
import { allows, type Area } from '../../domain/organization/scopes.js';
import { IMPERSONATE } from '../../domain/platform/accounts.js';
import { id } from '../../domain/schemas.js';
import type { ApiKeys } from '../../prisma/api-keys.js';
import type { Records } from '../../prisma/records.js';
import { limitRate } from '../http/rate-limit.js';
import type { Access } from '../http/route.js';
import { byAccessToken } from '../oauth/token-holder.js';
import { impersonate } from '../platform/impersonate.js';

const CLOCK_TOLERANCE_SECONDS = 60;

const refused = (detail: string): Refusal => new Refusal('unauthorized', detail);
const unknownKey = (): Refusal => refused('The API key is wrong or revoked. It has the form <keyId>.<secret>.');

/** Or whoever has a secret that leaked could take the key back. */
export const oldSecret = (): Refusal =>
  new Refusal('forbidden', 'A secret that was rotated out cannot manage keys. Use the new one.');

const digest = (text: string): Buffer => createHash('sha256').update(text).digest();
const isSame = (a: string, b: string): boolean => timingSafeEqual(digest(a), digest(b));

function credentialOf(request: Request, wanted: string): string {
  const [, scheme = '', value = ''] = /^(\S+) +(\S+)$/.exec(request.get('Authorization') ?? '') ?? [];
  if (scheme.toLowerCase() === 'bearer') return value;
  if (scheme.toLowerCase() === 'basic') {
    // Either the key id with its secret, or the whole key in one of the two places.
    const parts = Buffer.from(value, 'base64').toString().split(':');
    return parts.find((part) => part.includes('.')) ?? parts.filter(Boolean).join('.');
  }
  const header = request.get('X-API-Key');
  if (header) return header;
  throw refused(`Send ${wanted} as "Authorization: Bearer <key>".`);
}

async function keyNamed(keys: ApiKeys, name: unknown): Promise<Caller & { secrets: string[] }> {
  const { data: keyId } = id.safeParse(name);
  const key = keyId === undefined ? null : await keys.findActive(keyId);
  if (!key || keyId === undefined) throw unknownKey();
  return { ...key, keyId };
}

async function byKey(keys: ApiKeys, apiKey: string): Promise<Caller> {
  const { secrets, ...caller } = await keyNamed(keys, apiKey.split('.')[0]);
  const age = secrets.findIndex((secret) => isSame(apiKey.slice(caller.keyId.length + 1), secret));
  if (age === -1) throw unknownKey();
  return { ...caller, hasOldSecret: age > 0 };
}

function headerOf(token: string): { kid: string; typ: string | undefined } {
  try {
    const { kid, typ } = decodeProtectedHeader(token);
    if (kid !== undefined) return { kid, typ };
  } catch {
    throw unknownKey();
  }
  throw refused('The token has no "kid" in its header. Put the key id there.');
}

async function byToken(records: Records, token: string): Promise<Caller> {
  const { kid, typ } = headerOf(token);
  if (typ === ACCESS_TOKEN_TYPE) return byAccessToken(records, token, kid);
  const { secrets, ...caller } = await keyNamed(records.apiKeys, kid);
  const options = { algorithms: ['HS256'], clockTolerance: CLOCK_TOLERANCE_SECONDS, requiredClaims: ['exp'] };
  try {
    const age = await Promise.any(
      secrets.map((secret, index) => jwtVerify(token, Buffer.from(secret), options).then(() => index)),
    );
    return { ...caller, hasOldSecret: age > 0 };
  } catch (failures) {
    const all = (failures as AggregateError).errors as Error[];
    const error = all.find((one) => !(one instanceof errors.JWSSignatureVerificationFailed)) ?? all[0];
    if (error instanceof errors.JWTExpired) throw refused('The token has expired. Make a new one.');
    throw refused(`The token is refused: ${error?.message}. Sign it with HS256 and the secret, with times in seconds.`);
  }
}

/** An organization's key, or a service account's token. A GET needs the first scope, and any other method the second. */
export const callerWith = (toRead: string, toWrite: string): Access<Caller> => ({
  security: ['bearer', 'header', 'basic'],
  async identify(request, dependencies) {
    const { records, rateLimits } = dependencies;
    const credential = credentialOf(request, 'your API key');
    const holder = await (credential.split('.').length === 3
      ? byToken(records, credential)
      : byKey(records.apiKeys, credential));
    const wanted = request.method === 'GET' || request.method === 'HEAD' ? toRead : toWrite;
    if (!allows(holder.scopes, wanted))
      throw new Refusal('forbidden', `This key lacks the scope ${wanted}. Use one that has it.`);
    // Its own rotation is left to that route, which lets a repeat through.
    if (holder.hasOldSecret && wanted === 'keys:write' && !request.path.endsWith(`/${holder.keyId}/rotate`))
      throw oldSecret();
    const user = request.get(IMPERSONATE);
    const rate = { of: `key/${holder.keyId}`, perMinute: rateLimits.key };
    if (user === undefined) return { who: holder, scope: holder.organization.id, powers: holder.scopes, rate };
    // Counted first, or a key that is over its limit could go on making accounts.
    await limitRate(dependencies, request.res as Response, rate);
    const who = await impersonate(records, holder, user);
    return { who, scope: who.organization.id, powers: who.scopes };
  },
});

export const callerIn = (area: Area): Access<Caller> => callerWith(`${area}:read`, `${area}:write`);

export const operator: Access<null> = {
  security: ['operator'],
  async identify(request, { operatorKey }) {
    if (!isSame(credentialOf(request, 'the operator key'), operatorKey)) throw refused('That is not the operator key.');
    return { who: null, scope: 'operator' };
  },
};

import { createHash, timingSafeEqual } from 'node:crypto';
import type { Request } from 'express';
import { decodeProtectedHeader, errors, jwtVerify } from 'jose';
import { Refusal } from '../../domain/errors.js';
import type { Caller } from '../../domain/organization/caller.js';
import { allows, type Area } from '../../domain/organization/scopes.js';
import { id } from '../../domain/schemas.js';
import type { ApiKeys } from '../../prisma/api-keys.js';
import type { Access } from '../http/route.js';

const CLOCK_TOLERANCE_SECONDS = 60;

const refused = (detail: string): Refusal => new Refusal('unauthorized', detail);
const unknownKey = (): Refusal => refused('The API key is wrong or revoked. It has the form <keyId>.<secret>.');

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
  if (!secrets.some((secret) => isSame(apiKey.slice(caller.keyId.length + 1), secret))) throw unknownKey();
  return caller;
}

function keyIdOf(token: string): string {
  try {
    const { kid } = decodeProtectedHeader(token);
    if (kid !== undefined) return kid;
  } catch {
    throw unknownKey();
  }
  throw refused('The token has no "kid" in its header. Put the key id there.');
}

async function byToken(keys: ApiKeys, token: string): Promise<Caller> {
  const { secrets, ...caller } = await keyNamed(keys, keyIdOf(token));
  const options = { algorithms: ['HS256'], clockTolerance: CLOCK_TOLERANCE_SECONDS, requiredClaims: ['exp'] };
  try {
    await Promise.any(secrets.map((secret) => jwtVerify(token, Buffer.from(secret), options)));
    return caller;
  } catch (failures) {
    const all = (failures as AggregateError).errors as Error[];
    const error = all.find((one) => !(one instanceof errors.JWSSignatureVerificationFailed)) ?? all[0];
    if (error instanceof errors.JWTExpired) throw refused('The token has expired. Make a new one.');
    throw refused(`The token is refused: ${error?.message}. Sign it with HS256 and the secret, with times in seconds.`);
  }
}

/** An organization's key. A GET needs the area's read scope, and any other method its write scope. */
export const callerIn = (area: Area): Access<Caller> => ({
  security: ['bearer', 'header', 'basic'],
  async identify(request, { records, rateLimits }) {
    const credential = credentialOf(request, 'your API key');
    const who = await (credential.split('.').length === 3 ? byToken : byKey)(records.apiKeys, credential);
    const wanted = `${area}:${request.method === 'GET' || request.method === 'HEAD' ? 'read' : 'write'}`;
    if (!allows(who.scopes, wanted))
      throw new Refusal('forbidden', `This key lacks the scope ${wanted}. Use one that has it.`);
    // Ignoring it would act for the wrong account.
    if (request.get('X-Impersonate-User') !== undefined) {
      throw new Refusal('forbidden', 'This key cannot act for others. Leave X-Impersonate-User out.');
    }
    // A stored answer may hold a secret, so keys with different scopes do not share them.
    const scope = [who.organization.id, ...(who.scopes ?? [])].join(' ');
    return { who, scope, rate: { of: `key/${who.keyId}`, perMinute: rateLimits.key } };
  },
});

export const operator: Access<null> = {
  security: ['operator'],
  async identify(request, { operatorKey }) {
    if (!isSame(credentialOf(request, 'the operator key'), operatorKey)) throw refused('That is not the operator key.');
    return { who: null, scope: 'operator' };
  },
};

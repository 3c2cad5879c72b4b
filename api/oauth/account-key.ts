import { createPublicKey, generateKeyPair } from 'node:crypto';
import { promisify } from 'node:util';
import { calculateJwkThumbprint } from 'jose';
import { derivedId } from '../../domain/derived-id.js';
import { invalid } from '../../domain/errors.js';
import { readPublicKey } from '../../domain/oauth/public-key.js';
import { type Jwk, type KeyChoice, type PrivateKey, privateKeyAnswer } from '../../domain/oauth/schemas.js';
import type { Caller } from '../../domain/organization/caller.js';
import type { AccountKey } from '../../prisma/oauth/service-accounts.js';
import { once } from '../http/idempotency.js';
import type { Call } from '../http/route.js';

async function generate(): Promise<PrivateKey> {
  const { privateKey } = await promisify(generateKeyPair)('rsa', { modulusLength: 2048 });
  const jwk = privateKey.export({ format: 'jwk' }) as Jwk;
  return {
    privateKey: privateKey.export({ type: 'pkcs8', format: 'pem' }).toString(),
    privateJwk: { ...jwk, kid: await calculateJwkThumbprint(jwk), alg: 'RS256' },
  };
}

/** What to store for the caller's choice of key, and what to show them and not store. */
export async function keyFor(call: Call<Caller, unknown, KeyChoice>): Promise<{ key: AccountKey; shown?: PrivateKey }> {
  const { body, http, records, request, seed } = call;
  const { jwksUrl = null, publicKey } = body;
  const common = { jwksUrl, keyRevision: derivedId(seed, 'key revision') };
  if (jwksUrl !== null) {
    if (!(await http.refuses(jwksUrl))) return { key: { ...common, keySource: 'jwksUrl', keys: [] } };
    const message =
      'Is in a private network. Publish the keys elsewhere, or have it listed in COUNTERSIGN_OUTBOUND_ALLOW.';
    throw invalid([{ path: 'jwksUrl', message }], 'address_not_allowed');
  }
  if (publicKey !== undefined) return { key: { ...common, keySource: 'imported', keys: [readPublicKey(publicKey)] } };

  // Attempts with one idempotency key must agree on the pair, or one's public key is stored and another's private key
  // shown. It cannot be derived from the seed, which is stored in the clear.
  const shown = privateKeyAnswer.parse(
    await once(records.idempotencyKeys, request, { scope: `pair/${seed}` }, null, generate),
  );
  const jwk = { ...createPublicKey(shown.privateKey).export({ format: 'jwk' }), kid: shown.privateJwk.kid };
  return { key: { ...common, keySource: 'generated', keys: [readPublicKey(jwk)] }, shown };
}

/** Reads callers' public keys into JWKs (RFC 7517) that hold nothing else. */
import { createPublicKey, type KeyObject } from 'node:crypto';
import { z } from 'zod';
import { invalid, Refusal } from '../errors.js';
import { line } from '../schemas.js';
import { oauthLimits } from './limits.js';
import type { Jwk } from './schemas.js';

const MAX_KEY_BYTES = 4096;
const ALGORITHMS: Record<string, string[]> = { RSA: ['RS256', 'PS256'], EC: ['ES256'] };

export const assertionAlgorithms = Object.values(ALGORITHMS).flat();

export const signsWith = ({ kty = '', alg }: Jwk, algorithm: string): boolean =>
  (alg ?? algorithm) === algorithm && (ALGORITHMS[kty]?.includes(algorithm) ?? false);

const refused = (message: string): Refusal => invalid([{ path: 'publicKey', message }]);
const unreadable = (): Refusal =>
  refused('Cannot be read. Send one PEM public key, PEM certificate or JWK, with its line breaks.');
const secret = (): Refusal =>
  refused('Holds a private key, which was not kept. Send only its public half: openssl pkey -in key.pem -pubout.');

const labelled = z.looseObject({
  kid: line(500).optional(),
  alg: z.string().optional(),
  use: z.string().optional(),
  key_ops: z.array(z.string()).optional(),
});

function attempt<T>(read: () => T): T {
  try {
    return read();
  } catch {
    throw unreadable();
  }
}

function toJwk(key: KeyObject): Jwk {
  // Asked for details, Node aborts on an EC point at infinity, which cannot be exported, and stalls on a huge exponent.
  if (attempt(() => key.export({ format: 'der', type: 'spki' })).length > MAX_KEY_BYTES) throw unreadable();
  const { modulusLength = 0, publicExponent = 0n, namedCurve } = key.asymmetricKeyDetails ?? {};
  const isStrongRsa =
    key.asymmetricKeyType === 'rsa' && modulusLength >= 2048 && modulusLength <= 8192 && publicExponent >= 3n;
  if (!isStrongRsa && namedCurve !== 'prime256v1') {
    throw refused('Must be an RSA key of 2048 to 8192 bits, or an EC key on P-256.');
  }
  return key.export({ format: 'jwk' }) as Jwk;
}

function fromJwk(given: unknown): Jwk {
  const { kid, alg, use = 'sig', key_ops = ['verify'], ...key } = attempt(() => labelled.parse(given));
  if (['d', 'p', 'q', 'k'].some((member) => member in key)) throw secret();
  if ('keys' in key) throw refused('Is a set of keys. Send one of them, or publish the set and send jwksUrl.');
  if (use !== 'sig' || !key_ops.includes('verify')) throw refused('Is not marked for signatures. Send a signing key.');
  const jwk = toJwk(attempt(() => createPublicKey({ key, format: 'jwk' })));
  if (alg !== undefined && !signsWith(jwk, alg)) {
    throw refused('Its "alg" must be RS256 or PS256 for an RSA key, and ES256 for an EC key.');
  }
  return { ...jwk, ...(kid && { kid }), ...(alg && { alg }) };
}

export function readPublicKey(given: string | object): Jwk {
  if (typeof given !== 'string') return fromJwk(given);
  if (given.trimStart().startsWith('{')) return fromJwk(attempt((): unknown => JSON.parse(given)));
  // Node would take a private key here, and quietly derive the public one.
  if (given.includes('PRIVATE KEY')) throw secret();
  return toJwk(attempt(() => createPublicKey(given.trim())));
}

/** The signing keys in a published set, which may hold others too. Null if the text is no set. */
export function readKeySet(text: string): Jwk[] | null {
  let members: unknown[];
  try {
    members = z.object({ keys: z.array(z.unknown()) }).parse(JSON.parse(text)).keys;
  } catch {
    return null;
  }
  return members.slice(0, oauthLimits.jwksKeys).flatMap((member) => {
    try {
      return [fromJwk(member)];
    } catch (error) {
      if (error instanceof Refusal) return [];
      throw error;
    }
  });
}

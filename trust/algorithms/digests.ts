import { createHash } from 'node:crypto';
import { TrustError } from '../errors.js';
import { digests, type Algorithm, type Digest } from '../types.js';
import { octetString, oid, sequence, tagged } from '../x509/der.js';

const NIST = '2.16.840.1.101.3.4.2';

/** Every digest that is verified, by its name in node:crypto. */
const OIDS = {
  md5: '1.2.840.113549.2.5',
  sha1: '1.3.14.3.2.26',
  ripemd160: '1.3.36.3.2.1',
  sha224: `${NIST}.4`,
  sha256: `${NIST}.1`,
  sha384: `${NIST}.2`,
  sha512: `${NIST}.3`,
  'sha512-224': `${NIST}.5`,
  'sha512-256': `${NIST}.6`,
  'sha3-224': `${NIST}.7`,
  'sha3-256': `${NIST}.8`,
  'sha3-384': `${NIST}.9`,
  'sha3-512': `${NIST}.10`,
};
const NAMES = new Map(Object.entries(OIDS).map(([name, id]) => [id, name]));
const OLD = new Set(['md5', 'sha1', 'ripemd160']);
const ENCODED = { sha256: oid(OIDS.sha256), sha384: oid(OIDS.sha384), sha512: oid(OIDS.sha512) };

export const DIGEST_LENGTHS: Record<Digest, number> = { sha256: 32, sha384: 48, sha512: 64 };

export function hashOf(digest: string, ...parts: Uint8Array[]): Buffer {
  return parts.reduce((hash, part) => hash.update(part), createHash(digest)).digest();
}

/** The name that `hashOf` takes, or nothing for a digest that is not known. */
export const digestNamed = (id: string): string | undefined => NAMES.get(id);

/** For people: `SHA-256`. */
export const describeDigest = (name: string): string => name.toUpperCase().replace(/^(SHA|RIPEMD)(?!3-)/, '$1-');

/** A sentence, if the digest is too old to rely on. */
export const digestWeaknesses = (name: string): string[] =>
  OLD.has(name) ? [`It rests on ${describeDigest(name)}, a digest that is no longer safe.`] : [];

export const isDigest = (name: unknown): name is Digest => digests.includes(name as Digest);

/** The digest to sign with. A caller in JavaScript may name any. */
export function digestOf({ digest = 'sha256' }: Algorithm = {}): Digest {
  if (isDigest(digest)) return digest;
  throw new TrustError('option_invalid', `The digest "${String(digest)}" is not offered. Use ${digests.join(', ')}.`);
}

export function assertHash(hash: Uint8Array, digest: Digest): void {
  const length = DIGEST_LENGTHS[digestOf({ digest })];
  if (hash.length === length) return;
  throw new TrustError(
    'option_invalid',
    `A ${describeDigest(digest)} hash has ${length} bytes, not ${hash.length}. Give the raw hash, and name the digest that made it.`,
  );
}

/** The DER AlgorithmIdentifier, without parameters (RFC 5754, 2). */
export const digestIdentifier = (digest: Digest): Uint8Array => sequence(ENCODED[digest]);

/** The same with NULL for parameters, as PKCS#1 has it. */
export const rsaDigestIdentifier = (digest: Digest): Uint8Array => sequence(ENCODED[digest], tagged(0x05));

/** What PKCS#1 v1.5 pads and signs (RFC 8017, 9.2). */
export function digestInfo(hash: Uint8Array, digest: Digest): Uint8Array {
  assertHash(hash, digest);
  return sequence(rsaDigestIdentifier(digest), octetString(hash));
}

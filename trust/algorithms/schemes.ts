// Signature algorithms by their identifiers (RFC 3279, 4055, 5758, 8410; BSI TR-03111).
import type { KeyObject } from 'node:crypto';
import { TrustError } from '../errors.js';
import type { Algorithm } from '../types.js';
import { itemsOf, readBer, readNumber, readOid, TAG, type Ber } from '../x509/ber.js';
import { context, integer, oid, sequence, tagged } from '../x509/der.js';
import { DIGEST_LENGTHS, digestNamed, digestOf, rsaDigestIdentifier } from './digests.js';

export interface Scheme {
  /** `plain` is ECDSA with r and s side by side. */
  kind: 'rsa' | 'pss' | 'ec' | 'plain' | 'dsa' | 'ed25519' | 'ed448';
  /** An identifier of a key alone names none. */
  digest?: string | undefined;
  saltLength?: number;
}

const PKCS1 = '1.2.840.113549.1.1';
const X962 = '1.2.840.10045';
const NIST = '2.16.840.1.101.3.4.3';
const PSS = `${PKCS1}.10`;
const MGF1 = `${PKCS1}.8`;
const SHA2 = ['sha224', 'sha256', 'sha384', 'sha512'];
const SHA3 = ['sha3-224', 'sha3-256', 'sha3-384', 'sha3-512'];

/** Identifiers whose last arc counts up from `first`. */
const run = (kind: Scheme['kind'], arc: string, first: number, names: (string | undefined)[]) =>
  names.map((digest, index): [string, Scheme] => [`${arc}.${first + index}`, { kind, digest }]);

const SCHEMES = new Map([
  ...run('rsa', PKCS1, 1, [undefined]),
  ...run('rsa', PKCS1, 4, ['md5', 'sha1']),
  ...run('rsa', PKCS1, 11, ['sha256', 'sha384', 'sha512', 'sha224', 'sha512-224', 'sha512-256']),
  ...run('rsa', NIST, 13, SHA3),
  ...run('rsa', '1.3.14.3.2', 29, ['sha1']),
  ...run('rsa', '1.3.36.3.3.1', 2, ['ripemd160']),
  ...run('ec', `${X962}.2`, 1, [undefined]),
  ...run('ec', `${X962}.4`, 1, ['sha1']),
  ...run('ec', `${X962}.4.3`, 1, SHA2),
  ...run('ec', NIST, 9, SHA3),
  ...run('plain', '0.4.0.127.0.7.1.1.4.1', 1, ['sha1', ...SHA2, 'ripemd160']),
  ...run('dsa', '1.2.840.10040.4', 1, [undefined]),
  ...run('dsa', '1.2.840.10040.4', 3, ['sha1']),
  ...run('dsa', NIST, 1, SHA2),
  ...run('ed25519', '1.3.101', 112, [undefined]),
  ...run('ed448', '1.3.101', 113, [undefined]),
]);

/** The digest of an AlgorithmIdentifier. Some producers put a signature algorithm there. */
export function digestIn(identifier: Ber | undefined): { id: string; name: string | undefined } {
  const id = readOid(itemsOf(identifier)[0]);
  return { id, name: digestNamed(id) ?? SCHEMES.get(id)?.digest };
}

function pssScheme(parameters: Ber | undefined): Scheme | string {
  const fields = itemsOf(parameters);
  const [hash, mask, salt, trailer] = [0, 1, 2, 3].map((number) => {
    const field = fields.find(({ tag }) => tag === TAG.context + number);
    return field && readBer(field.content);
  });
  const digest = hash ? digestIn(hash).name : 'sha1';
  const [maskId, maskHash] = mask ? itemsOf(mask) : [];
  const maskDigest = mask ? readOid(maskId) === MGF1 && digestIn(maskHash).name : 'sha1';
  const saltLength = salt ? readNumber(salt) : 20;
  if (!digest || digest !== maskDigest) return 'RSA-PSS with mixed or unknown digests';
  if (saltLength < 0 || (trailer && readNumber(trailer) !== 1)) return 'RSA-PSS with unknown parameters';
  return { kind: 'pss', digest, saltLength };
}

/** The scheme of a DER AlgorithmIdentifier, or words for one that is not supported. */
export function schemeOf(identifier: Uint8Array): Scheme | string {
  const [first, parameters] = itemsOf(readBer(identifier));
  const id = readOid(first);
  return id === PSS ? pssScheme(parameters) : (SCHEMES.get(id) ?? `the signature algorithm ${id}`);
}

export function usesPss(key: KeyObject, { padding = 'pkcs1' }: Algorithm = {}): boolean {
  if (padding === 'pkcs1' || padding === 'pss') return padding === 'pss' && key.asymmetricKeyType !== 'ec';
  throw new TrustError('option_invalid', `The padding "${String(padding)}" is not offered. Use pkcs1 or pss.`);
}

const withRsa = (arc: number) => sequence(oid(`${PKCS1}.${arc}`), tagged(TAG.null));
const withEcdsa = (arc: number) => sequence(oid(`${X962}.4.3.${arc}`));
const RSA = { sha256: withRsa(11), sha384: withRsa(12), sha512: withRsa(13) };
const ECDSA = { sha256: withEcdsa(2), sha384: withEcdsa(3), sha512: withEcdsa(4) };

/** The DER AlgorithmIdentifier of what this key signs with `algorithm`. */
export function signatureIdentifier(publicKey: KeyObject, algorithm?: Algorithm): Uint8Array {
  const digest = digestOf(algorithm);
  if (!usesPss(publicKey, algorithm)) return (publicKey.asymmetricKeyType === 'ec' ? ECDSA : RSA)[digest];
  const hash = rsaDigestIdentifier(digest);
  const salt = integer(DIGEST_LENGTHS[digest]);
  return sequence(oid(PSS), sequence(context(0, hash), context(1, sequence(oid(MGF1), hash)), context(2, salt)));
}

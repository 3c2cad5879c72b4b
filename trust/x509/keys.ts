import type { KeyObject } from 'node:crypto';
import { TrustError } from '../errors.js';
import { expectTag, itemsOf, readBer, readOid, TAG } from './ber.js';
import { oid, sequence, tagged } from './der.js';

const CURVES: Record<string, number> = { prime256v1: 256, secp384r1: 384, secp521r1: 521 };
const SHA256_WITH_RSA = sequence(oid('1.2.840.113549.1.1.11'), tagged(0x05));
const ECDSA_WITH_SHA256 = sequence(oid('1.2.840.10045.4.3.2'));

export interface SignatureScheme {
  /** The DER AlgorithmIdentifier. */
  algorithm: Uint8Array;
  /** The most bytes that a signature takes. */
  maxLength: number;
}

const EC_KEY = '1.2.840.10045.2.1';
/** Twice the modulus of RSA-16384, which is the most that OpenSSL verifies. */
const MAX_KEY_BYTES = 4096;

/**
 * Call it on a SubjectPublicKeyInfo from outside before the key is used. Asked for a key's details, Node aborts the
 * whole process if its EC point is the one at infinity, and takes minutes over a very long RSA exponent.
 */
export function assertLoadable(spki: Uint8Array): void {
  const [algorithm, key] = itemsOf(readBer(spki));
  const { content } = expectTag(key, TAG.bitString);
  const isInfinity = readOid(itemsOf(algorithm)[0]) === EC_KEY && content.length <= 2;
  if (!isInfinity && spki.length <= MAX_KEY_BYTES) return;
  throw new TrustError('key_unsupported', 'The public key is not a sound one. Make a new key.');
}

/** The size of an EC key's curve, which every standard curve has in its name. */
export const curveBits = (key: KeyObject): number =>
  Number(/\d{3}/.exec(key.asymmetricKeyDetails?.namedCurve ?? '')?.[0] ?? 0);

/** For people: `RSA-2048`, `ECDSA P-256`. */
export function describeKey({ asymmetricKeyType: type, asymmetricKeyDetails: details }: KeyObject): string {
  if (details?.modulusLength) return `${type === 'dsa' ? 'DSA' : 'RSA'}-${details.modulusLength}`;
  if (type !== 'ec') return (type ?? 'unknown').toUpperCase();
  const curve = details?.namedCurve ?? 'on an unnamed curve';
  return `ECDSA ${CURVES[curve] ? `P-${CURVES[curve]}` : curve}`;
}

/** How a key signs. Refuses a key that is weak, or of a kind that PDF readers do not verify. */
export function signatureScheme(key: KeyObject): SignatureScheme {
  const { modulusLength = 0, namedCurve = '' } = key.asymmetricKeyDetails ?? {};
  if (key.asymmetricKeyType === 'rsa' && modulusLength >= 2048) {
    return { algorithm: SHA256_WITH_RSA, maxLength: Math.ceil(modulusLength / 8) };
  }
  const bits = CURVES[namedCurve];
  // Two integers, each with a header and perhaps a sign byte, in a sequence.
  if (bits) return { algorithm: ECDSA_WITH_SHA256, maxLength: 2 * (Math.ceil(bits / 8) + 3) + 3 };
  const kind = key.asymmetricKeyType === 'rsa-pss' ? 'RSA-PSS only' : describeKey(key);
  const fault = key.asymmetricKeyType === 'rsa' ? 'too weak' : 'not supported';
  throw new TrustError(
    'key_unsupported',
    `The key is ${kind}, which is ${fault}. Use RSA of 2048 bits or more, or ECDSA on P-256, P-384 or P-521.`,
  );
}

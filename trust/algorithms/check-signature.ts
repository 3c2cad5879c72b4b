// Anyone's signature. An old algorithm is verified like any other, and named as a weakness.
import { constants, createVerify, verify, type KeyObject } from 'node:crypto';
import { TrustError } from '../errors.js';
import type { Checked } from '../validation/findings.js';
import { curveBits, describeKey } from '../x509/keys.js';
import { describeDigest, digestWeaknesses } from './digests.js';
import { schemeOf, type Scheme } from './schemes.js';

export interface SignatureToCheck {
  /** The DER AlgorithmIdentifier. */
  identifier: Uint8Array;
  /** The digest that the format names beside it, as CMS does. */
  digest?: string | undefined;
  publicKey: KeyObject;
  data: Uint8Array[];
  signature: Uint8Array;
}

export type SignatureCheck = Pick<Checked, 'integrity' | 'fault' | 'algorithm' | 'weaknesses'>;

const KEY_TYPES: Partial<Record<Scheme['kind'], string[]>> = { pss: ['rsa', 'rsa-pss'], plain: ['ec'] };
const MISMATCH = "It does not match the signed bytes and its certificate's key.";

const unsupported = (what: string): SignatureCheck => ({
  integrity: 'unsupported',
  fault: `It uses ${what}, which is not supported.`,
  algorithm: null,
  weaknesses: [],
});

function keyWeaknesses(key: KeyObject): string[] {
  const bits = key.asymmetricKeyDetails?.modulusLength;
  const short = bits ? bits < 2048 : key.asymmetricKeyType === 'ec' && curveBits(key) < 224;
  return short ? [`It rests on a key that is too short to be safe: ${describeKey(key)}.`] : [];
}

function verifies({ publicKey: key, data, signature }: SignatureToCheck, scheme: Scheme, digest?: string): boolean {
  const { kind, saltLength } = scheme;
  if (!(KEY_TYPES[kind] ?? [kind]).includes(key.asymmetricKeyType ?? '')) return false;
  try {
    if (!digest) return verify(null, Buffer.concat(data), key, signature);
    const verifier = data.reduce((all, part) => all.update(part), createVerify(digest));
    if (kind === 'pss')
      return verifier.verify({ key, padding: constants.RSA_PKCS1_PSS_PADDING, saltLength }, signature);
    return verifier.verify({ key, dsaEncoding: kind === 'plain' ? 'ieee-p1363' : 'der' }, signature);
  } catch {
    // OpenSSL throws for some values that are no signature at all.
    return false;
  }
}

export function checkSignature(signed: SignatureToCheck): SignatureCheck {
  let scheme: Scheme | string;
  try {
    scheme = schemeOf(signed.identifier);
  } catch (error) {
    if (!(error instanceof TrustError)) throw error;
    return { integrity: 'broken', fault: 'Its algorithm cannot be read.', algorithm: null, weaknesses: [] };
  }
  if (typeof scheme === 'string') return unsupported(scheme);

  const { kind } = scheme;
  const named = kind.startsWith('ed') ? undefined : (scheme.digest ?? signed.digest);
  if (!named && !kind.startsWith('ed')) return unsupported('a signature algorithm without a digest');
  // Where the two digests differ, producers disagree on which one counts. Either is as hard to forge as it is strong.
  const candidates = named && signed.digest && kind !== 'pss' ? [...new Set([named, signed.digest])] : [named];
  const index = candidates.findIndex((candidate) => verifies(signed, scheme, candidate));
  const digest = candidates[index] ?? named;
  const key = describeKey(signed.publicKey) + (kind === 'pss' ? ' (PSS)' : '');
  return {
    integrity: index === -1 ? 'broken' : 'intact',
    fault: index === -1 ? MISMATCH : null,
    algorithm: digest ? `${key} with ${describeDigest(digest)}` : key,
    weaknesses: [...(digest ? digestWeaknesses(digest) : []), ...keyWeaknesses(signed.publicKey)],
  };
}

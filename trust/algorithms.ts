// Digests and signature algorithms, and the check of what a key gives back before it is embedded.
import type { KeyObject } from 'node:crypto';
import { verifyBareHash } from './algorithms/bare-hash.js';
import { checkSignature } from './algorithms/check-signature.js';
import { assertHash, digestOf } from './algorithms/digests.js';
import { signatureIdentifier } from './algorithms/schemes.js';
import { TrustError } from './errors.js';
import type { Algorithm } from './types.js';
import { leafOf, parseCertificate } from './x509/certificate.js';
import { signatureScheme } from './x509/keys.js';

export { checkSignature } from './algorithms/check-signature.js';
export * from './algorithms/digests.js';
export { ecdsaToDer, ecdsaToRaw } from './algorithms/ecdsa.js';
export { digestIn, signatureIdentifier } from './algorithms/schemes.js';

const notByTheKey = (cause?: unknown) =>
  new TrustError(
    'signature_invalid',
    "The key's signature does not verify with its certificate. Check that the first certificate in the chain belongs to the key.",
    { cause },
  );

function keyOf(chain: readonly Uint8Array[]): KeyObject {
  const { publicKey } = parseCertificate(leafOf(chain));
  signatureScheme(publicKey);
  return publicKey;
}

/** Refuses a signature of `data` that the chain's first certificate did not make with exactly this algorithm. */
export function assertSigned(
  chain: readonly Uint8Array[],
  data: Uint8Array,
  signature: Uint8Array,
  algorithm?: Algorithm,
): void {
  const publicKey = keyOf(chain);
  const identifier = signatureIdentifier(publicKey, algorithm);
  if (checkSignature({ identifier, publicKey, data: [data], signature }).integrity !== 'intact') throw notByTheKey();
}

/** The same for a signature of a bare hash. */
export function assertSignedHash(
  chain: readonly Uint8Array[],
  hash: Uint8Array,
  signature: Uint8Array,
  algorithm: Algorithm = {},
): void {
  const publicKey = keyOf(chain);
  assertHash(hash, digestOf(algorithm));
  try {
    if (verifyBareHash(publicKey, hash, signature, algorithm)) return;
  } catch (cause) {
    throw notByTheKey(cause);
  }
  throw notByTheKey();
}

import { constants, createPrivateKey, sign, type KeyObject } from 'node:crypto';
import { signBareHash } from './algorithms/bare-hash.js';
import { assertHash, digestOf, hashOf } from './algorithms/digests.js';
import { usesPss } from './algorithms/schemes.js';
import { TrustError } from './errors.js';
import type { Algorithm, Digest } from './types.js';
import { signatureScheme } from './x509/keys.js';

/** A key that signs, wherever it lives. */
export interface Signer {
  /** DER certificates, the signer's own first. */
  readonly chain: readonly Uint8Array[];
  /** Hashes and signs `data`: by default with SHA-256, and PKCS#1 v1.5 for an RSA key. An ECDSA value is DER. */
  sign(data: Uint8Array, algorithm?: Algorithm): Promise<Uint8Array>;
}

export interface HashSigner extends Signer {
  /** Gives what `sign` gives for the data that has this hash. */
  signHash(hash: Uint8Array, algorithm?: Algorithm): Promise<Uint8Array>;
}

/** A private key (PKCS#8 DER) with its DER certificates, its own first. */
export interface Credential {
  privateKey: Uint8Array;
  chain: Uint8Array[];
}

function loadKey(pkcs8: Uint8Array): KeyObject {
  try {
    return createPrivateKey({ key: Buffer.from(pkcs8), format: 'der', type: 'pkcs8' });
  } catch (cause) {
    throw new TrustError('key_unsupported', 'The private key cannot be read. Give it as unencrypted PKCS#8 DER.', {
      cause,
    });
  }
}

/** A signer for a key that takes only hashes, as in an HSM or at a provider. `signHash` is always told the digest. */
export function signerOverHash(
  chain: readonly Uint8Array[],
  signHash: (hash: Uint8Array, algorithm: Algorithm & { digest: Digest }) => Promise<Uint8Array>,
): HashSigner {
  const checked: HashSigner['signHash'] = async (hash, algorithm) => {
    const digest = digestOf(algorithm);
    assertHash(hash, digest);
    return signHash(hash, { ...algorithm, digest });
  };
  return {
    chain,
    sign: async (data, algorithm) => checked(hashOf(digestOf(algorithm), data), algorithm),
    signHash: checked,
  };
}

const PSS = { padding: constants.RSA_PKCS1_PSS_PADDING, saltLength: constants.RSA_PSS_SALTLEN_DIGEST };

/** A signer whose key is in this process. Loading a key costs about as much as using it, so keep the signer. */
export function createSigner({ privateKey, chain }: Credential): HashSigner {
  const key = loadKey(privateKey);
  signatureScheme(key);
  return {
    ...signerOverHash(chain, async (hash, algorithm) => signBareHash(key, hash, algorithm)),
    sign: async (data, algorithm) => sign(digestOf(algorithm), data, { key, ...(usesPss(key, algorithm) && PSS) }),
  };
}

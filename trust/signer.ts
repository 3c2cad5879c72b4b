import { createPrivateKey, sign, type KeyObject } from 'node:crypto';
import { TrustError } from './errors.js';
import { signatureScheme } from './x509/keys.js';

/** A key that signs, wherever it lives. */
export interface Signer {
  /** DER certificates, the signer's own first. */
  readonly chain: readonly Uint8Array[];
  /** Signs the SHA-256 of `data`: PKCS#1 v1.5 for an RSA key, a DER-encoded signature for ECDSA. */
  sign(data: Uint8Array): Promise<Uint8Array>;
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

/** A signer whose key is in this process. Loading a key costs about as much as using it, so keep the signer. */
export function createSigner({ privateKey, chain }: Credential): Signer {
  const key = loadKey(privateKey);
  signatureScheme(key);
  return { chain, sign: async (data) => sign('sha256', data, key) };
}

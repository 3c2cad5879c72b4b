import { generateKeyPair, type KeyPairKeyObjectResult } from 'node:crypto';
import { promisify } from 'node:util';
import { createSigner, type HashSigner } from '../../trust/signer.js';

export type KeySpec = { type: 'rsa'; bits: number } | { type: 'ec'; curve: 'P-256' | 'P-384' | 'P-521' };

/** Where private keys live. A handle is all that its store needs to find a key again, and is kept encrypted. */
export interface KeyStore {
  /** `publicKey` is a DER SubjectPublicKeyInfo. */
  generate(spec: KeySpec): Promise<{ handle: Uint8Array; publicKey: Uint8Array }>;
  /** `chain` may be empty, for a key that has yet to be certified. */
  signerOf(handle: Uint8Array, chain: Uint8Array[]): HashSigner;
  /** A key that is already gone is no fault. */
  destroy(handle: Uint8Array): Promise<void>;
}

const generate = promisify(generateKeyPair);

const newPair = (spec: KeySpec): Promise<KeyPairKeyObjectResult> =>
  spec.type === 'rsa' ? generate('rsa', { modulusLength: spec.bits }) : generate('ec', { namedCurve: spec.curve });

/** The handle is the key itself, as PKCS#8, so the key goes with the row that holds it. */
export const localKeyStore: KeyStore = {
  async generate(spec) {
    const { privateKey, publicKey } = await newPair(spec);
    return {
      handle: privateKey.export({ format: 'der', type: 'pkcs8' }),
      publicKey: publicKey.export({ format: 'der', type: 'spki' }),
    };
  },
  signerOf: (privateKey, chain) => createSigner({ privateKey, chain }),
  destroy: async () => {},
};

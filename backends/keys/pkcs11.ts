/** Keys in an HSM, through PKCS#11. A key's handle is its label in the token. */
import { randomUUID } from 'node:crypto';
import { signerOverHash } from '../../trust/signer.js';
import type { KeyStore } from './key-store.js';
import { Connection, NoSuchKey, type Pkcs11Options } from './pkcs11/connection.js';

export { NoSuchKey, type Pkcs11Options };

/** The labels of the keys that we make. An adopted key's begins with an organization's id, so the two never meet. */
const OURS = 'countersign-';

const labelOf = (handle: Uint8Array): string => Buffer.from(handle).toString();

/** Whoever runs the HSM gives a key to an organization by labelling it so. No other label can be asked for. */
export const handleToAdopt = (organizationId: string, name: string): Uint8Array =>
  Buffer.from(`${organizationId}/${name}`);

/** Logs in at once, so that a wrong setting stops the start. */
export async function openPkcs11(options: Pkcs11Options): Promise<KeyStore & { close(): Promise<void> }> {
  const connection = new Connection(options);
  await connection.open();
  return {
    async generate(spec) {
      const label = OURS + randomUUID();
      return { handle: Buffer.from(label), publicKey: await connection.call('generate', { label, spec }) };
    },
    signerOf: (handle, chain) =>
      signerOverHash(chain, (hash, algorithm) => connection.call('sign', { label: labelOf(handle), hash, algorithm })),
    async destroy(handle) {
      const label = labelOf(handle);
      // An adopted key stays with whoever made it.
      if (!label.startsWith(OURS)) return;
      await connection.call('destroy', { label }).catch((error: unknown) => {
        if (!(error instanceof NoSuchKey)) throw error;
      });
    },
    close: () => connection.close(),
  };
}

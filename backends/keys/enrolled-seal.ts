import { randomUUID } from 'node:crypto';
import type { Certified, EnrolledKey, Pair } from '../../domain/trust/key.js';
import type { KeyUse } from '../../domain/trust/use.js';
import { TrustError } from '../../trust/errors.js';
import { type HashSigner, signerOverHash } from '../../trust/signer.js';
import type { KeyStore } from './key-store.js';

type Stores = { local: KeyStore; pkcs11: KeyStore | null };

export interface SealRecords {
  enrolledKeys: {
    sealOf(organizationId: string): Promise<EnrolledKey | null>;
    unseal(organizationId: string): Promise<void>;
  };
  keyUses: { add(organizationId: string, uses: KeyUse[]): Promise<void> };
}

export const chainOf = ({ chain }: Certified): Uint8Array[] => chain.map((der) => Buffer.from(der, 'base64'));

export function storeOf(stores: Stores, { store }: Pick<Pair, 'store'>): KeyStore {
  const found = store === 'csc' ? null : stores[store];
  if (found) return found;
  throw new TrustError('key_unavailable', 'The key is in an HSM, and none is set up. Ask the operator to connect it.');
}

export const signerOf = (stores: Stores, pair: Certified): HashSigner =>
  storeOf(stores, pair).signerOf(Buffer.from(pair.handle, 'base64'), chainOf(pair));

/** The enrolled key that is this organization's seal, if one is. What it signs goes into its log. */
export async function enrolledSeal(
  records: SealRecords,
  stores: Stores,
  organizationId: string,
): Promise<HashSigner | null> {
  const key = await records.enrolledKeys.sealOf(organizationId);
  const pair = key?.current;
  if (!pair) return null;
  return signerOverHash(chainOf(pair), async (hash, algorithm) => {
    const signature = await signerOf(stores, pair).signHash(hash, algorithm);
    await records.keyUses.add(organizationId, [
      {
        id: randomUUID(),
        keyId: key.id,
        thumbprint: pair.thumbprints[0],
        apiKeyId: null,
        kind: 'seal',
        hash: Buffer.from(hash).toString('hex'),
        digest: algorithm?.digest ?? 'sha256',
        reason: null,
        profile: null,
        createdAt: new Date().toISOString(),
      },
    ]);
    return signature;
  });
}

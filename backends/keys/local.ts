/** Keys that are kept encrypted in our own database, and the built-in CA that issues them. */
import { randomUUID } from 'node:crypto';
import { derivedId } from '../../domain/derived-id.js';
import {
  createIssuingAuthority,
  createRootAuthority,
  createSigner,
  type Credential,
  describeCertificate,
  issuePersonal,
  issueSeal,
} from '../../trust/index.js';
import type { Keys } from './keys.js';

type Role = 'root' | 'issuing' | 'seal' | 'own-seal';

export interface KeyRecords {
  newest(organizationId: string | null, role: Role): Promise<(Credential & { id: string }) | null>;
  /** Keeps the first of two keys with one id. */
  add(key: Credential & { id: string; organizationId: string | null; role: Role }): Promise<void>;
  remove(organizationId: string, role: Role, exceptId?: string): Promise<void>;
}

const RENEW_BEFORE_MS = 30 * 86_400_000;

const expiryOf = ({ chain }: Credential): number =>
  describeCertificate(chain[0] ?? new Uint8Array()).notAfter.getTime();

export async function openLocalKeys(records: KeyRecords): Promise<Keys> {
  /** The id follows from the key that is replaced, so processes that race end up with the same one. */
  async function ensure(
    organizationId: string | null,
    role: Role,
    make: (now: Date) => Promise<Credential>,
    isSpent: (key: Credential) => boolean = () => false,
  ): Promise<Credential> {
    const present = await records.newest(organizationId, role);
    if (present && !isSpent(present)) return present;
    const id = derivedId(present?.id ?? organizationId ?? 'ca', role);
    await records.add({ id, organizationId, role, ...(await make(new Date())) });
    const stored = await records.newest(organizationId, role);
    if (!stored) throw new Error(`The ${role} key was not stored`);
    return stored;
  }

  // Validators tell roots apart by name, so each installation's has its own.
  const name = `Countersign ${randomUUID().slice(0, 8)}`;
  const root = await ensure(null, 'root', (now) => createRootAuthority({ name: `${name} Root CA`, now }));
  const [rootCertificate = new Uint8Array()] = root.chain;
  const issuingName = (describeCertificate(rootCertificate).commonName ?? name).replace('Root', 'Issuing');
  const issuing = await ensure(null, 'issuing', (now) => createIssuingAuthority(root, { name: issuingName, now }));
  const needsRenewal = (seal: Credential): boolean =>
    expiryOf(seal) < Date.now() + RENEW_BEFORE_MS && expiryOf(seal) < expiryOf(issuing);

  return {
    rootCertificate,
    async sealOf({ id, name: organization }) {
      const own = await records.newest(id, 'own-seal');
      if (own) return { source: 'own', signer: createSigner(own) };
      const seal = await ensure(id, 'seal', (now) => issueSeal(issuing, { organization, now }), needsRenewal);
      return { source: 'built-in', signer: createSigner(seal) };
    },
    signerFor: async (person) => createSigner(await issuePersonal(issuing, { name: person, now: new Date() })),
    async setOwnSeal(organizationId, credential) {
      const id = randomUUID();
      // The new one goes in first: in between, nothing may be signed with the built-in seal.
      if (credential) await records.add({ id, organizationId, role: 'own-seal', ...credential });
      await records.remove(organizationId, 'own-seal', id);
    },
  };
}

/** Seals, which are kept encrypted in our own database, and the other keys that the built-in CA certifies. */
import { randomUUID } from 'node:crypto';
import { derivedId } from '../../domain/derived-id.js';
import type { StoredKey } from '../../domain/pki/register.js';
import { createRecent } from '../../trust/recent.js';
import type { HashSigner } from '../../trust/signer.js';
import { leafOf, parseCertificate } from '../../trust/x509/certificate.js';
import { encodeName, encodePersonalName, encodeSubject } from '../../trust/x509/names.js';
import type { Authority, Order } from '../authority/authority.js';
import { type AuthorityKey, keyWith, YEAR_MS } from '../authority/hierarchy.js';
import type { AuthorityRecords } from '../authority/records.js';
import { enrolledSeal, type SealRecords } from './enrolled-seal.js';
import { localKeyStore } from './key-store.js';
import type { Keys, KeyStores } from './keys.js';

const RENEW_BEFORE_MS = 30 * 86_400_000;
/** So that what is sealed today has an issuer that is in date ten years on. */
const ISSUER_MUST_LAST_MS = 10.5 * YEAR_MS;
const MAX_SIGNERS = 500;

function isSpent({ chain, revocation }: StoredKey, authorityKeys: AuthorityKey[]): boolean {
  const [issuer, newest] = [keyWith(authorityKeys, chain[1]), authorityKeys.findLast(({ role }) => role === 'issuing')];
  const { notAfter } = parseCertificate(leafOf(chain));
  if (revocation || issuer?.revocation || notAfter < new Date()) return true;
  const endsWithin = (end: Date, ms: number): boolean =>
    end.getTime() < Date.now() + ms && newest !== undefined && end < newest.notAfter;
  return endsWithin(notAfter, RENEW_BEFORE_MS) || (!!issuer && endsWithin(issuer.notAfter, ISSUER_MUST_LAST_MS));
}

export function createLocalKeys(
  records: AuthorityRecords & SealRecords,
  authority: Authority,
  keyStores: KeyStores,
): Keys {
  const { signingKeys, issuedCertificates } = records;
  // Loading a key costs about as much as using it.
  const signers = createRecent<HashSigner>(MAX_SIGNERS);

  function signerOf({ id, serial, handle, chain }: StoredKey): HashSigner {
    const name = `${id}/${serial}`;
    const signer = signers.get(name) ?? localKeyStore.signerOf(handle, chain);
    signers.set(name, signer, 1);
    return signer;
  }

  /** The id follows from the seal that is replaced, so processes that race end up with the same one. */
  async function newSeal(organizationId: string, name: string, old: StoredKey | null): Promise<StoredKey> {
    const { handle, publicKey } = await localKeyStore.generate({ type: 'rsa', bits: 2048 });
    const order = { kind: 'seal', organizationId, subject: encodeName(name), publicKey } as const;
    const { chain, issued } = await authority.certify(order);
    const id = derivedId(old?.id ?? organizationId, 'seal');
    await signingKeys.add({ id, organizationId, role: 'seal', store: 'local', handle, chain }, issued, old);
    const stored = await signingKeys.sealOf(organizationId);
    if (!stored) throw new Error('The seal was not stored');
    return stored;
  }

  async function certify(order: Order): Promise<Uint8Array[]> {
    const { chain, issued } = await authority.certify(order);
    await issuedCertificates.add(issued);
    return chain;
  }

  return {
    async sealOf({ id, name }) {
      const [enrolled, stored] = await Promise.all([enrolledSeal(records, keyStores, id), signingKeys.sealOf(id)]);
      if (enrolled) {
        await authority.assertNotRevoked(enrolled.chain);
        return { source: 'own', signer: enrolled };
      }
      let seal = stored;
      // A process of an earlier release may still be at work beside this one.
      if (seal?.role === 'seal' && seal.serial === null) await authority.completeRegister();
      if (!seal || (seal.role === 'seal' && isSpent(seal, await authority.keys())))
        seal = await newSeal(id, name, seal);
      return { source: seal.role === 'seal' ? 'built-in' : 'own', signer: signerOf(seal) };
    },
    async signerFor(name, organizationId, identifier) {
      const { handle, publicKey } = await localKeyStore.generate({ type: 'ec', curve: 'P-256' });
      const owner = { kind: 'signer', organizationId: organizationId ?? null } as const;
      const subject = encodePersonalName(name, identifier);
      return localKeyStore.signerOf(handle, await certify({ ...owner, subject, publicKey }));
    },
    certify: async ({ id, name }, { publicKey, subject }) =>
      certify({ kind: 'enrolled', organizationId: id, subject: encodeSubject(subject, name), publicKey }),
    assertNotRevoked: (chain) => authority.assertNotRevoked(chain),
    async setOwnSeal(organizationId, credential) {
      const id = randomUUID();
      if (credential) {
        const { privateKey: handle, chain } = credential;
        // The new one goes in first: in between, nothing may be signed with the built-in seal.
        await signingKeys.add({ id, organizationId, role: 'own-seal', store: 'local', handle, chain });
      }
      await signingKeys.remove(organizationId, 'own-seal', id);
      await records.enrolledKeys.unseal(organizationId);
    },
  };
}

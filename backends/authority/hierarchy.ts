/** The CA's own keys, in every generation: roots, issuing CAs and timestamp authorities. */
import { randomUUID } from 'node:crypto';
import { derivedId } from '../../domain/derived-id.js';
import {
  type AuthorityRole,
  authorityRoles,
  type Issued,
  type KeyStoreName,
  type StoredKey,
} from '../../domain/pki/register.js';
import { TrustError } from '../../trust/errors.js';
import type { Signer } from '../../trust/signer.js';
import { describeCertificate, EXTENSIONS, leafOf, parseCertificate } from '../../trust/x509/certificate.js';
import { type CertificateOrder, issueCertificate, PROFILES } from '../../trust/x509/issue-certificate.js';
import { encodeName } from '../../trust/x509/names.js';
import type { KeyStore } from '../keys/key-store.js';
import type { KeyStores } from '../keys/keys.js';
import type { AuthorityRecords } from './records.js';

export interface AuthorityKey extends StoredKey {
  role: AuthorityRole;
  /** In its addresses: `root`, `issuing`, then `issuing-2`. */
  name: string;
  certificate: Uint8Array;
  notAfter: Date;
  signer: Signer;
}

export interface Snapshot {
  /** The whole second in which it was read. */
  at: Date;
  /** Oldest first. */
  keys: AuthorityKey[];
}

export interface HierarchyOptions {
  records: AuthorityRecords;
  keyStores: KeyStores;
  /** Where new keys are made. */
  store: KeyStoreName;
  publicUrl: string;
}

export const YEAR_MS = 365.25 * 86_400_000;
/**
 * The years left at which each is replaced. A root can then still give a full term, and is published some time before
 * it first signs. The others keep ten years ahead of each signature: pyHanko, for one, refuses an expired issuer.
 */
const RENEW_WITH_YEARS_LEFT = { root: 16, issuing: 11, tsa: 11 };
const TITLES = { root: 'Root CA', issuing: 'Issuing CA', tsa: 'Timestamp Authority' };

export const thisSecond = (): Date => new Date(Date.now() - (Date.now() % 1000));

export const serialOf = (certificate: Uint8Array): string => parseCertificate(certificate).serial.toString('hex');

/** Those of version 0.1.0 have none. */
export const hasPointers = (certificate: Uint8Array): boolean =>
  parseCertificate(certificate).extensions.has(EXTENSIONS.authorityInformationAccess);

export const keyWith = (keys: AuthorityKey[], certificate: Uint8Array | undefined): AuthorityKey | undefined =>
  certificate && keys.find((key) => Buffer.compare(key.certificate, certificate) === 0);

export const entryOf = (
  certificate: Uint8Array,
  issuer: AuthorityKey,
  owner: Pick<Issued, 'kind' | 'organizationId'>,
): Issued => ({ ...owner, certificate, issuerId: issuer.id, serial: serialOf(certificate) });

export class Hierarchy {
  private last: { at: Date; snapshot: Promise<Snapshot> } | undefined;
  private readonly opened = new Map<string, Pick<AuthorityKey, 'certificate' | 'notAfter' | 'signer'>>();

  constructor(private readonly options: HierarchyOptions) {}

  /** One reading serves a second. Revocation data is dated to the second, so none that is made from it is wrong. */
  snapshot(): Promise<Snapshot> {
    return this.last?.at.getTime() === thisSecond().getTime() ? this.last.snapshot : this.reread();
  }

  reread(): Promise<Snapshot> {
    const at = thisSecond();
    const snapshot = this.options.records.signingKeys.ofAuthority().then((rows) => ({
      at,
      keys: authorityRoles.flatMap((role) =>
        rows
          .filter((row) => row.role === role)
          .map((row, index) => ({ ...row, ...this.open(row), role, name: index ? `${role}-${index + 1}` : role })),
      ),
    }));
    this.last = { at, snapshot };
    // A failure is not kept, or the retry of whoever met it would meet it again.
    snapshot.catch(() => (this.last = undefined));
    return snapshot;
  }

  private storeNamed(name: KeyStoreName): KeyStore {
    const store = this.options.keyStores[name];
    if (store) return store;
    throw new TrustError(
      'key_unavailable',
      "The CA's keys are in a PKCS#11 token. Set COUNTERSIGN_PKCS11_MODULE, COUNTERSIGN_PKCS11_TOKEN and COUNTERSIGN_PKCS11_PIN.",
    );
  }

  private open({ id, store, handle, chain }: StoredKey): Pick<AuthorityKey, 'certificate' | 'notAfter' | 'signer'> {
    const known = this.opened.get(id);
    if (known) return known;
    const certificate = leafOf(chain);
    const { notAfter } = parseCertificate(certificate);
    const key = { certificate, notAfter, signer: this.storeNamed(store).signerOf(handle, chain) };
    this.opened.set(id, key);
    return key;
  }

  /** The key that does this work today. One that is missing, revoked or expired is replaced first. */
  async current(role: AuthorityRole): Promise<AuthorityKey> {
    const { keys } = await this.snapshot();
    const key = keys.findLast((one) => one.role === role);
    return key && !key.revocation && key.notAfter > new Date() ? key : this.replace(role, keys, new Date());
  }

  /** Gives the new keys. */
  async renewDue(now: Date): Promise<AuthorityKey[]> {
    const renewed: AuthorityKey[] = [];
    for (const role of authorityRoles) {
      const { keys } = await this.reread();
      const key = keys.findLast((one) => one.role === role);
      // A verifier could not check what an issuer without pointers goes on to issue.
      const isFit = key && !key.revocation && (role === 'root' || hasPointers(key.certificate));
      const yearsLeft = isFit ? (key.notAfter.getTime() - now.getTime()) / YEAR_MS : 0;
      if (yearsLeft < RENEW_WITH_YEARS_LEFT[role]) renewed.push(await this.replace(role, keys, now));
    }
    return renewed;
  }

  /** Has a certificate issued that points to where its issuer tells of it. */
  certify(issuer: AuthorityKey, order: CertificateOrder): Promise<Uint8Array[]> {
    const base = `${this.options.publicUrl}/pki`;
    const pointers = { crl: `${base}/${issuer.name}.crl`, issuer: `${base}/${issuer.name}.cer`, ocsp: `${base}/ocsp` };
    return issueCertificate(issuer.signer, { ...order, pointers });
  }

  /** The id follows from the key that is replaced, so processes that race end up with the same one. */
  async replace(role: AuthorityRole, keys: AuthorityKey[], now: Date): Promise<AuthorityKey> {
    const earlier = keys.filter((key) => key.role === role);
    const root = role === 'root' ? undefined : await this.current('root');
    const id = derivedId(earlier.at(-1)?.id ?? 'ca', role);
    const name = [installationName(root ?? keys[0]), TITLES[role], ...(earlier.length > 0 ? [earlier.length + 1] : [])];

    const { store } = this.options;
    const keyStore = this.storeNamed(store);
    const { handle, publicKey } = await keyStore.generate({ type: 'ec', curve: 'P-256' });
    // A workflow's clock may be ahead of the one that verifiers go by.
    const validFrom = new Date(Math.min(now.getTime(), Date.now()));
    const order = { profile: PROFILES[role], subject: encodeName(name.join(' ')), publicKey, now, validFrom };
    const chain = await (root ? this.certify(root, order) : issueCertificate(keyStore.signerOf(handle, []), order));
    const issued =
      root && role !== 'root' ? entryOf(leafOf(chain), root, { kind: role, organizationId: null }) : undefined;
    const key = { id, organizationId: null, role, store, handle, chain };
    if (!(await this.options.records.signingKeys.add(key, issued, earlier.at(-1)))) await keyStore.destroy(handle);

    const stored = (await this.reread()).keys.findLast((one) => one.role === role);
    if (!stored) throw new Error(`The ${role} key was not stored`);
    return stored;
  }
}

/** Validators tell roots apart by name, so each installation has its own. */
function installationName(root: AuthorityKey | undefined): string {
  const name = root && describeCertificate(root.certificate).commonName;
  return name?.replace(/ Root CA.*$/, '') ?? `Countersign ${randomUUID().slice(0, 8)}`;
}

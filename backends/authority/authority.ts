/** The built-in certificate authority, as the rest of the service sees it. */
import { setTimeout as pause } from 'node:timers/promises';
import type { AuthorityRole, Issued, Revocation } from '../../domain/pki/register.js';
import { digestIdentifier } from '../../trust/algorithms.js';
import { TrustError } from '../../trust/errors.js';
import type { Signer } from '../../trust/signer.js';
import { answerTimestampRequest, issueToken } from '../../trust/timestamp/issue.js';
import type { RevocationSource, Timestamper } from '../../trust/types.js';
import { labelOf, leafOf, parseCertificate } from '../../trust/x509/certificate.js';
import { octetString, sequence } from '../../trust/x509/der.js';
import { type CertificateOrder, PROFILES } from '../../trust/x509/issue-certificate.js';
import { crlOf } from './crls.js';
import { type AuthorityKey, entryOf, Hierarchy, type HierarchyOptions, keyWith, thisSecond } from './hierarchy.js';
import type { AuthorityRecords } from './records.js';
import { Responder } from './responder.js';

export interface Order extends Pick<CertificateOrder, 'subject' | 'publicKey'> {
  kind: 'seal' | 'signer' | 'enrolled';
  organizationId: string | null;
}

/** Beside its certificates a token holds a name twice, a hash, a signature and the structure around them. */
const TOKEN_OVERHEAD = 1200;
const MAX_WAIT_MS = 5000;

export class Authority {
  private readonly records: AuthorityRecords;
  private readonly hierarchy: Hierarchy;
  private readonly responder: Responder;
  /** Each snapshot has key objects of its own. */
  private readonly rootCrls = new WeakMap<AuthorityKey, Promise<Uint8Array>>();

  private constructor(options: HierarchyOptions) {
    this.records = options.records;
    this.hierarchy = new Hierarchy(options);
    this.responder = new Responder(this.hierarchy, options.records.issuedCertificates);
  }

  /** Makes the keys that are missing, and enters in the register what was issued before there was one. */
  static async open(options: HierarchyOptions): Promise<Authority> {
    const authority = new Authority(options);
    await authority.hierarchy.current('issuing');
    await authority.hierarchy.current('tsa');
    await authority.completeRegister();
    return authority;
  }

  async completeRegister(): Promise<void> {
    const { signingKeys } = this.records;
    for (let keys; (keys = await signingKeys.unregistered()).length > 0;) {
      for (const { id, role, chain, organizationId } of keys) {
        const issuer = keyWith(await this.keys(), chain[1]);
        if (!issuer) throw new Error(`The CA has no key for the issuer of the ${role} key ${id}`);
        const kind = role === 'issuing' ? role : 'seal';
        await signingKeys.register(id, entryOf(leafOf(chain), issuer, { kind, organizationId }));
      }
    }
  }

  /** Of every generation: the roots, the issuing CAs and then the TSAs, each oldest first. */
  async keys(): Promise<AuthorityKey[]> {
    return (await this.hierarchy.snapshot()).keys;
  }

  /** The root of today's certificates comes first. An old one stays, since archived signatures lead to it. */
  async roots(): Promise<Uint8Array[]> {
    const keys = await this.keys();
    const current = keyWith(keys, keys.findLast(({ role }) => role === 'issuing')?.chain[1]);
    const others = keys.filter((key) => key.role === 'root' && key !== current).toReversed();
    return [...(current ? [current] : []), ...others].map(({ certificate }) => certificate);
  }

  /** The caller enters `issued` in the register, before anything is signed with the key. */
  async certify({ subject, publicKey, ...owner }: Order): Promise<{ chain: Uint8Array[]; issued: Issued }> {
    const issuer = await this.hierarchy.current('issuing');
    const profile = owner.kind === 'signer' ? PROFILES.signer : PROFILES.seal;
    const chain = await this.hierarchy.certify(issuer, { profile, subject, publicKey, now: new Date() });
    return { chain, issued: entryOf(leafOf(chain), issuer, owner) };
  }

  async revoke(serial: string, reason: Revocation['reason']): Promise<void> {
    await this.records.issuedCertificates.revoke(serial, { at: thisSecond(), reason });
    await this.hierarchy.reread();
  }

  /** The revocation of the leaf or of its issuer. Says nothing of another CA's certificate. */
  async revocationOf(chain: Signer['chain']): Promise<{ at: Date; detail: string } | null> {
    const issuer = issuerAmong(await this.keys(), chain);
    if (!issuer) return null;
    const status = issuer.revocation ?? (await this.responder.statusOf(leafOf(chain), issuer));
    if (typeof status === 'string') return null;
    const label = labelOf(parseCertificate(issuer.revocation ? issuer.certificate : leafOf(chain)));
    const when = `${status.at.toISOString().slice(0, 10)} (${status.reason})`;
    return { at: status.at, detail: `${label} was revoked on ${when}. Renew the key, or use another.` };
  }

  async assertNotRevoked(chain: Signer['chain']): Promise<void> {
    const revocation = await this.revocationOf(chain);
    if (revocation) throw new TrustError('certificate_revoked', revocation.detail);
  }

  /** Replaces a key now. The old one goes on answering for what it has issued. */
  async renew(role: AuthorityRole): Promise<AuthorityKey> {
    return this.hierarchy.replace(role, (await this.hierarchy.reread()).keys, new Date());
  }

  renewDue(now: Date): Promise<AuthorityKey[]> {
    return this.hierarchy.renewDue(now);
  }

  /** A root or an issuing CA, by the name in its addresses. */
  async issuerNamed(name: string): Promise<AuthorityKey | undefined> {
    return (await this.hierarchy.reread()).keys.find((key) => key.role !== 'tsa' && key.name === name);
  }

  crlOf(issuer: AuthorityKey): Promise<Uint8Array> {
    return crlOf(this.records, issuer);
  }

  async refreshCrls(now: Date): Promise<void> {
    const issuers = (await this.keys()).filter(({ role, notAfter }) => role !== 'tsa' && notAfter > now);
    for (const issuer of issuers) await crlOf(this.records, issuer, { now });
  }

  answerOcsp(request: Uint8Array): Promise<Uint8Array> {
    return this.responder.answer(request);
  }

  async answerTimestamp(request: Uint8Array): Promise<Uint8Array> {
    return answerTimestampRequest((await this.hierarchy.current('tsa')).signer, request, new Date());
  }

  readonly timestamper: Timestamper = {
    stamp: async (hash, digest) => {
      const imprint = sequence(digestIdentifier(digest), octetString(hash));
      return issueToken((await this.hierarchy.current('tsa')).signer, { imprint, now: new Date() });
    },
    tokenSize: async () =>
      (await this.hierarchy.current('tsa')).chain.reduce((sum, { length }) => sum + length, TOKEN_OVERHEAD),
  };

  /** Every signature embeds the root's CRL, no older than its timestamp. Those of one second share it. */
  private rootCrl(root: AuthorityKey, second: Date): Promise<Uint8Array> {
    const crl = this.rootCrls.get(root) ?? crlOf(this.records, root, { after: second });
    this.rootCrls.set(root, crl);
    crl.catch(() => this.rootCrls.delete(root));
    return crl;
  }

  /** Answers for this CA's certificates itself, and leaves the rest to `others`. */
  revocationBefore(others: RevocationSource): RevocationSource {
    const find = async (issuer: Uint8Array, after: Date | undefined) => {
      await catchUpWith(after);
      let snapshot = await this.hierarchy.snapshot();
      // Another process may have made it within this second.
      if (!keyWith(snapshot.keys, issuer) && isNew(issuer)) snapshot = await this.hierarchy.reread();
      return { snapshot, key: keyWith(snapshot.keys, issuer) };
    };
    return {
      ocsp: async (certificate, issuer, after) => {
        const { snapshot, key } = await find(issuer, after);
        return key ? this.responder.answerFor(certificate, key, snapshot) : others.ocsp(certificate, issuer, after);
      },
      crls: async (certificate, issuer, after) => {
        const { snapshot, key } = await find(issuer, after);
        if (!key) return others.crls(certificate, issuer, after);
        const isShared = key.role === 'root' && after !== undefined;
        return [await (isShared ? this.rootCrl(key, snapshot.at) : crlOf(this.records, key, { after }))];
      },
    };
  }
}

/** A key's owner chooses its chain, and may leave the issuer out. */
function issuerAmong(keys: AuthorityKey[], chain: Signer['chain']): AuthorityKey | undefined {
  const hasIssued = ({ certificate }: AuthorityKey): boolean => {
    const [{ x509 }, issuer] = [parseCertificate(leafOf(chain)), parseCertificate(certificate)];
    return x509.checkIssued(issuer.x509) && x509.verify(issuer.publicKey);
  };
  return keyWith(keys, chain[1]) ?? keys.find(hasIssued);
}

/** An outside TSA's clock may be a little ahead, and what proves a certificate good must not be older than its token. */
async function catchUpWith(time: Date | undefined): Promise<void> {
  const second = time ? time.getTime() - time.getMilliseconds() : 0;
  while (second > Date.now() && second - Date.now() <= MAX_WAIT_MS) await pause(second - Date.now());
}

const isNew = (certificate: Uint8Array): boolean =>
  parseCertificate(certificate).notBefore.getTime() > Date.now() - 10 * 60_000;

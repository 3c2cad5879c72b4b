// A whole PKI in this process: a root, an issuing CA, a TSA, and revocation data for all three.
import { generateKeyPair } from 'node:crypto';
import { promisify } from 'node:util';
import { digestIdentifier } from '../../trust/algorithms.js';
import { issueCrl, type Revocation } from '../../trust/revocation/issue-crl.js';
import { certificateIdsOf, issueOcsp } from '../../trust/revocation/issue-ocsp.js';
import { createSigner, type Signer } from '../../trust/signer.js';
import { answerTimestampRequest, issueToken } from '../../trust/timestamp/issue.js';
import type { RevocationSource, Timestamper } from '../../trust/types.js';
import { describeCertificate, toPem } from '../../trust/x509/certificate.js';
import { octetString, sequence } from '../../trust/x509/der.js';
import { issueCertificate, type Pointers, type Profile, PROFILES } from '../../trust/x509/issue-certificate.js';
import { encodeName } from '../../trust/x509/names.js';

const DAY = 86_400_000;
/** pyHanko takes OCSP only for a certificate that names a responder. Nothing here fetches an LDAP address. */
const POINTERS = { crl: 'ldap://example.test/crl', ocsp: 'ldap://example.test/ocsp', issuer: 'ldap://example.test/ca' };
const generate = promisify(generateKeyPair);

export interface IssueOptions {
  name?: string;
  /** `p256` by default. */
  algorithm?: 'rsa' | 'rsa4096' | 'p256' | 'p384' | 'p521';
  /** When it is issued: a day before the authority's clock by default. */
  now?: Date;
  /** Three years by default. */
  term?: Profile['term'];
  /** DER, each a whole Extension. */
  extensions?: Uint8Array[];
  /** Null or undefined for none. */
  pointers?: Pointers | null;
}

export interface AuthorityOptions {
  name?: string;
  /** For timestamps and revocation data. */
  clock?: () => Date;
  /** What `revocation` gives: both by default. */
  publishes?: 'ocsp' | 'crl' | 'both';
  tsaTerm?: Profile['term'];
}

// RSA keys are slow to make, so each size has one.
const rsaKeys = new Map<number, Promise<any>>();

function keysFor(algorithm: string) {
  if (!algorithm.startsWith('rsa')) return generate('ec', { namedCurve: `P-${algorithm.slice(1)}` });
  const modulusLength = algorithm === 'rsa' ? 2048 : 4096;
  if (!rsaKeys.has(modulusLength)) rsaKeys.set(modulusLength, generate('rsa', { modulusLength }));
  return rsaKeys.get(modulusLength)!;
}

/** A credential that is also a signer. */
async function certify(issuer: Signer | null, profile: Profile, options: IssueOptions & { name: string; now: Date }) {
  const {
    name,
    algorithm = 'p256',
    now,
    term = profile.term,
    extensions = [],
    pointers,
  } = { pointers: POINTERS, ...options };
  const keys = await keysFor(algorithm);
  const privateKey: Uint8Array = keys.privateKey.export({ format: 'der', type: 'pkcs8' });
  const chain = await issueCertificate(issuer ?? createSigner({ privateKey, chain: [] }), {
    profile: { term, extensions: [...profile.extensions, ...extensions] },
    subject: encodeName(name),
    publicKey: keys.publicKey.export({ format: 'der', type: 'spki' }),
    now,
    pointers: (issuer && pointers) ?? undefined,
  });
  const signer = createSigner({ privateKey, chain });
  return { ...signer, privateKey, chain, certificate: chain[0]!, signer };
}

export type TestAuthority = Awaited<ReturnType<typeof testAuthority>>;

/** Spreads into `LevelOptions` and `TrustOptions`. Its CAs have been valid for four years. */
export async function testAuthority(options: AuthorityOptions = {}) {
  const { name = 'Example Test', clock = () => new Date(), publishes = 'both', tsaTerm } = options;
  const daysAgo = (days: number) => new Date(clock().getTime() - days * DAY);
  const root = await certify(null, PROFILES.root, { name: `${name} Root`, now: daysAgo(4 * 365) });
  const issuing = await certify(root, PROFILES.issuing, { name: `${name} CA`, now: daysAgo(4 * 365) });
  const tsaStart = daysAgo(tsaTerm ? 0 : 365);
  const tsa = await certify(root, PROFILES.tsa, { name: `${name} TSA`, now: tsaStart, term: tsaTerm });

  const revoked: { issuer: string; serial: string; revocation: Revocation }[] = [];
  const ours = (der: Uint8Array) => [root, issuing].find(({ certificate }) => Buffer.compare(certificate, der) === 0);
  const window = () => ({ thisUpdate: clock(), nextUpdate: daysAgo(-1) });
  let number = 0;

  const revocation: RevocationSource = {
    async ocsp(certificate, issuer) {
      const signer = ours(issuer);
      if (!signer || publishes === 'crl') return null;
      const { serialNumber } = describeCertificate(certificate);
      const status = revoked.find(({ serial }) => serial === serialNumber)?.revocation ?? 'good';
      return issueOcsp(signer, { answers: [{ id: certificateIdsOf(issuer)(serialNumber), status }], ...window() });
    },
    async crls(_certificate, issuer) {
      const signer = ours(issuer);
      if (!signer || publishes === 'ocsp') return [];
      const entries = revoked.filter((entry) => entry.issuer === describeCertificate(issuer).subject);
      return [await issueCrl(signer, { number: ++number, revoked: entries, ...window() })];
    },
  };
  const timestamper: Timestamper = {
    stamp: (hash, digest) =>
      issueToken(tsa, { imprint: sequence(digestIdentifier(digest), octetString(hash)), now: clock() }),
    tokenSize: async () => (await timestamper.stamp(new Uint8Array(64), 'sha512')).length + 16,
  };

  return {
    /** DER. */
    root: root.certificate,
    rootPem: toPem(root.certificate),
    /** The keys behind it. */
    keys: { root, issuing, tsa },
    trustAnchors: [root.certificate],
    timestamper,
    revocation,
    /** Gives `{privateKey, chain, certificate, signer}`, which is a Credential and a Signer too. */
    issue: (asked: IssueOptions = {}) =>
      certify(issuing, PROFILES.seal, { name: 'Example Test Seal', now: daysAgo(1), ...asked }),
    /** By default from a minute ago, for a compromised key. */
    revoke(certificate: Uint8Array, { at, reason = 'keyCompromise' }: Partial<Revocation> = {}) {
      const { issuer, serialNumber: serial } = describeCertificate(certificate);
      revoked.push({ issuer, serial, revocation: { at: at ?? new Date(clock().getTime() - 60_000), reason } });
    },
    /** A TimeStampResp for a TimeStampReq. */
    exchange: (request: Uint8Array) => answerTimestampRequest(tsa, request, clock()),
  };
}

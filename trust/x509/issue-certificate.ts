// Certifies a public key (RFC 5280). The issuer's key may live anywhere, since it is only asked to sign.
import { createHash, createPublicKey, randomBytes, type KeyObject } from 'node:crypto';
import { signatureIdentifier } from '../algorithms.js';
import { rememberFor } from '../recent.js';
import type { Signer } from '../signer.js';
import type { Algorithm } from '../types.js';
import { expectTag, itemsOf, readBer, TAG } from './ber.js';
import { EXTENSIONS, KEY_USAGE, leafOf, parseCertificate, type ParsedCertificate, PURPOSES } from './certificate.js';
import { context, integer, octetString, oid, sequence, tagged, time } from './der.js';
import { assertInDate } from './usable.js';

/** A verifier whose clock is a little behind must not find a new certificate "not yet valid". */
const BACKDATE_MS = 5 * 60_000;
const TRUE = tagged(0x01, Uint8Array.of(0xff));
const AUTHORITY_USAGE = KEY_USAGE.digitalSignature | KEY_USAGE.keyCertSign | KEY_USAGE.crlSign;
const SIGNING_USAGE = KEY_USAGE.digitalSignature | KEY_USAGE.nonRepudiation;

export const extension = (id: string, value: Uint8Array) => sequence(oid(id), octetString(value));
const critical = (id: string, value: Uint8Array) => sequence(oid(id), TRUE, octetString(value));
const keyUsage = (bits: number) =>
  critical(EXTENSIONS.keyUsage, tagged(0x03, Uint8Array.of(Math.log2(bits & -bits), bits)));

const authority = (...pathLength: Uint8Array[]) => [
  critical(EXTENSIONS.basicConstraints, sequence(TRUE, ...pathLength)),
  keyUsage(AUTHORITY_USAGE),
];
// No extended key usage: readers disagree on which purposes allow signing, and all accept none.
const SIGNING = [critical(EXTENSIONS.basicConstraints, sequence()), keyUsage(SIGNING_USAGE)];
const TIMESTAMPING = critical(EXTENSIONS.extendedKeyUsage, sequence(oid(PURPOSES.timeStamping)));

export interface Profile {
  term: { years: number } | { hours: number };
  extensions: Uint8Array[];
}

export const PROFILES = {
  root: { term: { years: 30 }, extensions: authority() },
  issuing: { term: { years: 15 }, extensions: authority(integer(0)) },
  tsa: { term: { years: 15 }, extensions: [...SIGNING, TIMESTAMPING] },
  seal: { term: { years: 3 }, extensions: SIGNING },
  signer: { term: { hours: 24 }, extensions: SIGNING },
} satisfies Record<string, Profile>;

/** The addresses at which an issuer tells of the certificates that it has issued. */
export interface Pointers {
  crl: string;
  ocsp: string;
  issuer: string;
}

export interface CertificateOrder {
  profile: Profile;
  /** A DER Name. */
  subject: Uint8Array;
  /** A DER SubjectPublicKeyInfo. */
  publicKey: Uint8Array;
  /** Its term runs from here. */
  now: Date;
  /** Makes it valid earlier than `now`. */
  validFrom?: Date | undefined;
  pointers?: Pointers | undefined;
}

export const generalizedTime = (date: Date) =>
  tagged(0x18, Buffer.from(date.toISOString().replace(/[-T:]|\.\d+/g, '')));

/** The first byte keeps the integer positive and its encoding minimal. */
export const randomSerial = () => tagged(0x02, Uint8Array.of(0x40), randomBytes(15));

export const loadPublicKey = (spki: Uint8Array): KeyObject =>
  createPublicKey({ key: Buffer.from(spki), format: 'der', type: 'spki' });

/** The shape that certificates, requests, CRLs and OCSP responses share: a body, its algorithm and its signature. */
export async function signedParts(
  { sign, publicKey, algorithm }: { sign: Signer['sign']; publicKey: KeyObject; algorithm?: Algorithm | undefined },
  bodyOf: (identifier: Uint8Array) => Uint8Array,
): Promise<Uint8Array[]> {
  const identifier = signatureIdentifier(publicKey, algorithm ?? {});
  const body = bodyOf(identifier);
  return [body, identifier, tagged(0x03, Uint8Array.of(0), await sign(body, algorithm))];
}

/** What an issuer puts of itself in all that it signs. */
interface Issuer {
  certificate: ParsedCertificate;
  extensions: Uint8Array[];
  publicKey: KeyObject;
  sign: Signer['sign'];
}

export const issuerOf = rememberFor((signer: Signer): Issuer => {
  const certificate = parseCertificate(leafOf(signer.chain));
  const { keyId, publicKey } = certificate;
  const extensions = keyId ? [extension(EXTENSIONS.authorityKeyIdentifier, sequence(tagged(0x80, keyId)))] : [];
  return { certificate, extensions, publicKey, sign: (data) => signer.sign(data) };
});

function pointerExtensions({ crl, ocsp, issuer }: Pointers): Uint8Array[] {
  const uri = (url: string) => tagged(0x86, Buffer.from(url));
  const access = [sequence(oid('1.3.6.1.5.5.7.48.1'), uri(ocsp)), sequence(oid('1.3.6.1.5.5.7.48.2'), uri(issuer))];
  return [
    extension(EXTENSIONS.crlDistributionPoints, sequence(sequence(context(0, context(0, uri(crl)))))),
    extension(EXTENSIONS.authorityInformationAccess, sequence(...access)),
  ];
}

/** Gives the new chain. An issuer that has no certificate holds the key that is certified, which makes a root. */
export async function issueCertificate(issuer: Signer, order: CertificateOrder): Promise<Uint8Array[]> {
  const { profile, subject, publicKey, now, validFrom = now, pointers } = order;
  const parent = issuer.chain.length > 0 ? issuerOf(issuer) : undefined;
  if (parent) assertInDate(parent.certificate, now, "Renew the authority's certificate.");

  const fullTerm =
    'years' in profile.term
      ? new Date(now).setUTCFullYear(now.getUTCFullYear() + profile.term.years)
      : now.getTime() + profile.term.hours * 3_600_000;
  const notAfter = Math.min(fullTerm, parent?.certificate.notAfter.getTime() ?? Infinity);
  const keyBits = expectTag(itemsOf(readBer(publicKey))[1], TAG.bitString).content.subarray(1);
  // RFC 7093, method 1.
  const keyId = createHash('sha256').update(keyBits).digest().subarray(0, 20);
  const extensions = [
    ...profile.extensions,
    extension(EXTENSIONS.subjectKeyIdentifier, octetString(keyId)),
    ...(parent?.extensions ?? []),
    ...(pointers ? pointerExtensions(pointers) : []),
  ];

  const key = parent ?? { publicKey: loadPublicKey(publicKey), sign: (data: Uint8Array) => issuer.sign(data) };
  const parts = await signedParts(key, (algorithm) =>
    sequence(
      context(0, integer(2)),
      randomSerial(),
      algorithm,
      parent?.certificate.subject ?? subject,
      sequence(time(new Date(validFrom.getTime() - BACKDATE_MS)), time(new Date(notAfter))),
      subject,
      publicKey,
      context(3, sequence(...extensions)),
    ),
  );
  return [sequence(...parts), ...issuer.chain];
}

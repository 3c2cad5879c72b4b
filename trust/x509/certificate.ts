// Reads X.509 certificates (RFC 5280).
import { createHash, X509Certificate, type KeyObject } from 'node:crypto';
import { Certificate, RelativeDistinguishedNames } from 'pkijs';
import { TrustError } from '../errors.js';
import { rememberBytes } from '../recent.js';
import { parse } from './der.js';
import { expectTag, itemsOf, readBer, readOid, readTime, TAG } from './ber.js';
import {
  type Extensions,
  inside,
  readExtensions,
  readFlags,
  readInteger,
  readSignedParts,
  type Signed,
  valueOf,
  withTag,
} from './parts.js';
import { assertLoadable, describeKey } from './keys.js';
import { commonNameOf, formatName } from './names.js';

export const EXTENSIONS = {
  subjectKeyIdentifier: '2.5.29.14',
  keyUsage: '2.5.29.15',
  subjectAlternativeName: '2.5.29.17',
  basicConstraints: '2.5.29.19',
  nameConstraints: '2.5.29.30',
  crlDistributionPoints: '2.5.29.31',
  certificatePolicies: '2.5.29.32',
  policyMappings: '2.5.29.33',
  authorityKeyIdentifier: '2.5.29.35',
  policyConstraints: '2.5.29.36',
  extendedKeyUsage: '2.5.29.37',
  inhibitAnyPolicy: '2.5.29.54',
  noRevocationAvailable: '2.5.29.56',
  authorityInformationAccess: '1.3.6.1.5.5.7.1.1',
  qualifiedStatements: '1.3.6.1.5.5.7.1.3',
  ocspNoCheck: '1.3.6.1.5.5.7.48.1.5',
  validityAssured: '0.4.0.194121.2.1',
};

export const PURPOSES = { timeStamping: '1.3.6.1.5.5.7.3.8', ocspSigning: '1.3.6.1.5.5.7.3.9' };

/** About a thousand certificates. */
const CACHED_BYTES = 1 << 20;

/** The bits of the key usage extension's first byte. */
export const KEY_USAGE = { digitalSignature: 0x80, nonRepudiation: 0x40, keyCertSign: 0x04, crlSign: 0x02 };

/** Shared between all who parse the same bytes, so never changed. */
export interface ParsedCertificate {
  der: Uint8Array;
  /** The SHA-256 of the certificate, in hex. */
  fingerprint: string;
  version: number;
  /** The content of the INTEGER. */
  serial: Buffer;
  /** DER names. */
  issuer: Buffer;
  subject: Buffer;
  notBefore: Date;
  notAfter: Date;
  extensions: Extensions;
  /** Its subject key identifier. */
  keyId: Buffer | undefined;
  /** The key without its algorithm, which is what OCSP hashes. */
  keyBits: Buffer;
  publicKey: KeyObject;
  signed: Signed;
  x509: X509Certificate;
  /** Parsed when first asked for, which takes longer than all the rest. */
  readonly fields: Certificate;
}

export interface CertificateDescription {
  subject: string;
  commonName: string | null;
  issuer: string;
  /** In hex. */
  serialNumber: string;
  notBefore: Date;
  notAfter: Date;
  /** The SHA-256 of the certificate, in hex. */
  fingerprint: string;
  /** Of its key: `RSA-2048`, `ECDSA P-256`. */
  algorithm: string;
}

/** Gives any failure of `read` as the error for a damaged certificate. */
export function orDamaged<T>(read: () => T): T {
  try {
    return read();
  } catch (cause) {
    throw new TrustError(
      'certificate_unsuitable',
      'A certificate is damaged or is not X.509 in DER. Export it again from where it was issued.',
      { cause },
    );
  }
}

function outlineOf(der: Uint8Array) {
  const signed = readSignedParts(itemsOf(readBer(der)));
  const parts = itemsOf(signed.body);
  const version = parts[0]?.tag === 0xa0 ? Number(readInteger(inside(parts.shift()))) + 1 : 1;
  const [serial, , issuer, validity, subject, key, ...rest] = parts;
  return { signed, version, serial, issuer, validity, subject: expectTag(subject, TAG.sequence).bytes, key, rest };
}

/** Its DER subject, for sorting thousands of certificates without loading their keys. */
export const subjectOf = (der: Uint8Array): Buffer => orDamaged(() => outlineOf(der).subject);

function readCertificate(der: Buffer): ParsedCertificate {
  const { signed, version, serial, issuer, validity, subject, key, rest } = outlineOf(der);
  const [notBefore, notAfter] = itemsOf(validity);
  const extensions = readExtensions(inside(withTag(rest, 0xa3)));
  assertLoadable(expectTag(key, TAG.sequence).bytes);
  const x509 = new X509Certificate(der);
  let fields: Certificate | undefined;
  return {
    der,
    fingerprint: createHash('sha256').update(der).digest('hex'),
    version,
    serial: expectTag(serial, TAG.integer).content,
    issuer: expectTag(issuer, TAG.sequence).bytes,
    subject,
    notBefore: readTime(notBefore),
    notAfter: readTime(notAfter),
    extensions,
    get keyId() {
      return orDamaged(() => valueOf(extensions, EXTENSIONS.subjectKeyIdentifier)?.content);
    },
    keyBits: expectTag(itemsOf(key)[1], TAG.bitString).content.subarray(1),
    publicKey: x509.publicKey,
    signed,
    x509,
    get fields() {
      return (fields ??= orDamaged(() => new Certificate({ schema: parse(der) })));
    },
  };
}

const remembered = rememberBytes(CACHED_BYTES, readCertificate);

export const parseCertificate = (der: Uint8Array): ParsedCertificate => orDamaged(() => remembered(der));

/** The first certificate of a chain, which is the signer's own. */
export function leafOf(chain: readonly Uint8Array[]): Uint8Array {
  if (chain[0]) return chain[0];
  throw new TrustError('certificate_unsuitable', "The key has no certificate. Put the key's own first in its chain.");
}

/** Whether it has one of these `KEY_USAGE` bits. Without the extension, a key may do anything. */
export function mayUse({ extensions }: ParsedCertificate, usages: number): boolean {
  const usage = valueOf(extensions, EXTENSIONS.keyUsage);
  return !usage || (usage.tag === TAG.bitString && ((readFlags(usage) >> 8) & usages) !== 0);
}

export const maySign = (certificate: ParsedCertificate): boolean =>
  mayUse(certificate, KEY_USAGE.digitalSignature | KEY_USAGE.nonRepudiation);

/** The OIDs of its extended key usage. */
export function purposesOf({ extensions }: ParsedCertificate): string[] {
  const purposes = valueOf(extensions, EXTENSIONS.extendedKeyUsage);
  return purposes ? itemsOf(purposes).map(readOid) : [];
}

const textsOf = rememberBytes(CACHED_BYTES / 8, (der) => {
  const name = orDamaged(() => new RelativeDistinguishedNames({ schema: parse(der) }));
  return { full: formatName(name), common: commonNameOf(name) };
});

/** How a sentence about it starts. */
export function labelOf({ subject }: ParsedCertificate): string {
  const { common, full } = textsOf(subject);
  return `The certificate "${common ?? full}"`;
}

export function describeCertificate(der: Uint8Array): CertificateDescription {
  const { subject, issuer, notBefore, notAfter, fingerprint, x509, publicKey } = parseCertificate(der);
  return {
    subject: textsOf(subject).full,
    commonName: textsOf(subject).common,
    issuer: textsOf(issuer).full,
    serialNumber: x509.serialNumber.toLowerCase(),
    notBefore: new Date(notBefore),
    notAfter: new Date(notAfter),
    fingerprint,
    algorithm: describeKey(publicKey),
  };
}

export const toPem = (der: Uint8Array): string => parseCertificate(der).x509.toString();

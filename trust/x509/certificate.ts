// Reads X.509 certificates (RFC 5280).
import { createHash, X509Certificate, type KeyObject } from 'node:crypto';
import * as asn1js from 'asn1js';
import { Certificate } from 'pkijs';
import { TrustError } from '../errors.js';
import { parse } from './der.js';
import { describeKey } from './keys.js';
import { commonNameOf, formatName } from './names.js';

export const EXTENSIONS = {
  subjectKeyIdentifier: '2.5.29.14',
  keyUsage: '2.5.29.15',
  basicConstraints: '2.5.29.19',
  authorityKeyIdentifier: '2.5.29.35',
  extendedKeyUsage: '2.5.29.37',
};

/** The bits of the key usage extension's first byte. */
export const KEY_USAGE = { digitalSignature: 0x80, nonRepudiation: 0x40, keyCertSign: 0x04, crlSign: 0x02 };

export interface ParsedCertificate {
  der: Uint8Array;
  fields: Certificate;
  x509: X509Certificate;
  publicKey: KeyObject;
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

export function parseCertificate(der: Uint8Array): ParsedCertificate {
  try {
    const x509 = new X509Certificate(der);
    return { der, fields: new Certificate({ schema: parse(der) }), x509, publicKey: x509.publicKey };
  } catch (cause) {
    throw new TrustError(
      'certificate_unsuitable',
      'A certificate is damaged or is not X.509 in DER. Export it again from where it was issued.',
      { cause },
    );
  }
}

/** The first certificate of a chain, which is the signer's own. */
export function leafOf(chain: readonly Uint8Array[]): Uint8Array {
  if (chain[0]) return chain[0];
  throw new TrustError('certificate_unsuitable', "The key has no certificate. Put the key's own first in its chain.");
}

export function extensionOf({ fields }: ParsedCertificate, id: string): asn1js.AsnType | undefined {
  const extension = fields.extensions?.find(({ extnID }) => extnID === id);
  return extension && parse(extension.extnValue.valueBlock.valueHexView);
}

/** Without the key usage extension, a key may do anything. */
export function maySign(certificate: ParsedCertificate): boolean {
  const usage = extensionOf(certificate, EXTENSIONS.keyUsage);
  if (!usage) return true;
  const bits = usage instanceof asn1js.BitString ? (usage.valueBlock.valueHexView[0] ?? 0) : 0;
  return (bits & (KEY_USAGE.digitalSignature | KEY_USAGE.nonRepudiation)) !== 0;
}

export function describeCertificate(der: Uint8Array): CertificateDescription {
  const { fields, x509, publicKey } = parseCertificate(der);
  return {
    subject: formatName(fields.subject),
    commonName: commonNameOf(fields.subject),
    issuer: formatName(fields.issuer),
    serialNumber: x509.serialNumber.toLowerCase(),
    notBefore: fields.notBefore.value,
    notAfter: fields.notAfter.value,
    fingerprint: createHash('sha256').update(der).digest('hex'),
    algorithm: describeKey(publicKey),
  };
}

export const toPem = (der: Uint8Array): string => parseCertificate(der).x509.toString();

// adbe.x509.rsa_sha1: an RSA value with no CMS around it (ISO 32000-1, 12.8.3.2).
import type { PDFObject } from 'pdf-lib';
import { checkSignature } from '../../algorithms.js';
import { TrustError } from '../../errors.js';
import type { Checked } from '../../validation/findings.js';
import { readBer, readOctets } from '../../x509/ber.js';
import { parseCertificate } from '../../x509/certificate.js';
import { oid, sequence } from '../../x509/der.js';
import { bytesOf, isString } from '../objects.js';

const RSA = sequence(oid('1.2.840.113549.1.1.1'));
/** In spite of its name it allows them all, and does not say which it used. */
const DIGESTS = ['sha1', 'sha256', 'sha384', 'sha512', 'ripemd160'];
const MAX_CERTIFICATES = 20;

export function checkBareSignature(
  value: Buffer,
  listed: (PDFObject | undefined)[],
  data: Uint8Array[],
): Partial<Checked> {
  const certificates = listed.filter(isString).slice(0, MAX_CERTIFICATES).map(bytesOf);
  const [certificate] = certificates;
  if (!certificate) return { fault: "It lacks its signer's certificate." };
  try {
    const { publicKey } = parseCertificate(certificate);
    const signature = readOctets(readBer(value));
    const checks = DIGESTS.map((digest) => checkSignature({ identifier: RSA, digest, publicKey, data, signature }));
    const check = checks.find(({ integrity }) => integrity === 'intact') ?? checks[0];
    return { ...check, certificate, data: { certificates, crls: [], ocsps: [] } };
  } catch (error) {
    if (error instanceof TrustError) return { fault: 'Its value cannot be read.' };
    throw error;
  }
}

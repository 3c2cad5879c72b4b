// How a signature names its certificate: by issuer and serial number or by key id (RFC 5652, 5.3), and by hash (RFC 5035).
import { digestIn, hashOf } from '../algorithms.js';
import { nameKey } from '../path/name-key.js';
import { asBuffer, expectTag, itemsOf, readOctets, sameBytes, TAG, type Ber } from '../x509/ber.js';
import { parseCertificate } from '../x509/certificate.js';
import { context, octetString, sequence, tagged } from '../x509/der.js';
import { ATTRIBUTE } from './oids.js';
import { ifReadable, optional, valuesOf, type SignerInfo } from './structure.js';

const BY_KEY_ID = 0x80;

export function issuerAndSerial(certificate: Uint8Array): Uint8Array {
  const { issuer, serial } = parseCertificate(certificate);
  return sequence(issuer, tagged(TAG.integer, serial));
}

/** SigningCertificateV2, whose hash is SHA-256 by default. */
export function signingCertificate(certificate: Uint8Array): Uint8Array {
  const { issuer, serial } = parseCertificate(certificate);
  const issuerSerial = sequence(sequence(context(4, issuer)), tagged(TAG.integer, serial));
  return sequence(sequence(sequence(octetString(hashOf('sha256', certificate)), issuerSerial)));
}

function isNamed(id: Ber, certificate: Uint8Array): boolean {
  const [name, number] = id.tag === BY_KEY_ID ? [] : itemsOf(id);
  const wanted = id.tag === BY_KEY_ID ? id.content : expectTag(number, TAG.integer).content;
  // Parsing a certificate costs more than a signature does.
  if (!asBuffer(certificate).includes(wanted)) return false;
  const { issuer, serial, keyId } = parseCertificate(certificate);
  if (!name) return !!keyId?.equals(wanted);
  // Some producers write the issuer's name anew, in another string type.
  return serial.equals(wanted) && (issuer.equals(name.bytes) || nameKey(issuer) === nameKey(name.bytes));
}

/** The hashes by which the signer said which certificate is theirs, so that no other for the key takes its place. */
export function certificateHashes({ signed }: SignerInfo): { digest: string | undefined; hash: Uint8Array }[] {
  const read = (type: string, byDefault: string) =>
    valuesOf(signed, type).map((value) => {
      const fields = itemsOf(itemsOf(itemsOf(value)[0])[0]);
      const algorithm = optional(fields, TAG.sequence);
      return { digest: algorithm ? digestIn(algorithm).name : byDefault, hash: readOctets(fields[0]) };
    });
  return [...read(ATTRIBUTE.signingCertificateV2, 'sha256'), ...read(ATTRIBUTE.signingCertificate, 'sha1')];
}

export const wasSigned = (info: SignerInfo, certificate: Uint8Array): boolean =>
  certificateHashes(info).every(({ digest, hash }) => digest && sameBytes(hashOf(digest, certificate), hash));

/** A key that was certified twice has one key id, so the signed hash decides. */
export function findCertificate(info: SignerInfo, certificates: Uint8Array[]): Uint8Array | undefined {
  const named = certificates.filter((certificate) => ifReadable(() => isNamed(info.id, certificate)));
  return named.length > 1 ? (named.find((certificate) => wasSigned(info, certificate)) ?? named[0]) : named[0];
}

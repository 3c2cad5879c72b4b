// How a signature names its certificate: by issuer and serial number or by key id (RFC 5652, 5.3), and by hash (RFC 5035).
import { digestIn, hashOf } from '../algorithms.js';
import { nameKey } from '../path/name-key.js';
import { asBuffer, eachIn, expectTag, itemsOf, readBer, readOctets, sameBytes, TAG, type Ber } from '../x509/ber.js';
import { orDamaged, parseCertificate } from '../x509/certificate.js';
import { context, octetString, sequence, tagged } from '../x509/der.js';
import { ATTRIBUTE } from './oids.js';
import { ifReadable, optional, valuesOf, type SignerInfo } from './structure.js';

const BY_KEY_ID = 0x80;
const MAX_CANDIDATES = 16;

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

/** A quick look, since parsing a certificate costs more than a signature does. */
function mayBeNamed(id: Ber, certificate: Uint8Array): boolean {
  if (id.tag === BY_KEY_ID) return asBuffer(certificate).includes(asBuffer(octetString(id.content)));
  const [first, second] = eachIn(readBer(readBer(certificate).content));
  const serial = first?.tag === TAG.context ? second : first;
  return !!serial?.content.equals(expectTag(itemsOf(id)[1], TAG.integer).content);
}

function isNamed(id: Ber, certificate: Uint8Array): boolean {
  const { issuer, keyId } = parseCertificate(certificate);
  if (id.tag === BY_KEY_ID) return !!keyId?.equals(id.content);
  // Some producers write the issuer's name anew, in another string type.
  return orDamaged(() => nameKey(issuer) === nameKey(readBer(id.content).bytes));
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
  const named = certificates
    .filter((certificate) => ifReadable(() => mayBeNamed(info.id, certificate)))
    .slice(0, MAX_CANDIDATES)
    .filter((certificate) => ifReadable(() => isNamed(info.id, certificate)));
  return named.length > 1 ? (named.find((certificate) => wasSigned(info, certificate)) ?? named[0]) : named[0];
}

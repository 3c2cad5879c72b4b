// How a signature names its certificate: by issuer and serial number or by key id (RFC 5652, 5.3), and by hash (RFC 5035).
import { digestIn, hashOf } from '../algorithms.js';
import { expectTag, itemsOf, readBer, readOctets, readOid, readText, sameBytes, TAG, type Ber } from '../x509/ber.js';
import { context, octetString, sequence } from '../x509/der.js';
import { ATTRIBUTE } from './oids.js';
import { ifReadable, optional, valuesOf, type SignerInfo } from './structure.js';

const SUBJECT_KEY_IDENTIFIER = '2.5.29.14';
const BY_KEY_ID = 0x80;

/** Only as much of a certificate as tells it from the others: parsing it all costs more than a signature does. */
function namesOf(certificate: Uint8Array): { serial: Ber; issuer: Ber; extensions: Ber | undefined } {
  const fields = itemsOf(itemsOf(readBer(certificate))[0]);
  optional(fields, TAG.context);
  return {
    serial: expectTag(fields[0], TAG.integer),
    issuer: expectTag(fields[2], TAG.sequence),
    extensions: fields.find(({ tag }) => tag === TAG.context + 3),
  };
}

export function issuerAndSerial(certificate: Uint8Array): Uint8Array {
  const { issuer, serial } = namesOf(certificate);
  return sequence(issuer.bytes, serial.bytes);
}

/** SigningCertificateV2, whose hash is SHA-256 by default. */
export function signingCertificate(certificate: Uint8Array): Uint8Array {
  const { issuer, serial } = namesOf(certificate);
  const issuerSerial = sequence(sequence(context(4, issuer.bytes)), serial.bytes);
  return sequence(sequence(sequence(octetString(hashOf('sha256', certificate)), issuerSerial)));
}

/** Some producers write the issuer's name anew, in another string type. */
const spelling = (name: Ber | undefined) =>
  JSON.stringify(
    itemsOf(name)
      .flatMap((part) => itemsOf(part, TAG.set))
      .map((pair) => itemsOf(pair))
      .map(([type, value]) => [readOid(type), readText(value).trim().replace(/\s+/g, ' ').toLowerCase()]),
  );

function isNamed(id: Ber, certificate: Uint8Array): boolean {
  const { issuer, serial, extensions } = namesOf(certificate);
  if (id.tag === BY_KEY_ID) {
    return (extensions ? itemsOf(readBer(extensions.content)) : [])
      .map((extension) => itemsOf(extension))
      .filter(([type]) => readOid(type) === SUBJECT_KEY_IDENTIFIER)
      .some((fields) => sameBytes(readOctets(readBer(readOctets(fields.at(-1)))), id.content));
  }
  const [name, number] = itemsOf(id);
  if (!name || !sameBytes(expectTag(number, TAG.integer).content, serial.content)) return false;
  return sameBytes(name.bytes, issuer.bytes) || spelling(name) === spelling(issuer);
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

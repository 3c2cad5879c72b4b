// The responder's side of OCSP (RFC 6960, with the nonce of RFC 8954). The issuer signs its own answers.
import { createHash } from 'node:crypto';
import { BASIC_OCSP_RESPONSE } from '../cms/oids.js';
import type { Signer } from '../signer.js';
import { type Ber, expectTag, itemsOf, readBer, readOctets, readOid, TAG } from '../x509/ber.js';
import { parseCertificate } from '../x509/certificate.js';
import { context, octetString, oid, sequence, tagged } from '../x509/der.js';
import { extension, generalizedTime, issuerOf, signedParts } from '../x509/issue-certificate.js';
import { inside, readExtensions, unknownCritical, withTag } from '../x509/parts.js';
import { reasonCodeOf, type Revocation } from './issue-crl.js';

const BASIC = oid(BASIC_OCSP_RESPONSE);
const NONCE = '1.3.6.1.5.5.7.48.1.2';
const ARCHIVE_CUTOFF = '1.3.6.1.5.5.7.48.1.6';
const SHA1 = '1.3.14.3.2.26';
const HASHES = {
  [SHA1]: 'sha1',
  '2.16.840.1.101.3.4.2.1': 'sha256',
  '2.16.840.1.101.3.4.2.2': 'sha384',
  '2.16.840.1.101.3.4.2.3': 'sha512',
};
const FAILURES = { malformedRequest: 1, tryLater: 3, unauthorized: 6 };
const MAX_QUESTIONS = 50;
/** 128 bytes in an OCTET STRING. */
const MAX_NONCE = 131;
/** Two SHA-512 hashes and a serial number. */
const MAX_ID = 200;

/** One certificate that a request asks about. */
export interface Question {
  /** Its CertID, which the answer repeats. */
  id: Uint8Array;
  /** One of `issuerKeysOf` its issuer. */
  issuerKey: string;
  /** The hex of its DER integer's content. */
  serial: string;
}

export interface OcspRequest {
  questions: Question[];
  nonce?: Uint8Array | undefined;
}

export type Status = 'good' | 'unknown' | Revocation;

const hex = (bytes: Uint8Array) => Buffer.from(bytes).toString('hex');

function hashesOf(issuer: Uint8Array, hash: string): Buffer[] {
  const { subject, keyBits } = parseCertificate(issuer);
  return [subject, keyBits].map((part) => createHash(hash).update(part).digest());
}

/** Each way in which a request may name this issuer. */
export const issuerKeysOf = (issuer: Uint8Array): string[] =>
  Object.entries(HASHES).map(([id, hash]) => [id, ...hashesOf(issuer, hash).map(hex)].join('/'));

/** Gives the CertID of each of this issuer's serials. With SHA-1, since every client knows that one. */
export function certificateIdsOf(issuer: Uint8Array): (serial: string) => Uint8Array {
  const start = [sequence(oid(SHA1), tagged(0x05)), ...hashesOf(issuer, 'sha1').map(octetString)];
  return (serial) => sequence(...start, tagged(0x02, Buffer.from(serial, 'hex')));
}

/** Another extension than the nonce is ignored, unless it is critical. */
function nonceIn(wrapper: Ber | undefined): Uint8Array | undefined {
  const extensions = readExtensions(inside(wrapper));
  if (unknownCritical(extensions, [NONCE])) throw new Error('A critical extension is not known');
  const nonce = extensions.get(NONCE)?.value;
  if (nonce && (nonce.length === 0 || nonce.length > MAX_NONCE)) throw new Error('The nonce is empty or too long');
  return nonce;
}

function questionOf(request: Ber): Question {
  const [id, extensions] = itemsOf(request);
  const [algorithm, name, key, serial, ...more] = itemsOf(id);
  if (!id || id.bytes.length > MAX_ID || more.length > 0) throw new Error('Expected a CertID');
  nonceIn(extensions);
  return {
    id: id.bytes,
    issuerKey: [readOid(itemsOf(algorithm)[0]), hex(readOctets(name)), hex(readOctets(key))].join('/'),
    serial: hex(expectTag(serial, TAG.integer).content),
  };
}

/** Gives null for one that is malformed. A request's own signature is not looked at, since anyone may ask. */
export function readOcspRequest(der: Uint8Array): OcspRequest | null {
  try {
    const request = readBer(der);
    const fields = itemsOf(itemsOf(request)[0]);
    const list = itemsOf(withTag(fields, TAG.sequence));
    if (request.bytes.length !== der.length || list.length === 0 || list.length > MAX_QUESTIONS) return null;
    return { questions: list.map(questionOf), nonce: nonceIn(withTag(fields, TAG.context + 2)) };
  } catch {
    return null;
  }
}

export const ocspFailure = (failure: keyof typeof FAILURES): Uint8Array =>
  sequence(tagged(0x0a, Uint8Array.of(FAILURES[failure])));

function encodeStatus(status: Status): Uint8Array {
  if (typeof status === 'string') return tagged(status === 'good' ? 0x80 : 0x82);
  const code = reasonCodeOf(status);
  return context(1, generalizedTime(status.at), ...(code ? [context(0, code)] : []));
}

export interface OcspContent {
  answers: { id: Uint8Array; status: Status }[];
  thisUpdate: Date;
  nextUpdate: Date;
  nonce?: Uint8Array | undefined;
}

/** Gives a whole OCSPResponse. */
export async function issueOcsp(signer: Signer, content: OcspContent): Promise<Uint8Array> {
  const { answers, thisUpdate, nextUpdate, nonce } = content;
  const issuer = issuerOf(signer);
  const time = generalizedTime(thisUpdate);
  // No status is ever forgotten, so an answer holds for an expired certificate too.
  const cutoff = extension(ARCHIVE_CUTOFF, generalizedTime(issuer.certificate.notBefore));
  const responses = answers.map(({ id, status }) =>
    sequence(id, encodeStatus(status), time, context(0, generalizedTime(nextUpdate)), context(1, sequence(cutoff))),
  );
  const extensions = nonce ? [context(1, sequence(extension(NONCE, nonce)))] : [];
  const parts = await signedParts(issuer, () =>
    sequence(context(1, issuer.certificate.subject), time, sequence(...responses), ...extensions),
  );
  const basic = sequence(...parts, context(0, sequence(issuer.certificate.der)));
  return sequence(tagged(0x0a, Uint8Array.of(0)), context(0, sequence(BASIC, octetString(basic))));
}

// Asks and reads OCSP (RFC 6960).
import { digestNamed, hashOf } from '../algorithms.js';
import { BASIC_OCSP_RESPONSE } from '../cms/oids.js';
import { TrustError } from '../errors.js';
import { attempt } from '../path/issuers.js';
import { nameKey } from '../path/name-key.js';
import { rememberBytes } from '../recent.js';
import type { ParsedCertificate } from '../x509/certificate.js';
import { context, octetString, oid, sequence, tagged } from '../x509/der.js';
import { type Ber, expectTag, itemsOf, readBer, readOid, readTime, TAG } from '../x509/ber.js';
import {
  type Extensions,
  inside,
  readExtensions,
  readInteger,
  readSignedParts,
  unknownCritical,
  valueOf,
  withTag,
} from '../x509/parts.js';
import { ALL_REASONS, type Claim } from './claim.js';
import { OF_ENTRY, revokedSince, serialKey } from './crl.js';

const NONCE = '1.3.6.1.5.5.7.48.1.2';
const ARCHIVE_CUTOFF = '1.3.6.1.5.5.7.48.1.6';
const SHA1 = '1.3.14.3.2.26';
const REFUSALS = ['', 'malformedRequest', 'internalError', 'tryLater', '', 'sigRequired', 'unauthorized'];
const MAX_CERTIFICATES = 10;

/** The certificate is named by SHA-1 hashes, which every responder must take (RFC 5019). Nothing is signed with them. */
export function ocspRequest(certificate: ParsedCertificate, issuer: ParsedCertificate, nonce?: Uint8Array): Uint8Array {
  const id = sequence(
    sequence(oid(SHA1), tagged(0x05)),
    octetString(hashOf('sha1', certificate.issuer)),
    octetString(hashOf('sha1', issuer.keyBits)),
    tagged(TAG.integer, certificate.serial),
  );
  const extensions = nonce ? [context(2, sequence(sequence(oid(NONCE), octetString(octetString(nonce)))))] : [];
  return sequence(sequence(sequence(sequence(id)), ...extensions));
}

function readStatus(status: Ber | undefined, extensions: Extensions): Claim['status'] {
  if (status?.tag === 0x80) return 'good';
  if (status?.tag === 0x82) return 'unknown';
  const [time, reason] = itemsOf(status, 0xa1);
  return revokedSince(time, inside(reason), extensions);
}

/** Throws for what is not an OCSPResponse with an answer. */
export const readOcsp = rememberBytes(2 << 20, (der) => {
  const [outcome, wrapped] = itemsOf(readBer(der));
  const code = Number(readInteger(outcome, TAG.enumerated));
  if (code !== 0) throw new TrustError('revocation_unavailable', `It refused with "${REFUSALS[code] || code}".`);
  const [type, basic] = itemsOf(inside(wrapped));
  if (readOid(type) !== BASIC_OCSP_RESPONSE) throw new Error('It is not a basic OCSP response');
  const parts = itemsOf(inside(expectTag(basic, TAG.octetString)));
  const signed = readSignedParts(parts);
  const brought = parts[3] ? itemsOf(inside(parts[3])) : [];
  const certificates = brought.slice(0, MAX_CERTIFICATES).map(({ bytes }) => bytes);

  const fields = itemsOf(signed.body);
  const [responder, producedAt, list, more] = fields.slice(fields[0]?.tag === 0xa0 ? 1 : 0);
  const extensions = readExtensions(inside(more));
  const answers = itemsOf(list).map((answer) => {
    const [id, status, thisUpdate, ...rest] = itemsOf(answer);
    const [algorithm, nameHash, keyHash, serial] = itemsOf(id);
    const own = readExtensions(inside(withTag(rest, 0xa1)));
    const [nextUpdate, cutoff] = [inside(withTag(rest, 0xa0)), valueOf(own, ARCHIVE_CUTOFF)];
    const unknown =
      unknownCritical(extensions, [NONCE]) ?? unknownCritical(own, [ARCHIVE_CUTOFF, ...Object.values(OF_ENTRY)]);
    const claim: Claim = {
      source: 'ocsp',
      documents: [{ der, signed, extensions }],
      signerName: responder?.tag === 0xa1 ? nameKey(responder.content) : undefined,
      certificates,
      signedAt: readTime(producedAt),
      thisUpdate: readTime(thisUpdate),
      nextUpdate: nextUpdate && readTime(nextUpdate),
      // Some responders write it wrongly, which says nothing against their answer.
      keepsSince: cutoff && attempt(() => readTime(cutoff)),
      reasons: ALL_REASONS,
      status: readStatus(status, own),
      flaw: unknown && `has the critical extension ${unknown}, which is not supported`,
    };
    return {
      digest: digestNamed(readOid(itemsOf(algorithm)[0])),
      nameHash: expectTag(nameHash, TAG.octetString).content,
      keyHash: expectTag(keyHash, TAG.octetString).content,
      serial: serialKey(expectTag(serial, TAG.integer).content),
      claim,
    };
  });
  return { answers, nonce: extensions.get(NONCE)?.value };
});

export type OcspAnswer = ReturnType<typeof readOcsp>['answers'][number];

/** Without the issuer, by its name alone. */
export function isAbout(answer: OcspAnswer, certificate: ParsedCertificate, issuer?: ParsedCertificate): boolean {
  const { digest, serial, nameHash, keyHash } = answer;
  if (!digest || serial !== serialKey(certificate.serial)) return false;
  // Responders hash the name as either certificate encodes it.
  const isNamed = [certificate.issuer, issuer?.subject].some((name) => name && nameHash.equals(hashOf(digest, name)));
  return isNamed && (!issuer || keyHash.equals(hashOf(digest, issuer.keyBits)));
}

// Whether one SignerInfo signs the given content (RFC 5652, 5.4 and 5.6).
import { checkSignature, digestIn, digestWeaknesses, hashOf } from '../algorithms.js';
import { TrustError } from '../errors.js';
import type { Checked, Integrity } from '../validation/findings.js';
import { itemsOf, readBer, readOctets, readOid, sameBytes, TAG, type Ber } from '../x509/ber.js';
import { parseCertificate } from '../x509/certificate.js';
import { tagged } from '../x509/der.js';
import { certificateHashes, findCertificate, wasSigned } from './identity.js';
import { ATTRIBUTE, CONTENT } from './oids.js';
import { ifReadable, parseAttributes, valuesOf, type SignerInfo } from './structure.js';

export type Verdict = Omit<Checked, 'data'>;

/** Bytes that several signatures and timestamps may cover. They are hashed once for each digest. */
export interface Content {
  parts: Uint8Array[];
  hash(digest: string): Uint8Array;
}

export function contentOf(...parts: Uint8Array[]): Content {
  const hashes = new Map<string, Uint8Array>();
  const hash = (digest: string) => {
    const known = hashes.get(digest) ?? hashOf(digest, ...parts);
    hashes.set(digest, known);
    return known;
  };
  return { parts, hash };
}

export const failed = (integrity: Integrity, fault: string): Verdict => ({
  integrity,
  fault,
  certificate: null,
  algorithm: null,
  weaknesses: [],
});

/** The verdict on what could not be parsed. */
export function unreadable(error: unknown): Verdict {
  if (!(error instanceof TrustError)) throw error;
  return error.code === 'file_too_complex'
    ? failed('unsupported', error.message)
    : failed('broken', 'Its value cannot be read.');
}

/** Keeps an earlier fault, unless that was only a doubt and this is not. */
export function withFault<T extends Verdict>(verdict: T, integrity: Integrity, fault: string): T {
  return verdict.integrity === 'broken' || verdict.integrity === integrity ? verdict : { ...verdict, integrity, fault };
}

export const withWeaknesses = <T extends Verdict>(verdict: T, digest: string): T => ({
  ...verdict,
  weaknesses: [...new Set([...verdict.weaknesses, ...digestWeaknesses(digest)])],
});

export const CHANGED = 'The signed bytes were changed.';

const SINGLE = [
  ATTRIBUTE.contentType,
  ATTRIBUTE.messageDigest,
  ATTRIBUTE.signingTime,
  ATTRIBUTE.signingCertificate,
  ATTRIBUTE.signingCertificateV2,
  ATTRIBUTE.algorithmProtection,
  ATTRIBUTE.policy,
];

/** RFC 6211. */
function protects(protection: Ber, { digestAlgorithm, signatureAlgorithm }: SignerInfo): boolean {
  const [digest, signature] = itemsOf(protection);
  return (
    digestIn(digest).id === digestIn(digestAlgorithm).id &&
    readOid(itemsOf(signature, TAG.context + 1)[0]) === readOid(itemsOf(signatureAlgorithm)[0])
  );
}

/** Whoever strips the signed attributes can offer their encoding as the content, and the value still verifies. */
function looksLikeAttributes({ parts: [first, second] }: Content): boolean {
  if (first?.[0] !== TAG.set || second) return false;
  return !!ifReadable(() => valuesOf(parseAttributes(readBer(first)), ATTRIBUTE.messageDigest)[0]);
}

function attributeFault(info: SignerInfo, content: Content, digest: string, type: string | null): string | undefined {
  const { signed, signedSet } = info;
  const twice = SINGLE.find((id) => valuesOf(signed, id).length > 1);
  if (twice) return `It has the signed attribute ${twice} twice.`;
  // A countersignature has no content type. Producers that leave it out elsewhere mean plain data.
  const [signedType] = valuesOf(signed, ATTRIBUTE.contentType);
  if (type && type !== (signedType ? readOid(signedType) : CONTENT.data)) {
    return 'Its content is not of the type that was signed.';
  }
  if (!signedSet)
    return looksLikeAttributes(content) ? 'Its signed attributes were put in place of its content.' : undefined;
  const [hash] = valuesOf(signed, ATTRIBUTE.messageDigest);
  if (!hash) return 'It signs no digest of the content.';
  if (!sameBytes(readOctets(hash), content.hash(digest))) return CHANGED;
  const [protection] = valuesOf(signed, ATTRIBUTE.algorithmProtection);
  return protection && !protects(protection, info) ? 'Its algorithms are not those that were signed.' : undefined;
}

function checkValue(info: SignerInfo, content: Content, digest: string, certificate: Uint8Array): Verdict {
  const verdict = {
    certificate,
    ...checkSignature({
      identifier: info.signatureAlgorithm.bytes,
      digest,
      publicKey: parseCertificate(certificate).publicKey,
      data: info.signedSet ? [tagged(TAG.set, info.signedSet.content)] : content.parts,
      signature: info.signature,
    }),
  };
  if (certificateHashes(info).some((id) => !id.digest)) {
    return withFault(verdict, 'unsupported', 'It names its certificate by a digest that is not supported.');
  }
  if (wasSigned(info, certificate)) return verdict;
  return { ...verdict, integrity: 'broken', fault: 'Its certificate is not the one that was signed.' };
}

/** `type` is the OID of the content, or null for a countersignature. */
export function checkSigner(info: SignerInfo, content: Content, type: string | null, pool: Uint8Array[]): Verdict {
  try {
    const certificate = findCertificate(info, pool);
    const { id, name: digest } = digestIn(info.digestAlgorithm);
    if (!digest) {
      const readable = certificate && ifReadable(() => parseCertificate(certificate));
      const verdict = failed('unsupported', `It uses the digest ${id}, which is not supported.`);
      return { ...verdict, certificate: readable ? certificate : null };
    }
    // An authority leaves its certificate out unless it is asked for it, so a token without one may well be sound.
    const lacking =
      type === CONTENT.tstInfo
        ? failed('unsupported', "It lacks its authority's certificate. Give that certificate with the trusted ones.")
        : failed('broken', "It lacks its signer's certificate.");
    const verdict = withWeaknesses(certificate ? checkValue(info, content, digest, certificate) : lacking, digest);
    const fault = attributeFault(info, content, digest, type);
    return fault ? { ...verdict, integrity: 'broken', fault } : verdict;
  } catch (error) {
    return unreadable(error);
  }
}

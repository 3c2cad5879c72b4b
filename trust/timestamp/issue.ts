// The authority's side of RFC 3161.
import { DIGEST_LENGTHS, digestNamed, hashOf } from '../algorithms.js';
import { CONTENT } from '../cms/oids.js';
import { assembleCms, contentInfoOf, signedAttributesOf } from '../cms/signed-data.js';
import type { Signer } from '../signer.js';
import { digests } from '../types.js';
import { expectTag, itemsOf, readBer, readNumber, readOid, TAG } from '../x509/ber.js';
import { context, integer, oid, sequence, tagged } from '../x509/der.js';
import { generalizedTime, issuerOf, randomSerial } from '../x509/issue-certificate.js';
import { inside } from '../x509/parts.js';

/** X.509's anyPolicy: these tokens claim no audited practice. */
const TSA_POLICY = '2.5.29.32.0';
const [GRANTED, REJECTION] = [0, 2];
const FAILURE_BITS = {
  badAlg: 0,
  badRequest: 2,
  badDataFormat: 5,
  unacceptedPolicy: 15,
  unacceptedExtension: 16,
  systemFailure: 25,
};

interface Request {
  version: number;
  imprint: Uint8Array;
  algorithm: string;
  hash: Uint8Array;
  policy: string | undefined;
  nonce: Uint8Array | undefined;
  wantsCertificates: boolean;
  hasExtensions: boolean;
}

/** A TimeStampResp that gives no token. */
export function timestampFailure(failure: keyof typeof FAILURE_BITS, text: string): Uint8Array {
  const bit = FAILURE_BITS[failure];
  const bits = new Uint8Array((bit >> 3) + 1).fill(0x80 >> (bit & 7), -1);
  const info = tagged(0x03, Uint8Array.of(7 - (bit & 7)), bits);
  return sequence(sequence(integer(REJECTION), sequence(tagged(0x0c, Buffer.from(text))), info));
}

function readRequest(der: Uint8Array): Request | null {
  try {
    const request = readBer(der);
    const [version, imprint, ...rest] = itemsOf(request);
    const [algorithm, hash, ...more] = itemsOf(imprint);
    const [policy, nonce, certReq, extensions] = [TAG.oid, TAG.integer, TAG.boolean, TAG.context].map((tag) =>
      rest[0]?.tag === tag ? rest.shift() : undefined,
    );
    const [id, ...parameters] = itemsOf(algorithm);
    // The imprint is signed as it came, so it must have no room for words of the asker's own.
    const isBare = parameters.length < 2 && parameters.every(({ tag, content }) => tag === TAG.null && !content.length);
    if (!imprint || !isBare || request.bytes.length !== der.length || rest.length + more.length > 0) return null;
    return {
      version: readNumber(version),
      imprint: imprint.bytes,
      algorithm: readOid(id),
      hash: expectTag(hash, TAG.octetString).content,
      policy: policy && readOid(policy),
      nonce: nonce?.bytes,
      wantsCertificates: Boolean(certReq?.content[0]),
      hasExtensions: extensions !== undefined,
    };
  } catch {
    return null;
  }
}

function refusalOf({
  version,
  algorithm,
  hash,
  policy = TSA_POLICY,
  nonce,
  hasExtensions,
}: Request): Uint8Array | null {
  const digest = digests.find((name) => name === digestNamed(algorithm));
  if (version !== 1) return timestampFailure('badRequest', 'Only version 1 is known.');
  if (!digest) return timestampFailure('badAlg', 'Use SHA-256, SHA-384 or SHA-512.');
  if (hash.length !== DIGEST_LENGTHS[digest])
    return timestampFailure('badDataFormat', 'The hash is not as long as its algorithm makes one.');
  if (nonce && nonce.length > 67) return timestampFailure('badDataFormat', 'Use a nonce of at most 64 bytes.');
  if (policy !== TSA_POLICY) return timestampFailure('unacceptedPolicy', `Ask for no policy, or for ${TSA_POLICY}.`);
  return hasExtensions ? timestampFailure('unacceptedExtension', 'Send no extensions.') : null;
}

function withoutCertificates(token: Uint8Array): Uint8Array {
  const fields = itemsOf(inside(itemsOf(readBer(token))[1]));
  return contentInfoOf(...fields.filter(({ tag }) => tag !== TAG.context).map(({ bytes }) => bytes));
}

/** Gives a token over a DER MessageImprint. Its time is in whole seconds, as that of revocation data is. */
export async function issueToken(
  signer: Signer,
  { imprint, nonce, now }: { imprint: Uint8Array; nonce?: Uint8Array | undefined; now: Date },
): Promise<Uint8Array> {
  const { chain } = signer;
  const accuracy = sequence(integer(1));
  const name = context(0, context(4, issuerOf(signer).certificate.subject));
  const content = sequence(
    integer(1),
    oid(TSA_POLICY),
    imprint,
    randomSerial(),
    generalizedTime(now),
    accuracy,
    ...(nonce ? [nonce] : []),
    name,
  );
  const signedAttributes = signedAttributesOf({ chain, hash: hashOf('sha256', content), contentType: CONTENT.tstInfo });
  const signature = await signer.sign(signedAttributes);
  return assembleCms({ chain, signedAttributes, signature, content, contentType: CONTENT.tstInfo });
}

/** Gives a TimeStampResp for any bytes. */
export async function answerTimestampRequest(signer: Signer, der: Uint8Array, now: Date): Promise<Uint8Array> {
  const request = readRequest(der);
  if (!request) return timestampFailure('badDataFormat', 'The body is not a TimeStampReq in DER.');
  const refusal = refusalOf(request);
  if (refusal) return refusal;
  const token = await issueToken(signer, { ...request, now });
  return sequence(sequence(integer(GRANTED)), request.wantsCertificates ? token : withoutCertificates(token));
}

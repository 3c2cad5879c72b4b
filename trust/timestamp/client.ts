// Asks a timestamp authority (RFC 3161, 2.4.1), and takes nothing that it answers on trust (2.2).
import { randomBytes } from 'node:crypto';
import { assertHash, DIGEST_LENGTHS, digestIdentifier } from '../algorithms.js';
import { policyOid } from '../cms/claims.js';
import { ifReadable } from '../cms/structure.js';
import { TrustError } from '../errors.js';
import type { Digest, Timestamper } from '../types.js';
import { sameBytes, TAG } from '../x509/ber.js';
import { orDamaged, parseCertificate, PURPOSES, purposesOf } from '../x509/certificate.js';
import { integer, octetString, sequence, tagged, unsignedInteger } from '../x509/der.js';
import { parseResponse } from './response.js';
import { checkToken, parseToken, type Covers } from './token.js';

const VERSION = integer(1);
const WITH_CERTIFICATES = tagged(TAG.boolean, Uint8Array.of(0xff));
/** Tokens of one authority differ by their digest, serial number and signature, and by a certificate that is renewed. */
const SIZE_MARGIN = 1024;

interface Question {
  hash: Uint8Array;
  digest: Digest;
  nonce: Uint8Array;
  policy: string | undefined;
}

const invalid = (fault: string) =>
  new TrustError(
    'timestamp_invalid',
    `The timestamp authority's answer cannot be used. ${fault} Check its address, or use another authority.`,
  );

function tokenIn(answer: Uint8Array): Uint8Array {
  const response = ifReadable(() => parseResponse(answer));
  if (!response) throw invalid('It is not an RFC 3161 response.');
  if ('token' in response) return response.token;
  throw new TrustError(
    'timestamp_unavailable',
    `The timestamp authority refused: ${response.refusal}. Check its settings, or try again later.`,
  );
}

function assertAnswers(token: Uint8Array, question: Question): void {
  const covers: Covers = ({ imprint }, digest) => digest === question.digest && sameBytes(imprint, question.hash);
  const { integrity, fault, certificate, weaknesses } = checkToken(token, covers, 'signature');
  if (integrity !== 'intact' || !certificate) throw invalid(fault ?? '');
  if (weaknesses.length > 0) throw invalid(weaknesses.join(' '));

  const { nonce, policy, time } = parseToken(token);
  if (!nonce || !sameBytes(nonce, question.nonce)) throw invalid('Its nonce is not that of the request.');
  if (question.policy && policy !== question.policy) throw invalid(`Its policy is ${policy}, not ${question.policy}.`);

  const authority = parseCertificate(certificate);
  const purposes = ifReadable(() => orDamaged(() => purposesOf(authority)));
  if (!purposes?.includes(PURPOSES.timeStamping)) throw invalid('Its certificate is not for timestamps.');
  if (time < authority.notBefore || time > authority.notAfter) {
    throw invalid('Its certificate is not valid at the time that it states.');
  }
}

/** `exchange` takes a DER request to the authority, and gives its DER response. `policy` is the OID to ask for. */
export function createTimestamper(
  exchange: (request: Uint8Array) => Promise<Uint8Array>,
  { policy }: { policy?: string | undefined } = {},
): Timestamper {
  const asked = policy ? [policyOid(policy)] : [];
  let largest = 0;
  let probe: Promise<unknown> | undefined;

  async function send(request: Uint8Array): Promise<Uint8Array> {
    try {
      return await exchange(request);
    } catch (cause) {
      if (cause instanceof TrustError) throw cause;
      throw new TrustError(
        'timestamp_unavailable',
        'The timestamp authority did not answer. Check its address, or try again later.',
        { cause },
      );
    }
  }

  async function stamp(hash: Uint8Array, digest: Digest): Promise<Uint8Array> {
    assertHash(hash, digest);
    const nonce = unsignedInteger(randomBytes(8));
    const imprint = sequence(digestIdentifier(digest), octetString(hash));
    const token = tokenIn(await send(sequence(VERSION, imprint, ...asked, nonce, WITH_CERTIFICATES)));
    assertAnswers(token, { hash, digest, nonce, policy });
    largest = Math.max(largest, token.length);
    return token;
  }

  /** Until a token has been seen, this costs one. */
  async function tokenSize(): Promise<number> {
    if (largest === 0) {
      probe ??= stamp(randomBytes(DIGEST_LENGTHS.sha256), 'sha256').finally(() => (probe = undefined));
      await probe;
    }
    return largest + SIZE_MARGIN;
  }

  return { stamp, tokenSize };
}

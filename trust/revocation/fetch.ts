// Fetches revocation data from the addresses in a certificate, and remembers it while it is current.
import { randomBytes } from 'node:crypto';
import { TrustError } from '../errors.js';
import { GENERAL_NAME, type GeneralName } from '../path/name-key.js';
import { createRecent, once } from '../recent.js';
import type { RevocationSource } from '../types.js';
import { parseCertificate, type ParsedCertificate } from '../x509/certificate.js';
import { octetString } from '../x509/der.js';
import { asBuffer } from '../x509/ber.js';
import { ALL_REASONS, type Claim, isCurrent, isIssuedAfter } from './claim.js';
import { readCrl, reasonsCovered } from './crl.js';
import { isAbout, ocspRequest, readOcsp } from './ocsp.js';
import { sourcesOf } from './sources.js';

/** A POST when there is a body, and else a GET. It bounds time and size, and throws for anything but success. */
export type Fetch = (request: { url: string; body?: Uint8Array; contentType?: string }) => Promise<Uint8Array>;

const MAX_ADDRESSES = 4;
const CACHED_BYTES = 64 << 20;
/** An issuer publishes a revocation before the next update is due. */
const MAX_AGE_MS = 3_600_000;

type Answer = Pick<Claim, 'thisUpdate' | 'nextUpdate'> & { der: Uint8Array };

const addressesIn = (names: GeneralName[]) => [
  ...new Set(
    names
      .filter(({ form, value }) => form === GENERAL_NAME.uri && /^https?:\/\//i.test(value))
      .map(({ value }) => value),
  ),
];

/** Some issuers serve a CRL as PEM. */
function asDer(bytes: Uint8Array): Uint8Array {
  if (bytes[0] === 0x30) return bytes;
  const [, body = ''] = /-----BEGIN X509 CRL-----([^-]*)/.exec(asBuffer(bytes).toString('latin1')) ?? [];
  return Buffer.from(body, 'base64');
}

function readOrExplain<T>(read: () => T, noun: string): T {
  try {
    return read();
  } catch (cause) {
    const isRefusal = cause instanceof TrustError && cause.code === 'revocation_unavailable';
    throw isRefusal ? cause : new Error(`Its answer is not ${noun}`, { cause });
  }
}

function unavailable(noun: string, url: string | undefined, cause?: unknown): TrustError {
  const why = cause instanceof Error ? ` ${cause.message.replace(/\.?$/, '.')}` : '';
  const message = url ? `Its ${noun} at ${url} could not be had.${why}` : `It names no HTTP address for its ${noun}.`;
  return new TrustError('revocation_unavailable', message, { cause });
}

export function createRevocationSource(fetch: Fetch): RevocationSource {
  const answers = createRecent<Answer & { askedAt: number }>(CACHED_BYTES);
  const pending = new Map<string, Promise<Answer & { askedAt: number }>>();

  async function remembered(key: string, after: Date | undefined, ask: () => Promise<Answer>): Promise<Uint8Array> {
    const now = new Date();
    // If it was asked for after that time and is older still, the issuer has nothing newer yet.
    const isRecent = (answer: Answer & { askedAt: number }) =>
      !after || isIssuedAfter(answer, after) || answer.askedAt >= Math.min(after.getTime(), now.getTime());
    const kept = answers.get(key);
    if (kept && now.getTime() - kept.askedAt < MAX_AGE_MS && isCurrent(kept, now) && isRecent(kept)) return kept.der;

    const load = async () => {
      const askedAt = Date.now();
      const answer = { ...(await ask()), askedAt };
      answers.set(key, answer, key.length + answer.der.length);
      return answer;
    };
    const shared = () => once(pending, key, () => load().finally(() => pending.delete(key)));
    const answer = await shared();
    return (isRecent(answer) ? answer : await shared()).der;
  }

  async function askResponder(url: string, certificate: ParsedCertificate, issuer: ParsedCertificate): Promise<Answer> {
    const nonce = randomBytes(16);
    const der = await fetch({
      url,
      body: ocspRequest(certificate, issuer, nonce),
      contentType: 'application/ocsp-request',
    });
    const response = readOrExplain(() => readOcsp(der), 'an OCSP response');
    // A responder that serves answers made in advance gives no nonce back (RFC 5019).
    if (response.nonce && !response.nonce.equals(octetString(nonce)) && !response.nonce.equals(nonce)) {
      throw new Error('Its answer is to another request');
    }
    const claim = response.answers.find((answer) => isAbout(answer, certificate, issuer))?.claim;
    if (!claim) throw new Error('Its answer is about another certificate');
    // A certificate that is unknown may just have been issued, so that answer is not kept.
    return {
      der,
      thisUpdate: claim.thisUpdate,
      nextUpdate: claim.status === 'unknown' ? claim.thisUpdate : claim.nextUpdate,
    };
  }

  async function download(url: string): Promise<Answer> {
    const bytes = await fetch({ url });
    const { der, thisUpdate, nextUpdate } = readOrExplain(() => readCrl(asDer(bytes)), 'a CRL');
    return { der, thisUpdate, nextUpdate };
  }

  return {
    async ocsp(certificateDer, issuerDer, after) {
      const [certificate, issuer] = [parseCertificate(certificateDer), parseCertificate(issuerDer)];
      const { responders, namesOcsp } = sourcesOf(certificate);
      if (!namesOcsp) return null;
      let failure: TrustError | undefined;
      for (const url of addressesIn(responders).slice(0, MAX_ADDRESSES)) {
        try {
          const key = `${certificate.fingerprint} ${issuer.fingerprint} ${url}`;
          return await remembered(key, after, () => askResponder(url, certificate, issuer));
        } catch (cause) {
          failure ??= unavailable('OCSP response', url, cause);
        }
      }
      throw failure ?? unavailable('OCSP responder', undefined);
    },

    async crls(certificateDer, _issuer, after) {
      const certificate = parseCertificate(certificateDer);
      const { points, namesCrl } = sourcesOf(certificate);
      const crls: Uint8Array[] = [];
      let failure: TrustError | undefined;
      let reasons = 0;
      for (const url of addressesIn(points.flatMap(({ names }) => names)).slice(0, MAX_ADDRESSES)) {
        try {
          const der = await remembered(url, after, () => download(url));
          const crl = readCrl(der);
          crls.push(der);
          if (isCurrent(crl, new Date())) reasons |= reasonsCovered(crl, certificate);
        } catch (cause) {
          failure ??= unavailable('CRL', url, cause);
        }
        if (reasons === ALL_REASONS) break;
      }
      if (crls.length > 0 || !namesCrl) return crls;
      throw failure ?? unavailable('CRL', undefined);
    },
  };
}

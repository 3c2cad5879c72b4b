// Puts what is known of one certificate's revocation into a status and words.
import type { Fault } from '../path/build-paths.js';
import { labelOf, type ParsedCertificate } from '../x509/certificate.js';
import { moment } from '../x509/usable.js';
import type { Claim, Revoked } from './claim.js';
import { sourcesOf } from './sources.js';
import { UNKNOWN, type Weighed } from './weigh.js';

export interface Revocation extends Weighed {
  certificate: ParsedCertificate;
  /** Nothing newer was wanted, or it was had. */
  isSettled: boolean;
  /** The sources that were asked and gave no answer. */
  failures: { source: Claim['source']; message: string }[];
}

export interface Strictness {
  requireRevocation?: boolean | undefined;
  /** Data that cannot be used counts even against a certificate that names no source. */
  doubtBadData?: boolean | undefined;
}

const NOUNS = { ocsp: 'OCSP response', crl: 'CRL' };
const PREFIXES = { ocsp: 'OCSP', crl: 'CRL' } as const;

function revokedSentence(certificate: ParsedCertificate, { at, reason }: Revoked): string {
  const what = reason === 'certificateHold' ? 'suspended' : 'revoked';
  return `${labelOf(certificate)} was ${what} on ${moment(at)}${reason && what === 'revoked' ? ` (${reason})` : ''}.`;
}

export function revocationFault(revocation: Revocation, strictness: Strictness): Fault | undefined {
  const { certificate, outcome, used, revoked, rejected, failures } = revocation;
  if (outcome === 'good') return undefined;
  if (outcome === 'revoked' && revoked && used[0]) {
    return {
      status: `${PREFIXES[used[0].claim.source]}_STATUS_REVOKED`,
      detail: revokedSentence(certificate, revoked),
    };
  }
  const { namesOcsp, namesCrl, isExempt } = sourcesOf(certificate);
  const doubt = (status: Fault['status'], why: string): Fault => ({
    status,
    detail: `${labelOf(certificate)} could not be checked for revocation. ${why}`,
  });
  const isNeeded = namesOcsp || namesCrl || strictness.requireRevocation;
  const [failure] = failures;
  const unusable = rejected.find(({ why }) => why === UNKNOWN) ?? rejected[0];
  if (unusable?.why === UNKNOWN) return doubt('OCSP_STATUS_UNKNOWN', `Its OCSP responder ${UNKNOWN}.`);
  if (isExempt) return undefined;
  if (failure) return doubt(`${PREFIXES[failure.source]}_ERROR`, failure.message);
  if (unusable && (isNeeded || strictness.doubtBadData)) {
    return doubt(`${PREFIXES[unusable.source]}_ERROR`, `The ${NOUNS[unusable.source]} ${unusable.why}.`);
  }
  if (!isNeeded) return undefined;
  if (namesOcsp) return doubt('OCSP_MISSING', 'It names an OCSP responder, and there is no answer from it.');
  return doubt(
    'CRL_MISSING',
    namesCrl ? 'It names a CRL, which is not at hand.' : 'It names no CRL or OCSP responder.',
  );
}

/** For a certificate that has no fault. */
export function revocationWarnings({ certificate, outcome, revoked, used }: Revocation): string[] {
  const old = used.flatMap(({ claim, weaknesses }) =>
    weaknesses.map((weakness) => `${labelOf(certificate)} has a weakly signed ${NOUNS[claim.source]}. ${weakness}`),
  );
  if (revoked) return [`${revokedSentence(certificate, revoked)} That was after the time that counts here.`, ...old];
  if (outcome === 'good' || sourcesOf(certificate).isExempt) return old;
  return [`${labelOf(certificate)} names no CRL or OCSP responder, so it was not checked for revocation.`];
}

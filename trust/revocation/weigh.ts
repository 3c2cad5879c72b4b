// What the claims about one certificate amount to.
import type { ParsedCertificate } from '../x509/certificate.js';
import { moment } from '../x509/usable.js';
import { ALL_REASONS, type Claim, earliest, isCurrent, latest, type Revoked, SKEW_MS } from './claim.js';

/** A claim whose signer may speak for the certificate. */
export interface Accepted {
  claim: Claim;
  weaknesses: string[];
  /** What else shows that the signer may: certificates, and the claims about them. */
  certificates: ParsedCertificate[];
  grounds: Accepted[];
}

export interface Question {
  /** A revocation up to this time counts. Left out, any does. */
  revokedBy: Date | undefined;
  /** The data must be current at this time, or newer. */
  freshFor: Date;
  /** Data from after this time cannot exist yet. */
  clock: Date;
  /** Some reasons count only up to an earlier time. */
  excuses?: ((revoked: Revoked) => boolean) | undefined;
}

export interface Weighed {
  outcome: 'good' | 'revoked' | 'undecided';
  /** What decided it, newest first. */
  used: Accepted[];
  /** It may lie after the time in question. */
  revoked: Revoked | undefined;
  /** Why claims were set aside. `unknown` is an OCSP responder's own answer. */
  rejected: { source: Claim['source']; why: string }[];
}

/** Gives why the signer may not speak, as the end of a sentence; or nothing, for a claim of another issuer. */
export type Accept = (claim: Claim, at: Date) => Promise<Accepted | string | undefined>;

export const UNKNOWN = 'says that it does not know the certificate';

/** Why a claim does not show that the certificate was unrevoked, if it does not. */
function shortfall(claim: Claim, { notAfter }: ParsedCertificate, { freshFor, clock }: Question): string | undefined {
  const { thisUpdate, keepsSince, status } = claim;
  if (thisUpdate.getTime() > clock.getTime() + SKEW_MS) return `is dated in the future, ${moment(thisUpdate)}`;
  if (!isCurrent(claim, freshFor)) return `is of ${moment(thisUpdate)}, and was out of date on ${moment(freshFor)}`;
  // An issuer may drop an expired certificate from its records, and then calls a revoked one good.
  const isKept = thisUpdate <= notAfter || (keepsSince && keepsSince <= notAfter) || status !== 'good';
  return isKept ? undefined : 'was issued after the certificate expired, and does not say that it still covers it';
}

/** `claims` are newest first. Only the signatures that the outcome depends on are checked. */
export async function weigh(
  certificate: ParsedCertificate,
  claims: Claim[],
  question: Question,
  accept: Accept,
): Promise<Weighed> {
  const { revokedBy, freshFor, excuses } = question;
  const rejected: Weighed['rejected'] = [];
  const check = async (claim: Claim, at: Date, why = claim.flaw) => {
    const result = why ?? (await accept(claim, at));
    if (typeof result !== 'string') return result;
    rejected.push({ source: claim.source, why: result });
    return undefined;
  };

  const counts = (revoked: Revoked, { signedAt }: Claim) =>
    (!revokedBy || earliest(revoked.at, signedAt) <= revokedBy) && !excuses?.(revoked);

  let later: Revoked | undefined;
  let hold: { revoked: Revoked; accepted: Accepted } | undefined;
  for (const claim of claims) {
    const { status: revoked, thisUpdate, signedAt } = claim;
    if (typeof revoked !== 'object') continue;
    const accepted = (await check(claim, signedAt)) ?? (await check(claim, latest(signedAt, freshFor)));
    if (!accepted) continue;
    // A hold can be lifted, unless it is known to have lasted through the time in question.
    const mayBeLifted = revoked.reason === 'certificateHold' && (!revokedBy || thisUpdate < revokedBy);
    if (!counts(revoked, claim)) later ??= revoked;
    else if (mayBeLifted) hold ??= { revoked, accepted };
    else return { outcome: 'revoked', used: [accepted], revoked, rejected };
  }

  const used: Accepted[] = [];
  let reasons = 0;
  for (const claim of claims) {
    if (hold && claim.thisUpdate <= hold.accepted.claim.thisUpdate) break;
    if ((claim.reasons & ~reasons) === 0 || (typeof claim.status === 'object' && counts(claim.status, claim))) continue;
    const why = claim.flaw ?? shortfall(claim, certificate, question);
    const accepted = await check(claim, latest(claim.signedAt, freshFor), why);
    if (!accepted) continue;
    if (claim.status === 'unknown') {
      rejected.push({ source: claim.source, why: UNKNOWN });
      continue;
    }
    used.push(accepted);
    reasons |= claim.reasons;
    if (reasons === ALL_REASONS) return { outcome: 'good', used, revoked: later, rejected };
  }
  if (hold) return { outcome: 'revoked', used: [hold.accepted], revoked: hold.revoked, rejected };
  if (reasons) rejected.push({ source: 'crl', why: 'covers only some of the reasons for revocation' });
  return { outcome: 'undecided', used: [], revoked: later, rejected };
}

import type { z } from 'zod';
import type { Proof } from '../evidence/verification.js';
import { latestOf } from '../stored-file.js';
import type { Instant } from '../time.js';
import { problemsOf } from './rules.js';
import type { consentSummary, ConsentVerification } from './schemas.js';
import { type Consent, consentWorkflowId, stateAt } from './state.js';

const recordHashOf = ({ record }: Consent): string | null => record && (latestOf(record) ?? record).hash;

export function presentCommon(consent: Consent, now: Instant) {
  const { id, name, kind, locale, expiresAt, shown } = consent;
  return { id, name, state: stateAt(consent, now), kind, locale, expiresAt, shownHash: shown.hash };
}

export function presentConsent(consent: Consent, url: string | null, now: Instant): z.infer<typeof consentSummary> {
  const { signer, reference, metadata, timeZone, redirectUrl, cancelUrl, createdAt, viewedAt, answer, record } =
    consent;
  const asGiven = { signer, reference, metadata, timeZone, redirectUrl, cancelUrl, createdAt, viewedAt };
  return {
    ...presentCommon(consent, now),
    url,
    ...asGiven,
    answer: answer && { at: answer.at, ip: answer.ip, userAgent: answer.userAgent, reason: answer.reason },
    completedAt: record && consent.endedAt,
    recordHash: recordHashOf(consent),
    verificationCode: record && consent.verificationCode,
    protectedUntil: consent.protection?.until ?? null,
    problems: problemsOf(consent),
    workflowId: consentWorkflowId(consent.id),
  };
}

/** A decline never leads to `redirectUrl`, where it might be taken for a consent. */
export function onwardUrlOf({ id, answer, redirectUrl, cancelUrl }: Consent): string | null {
  const given = answer && (answer.submitted ? redirectUrl : cancelUrl);
  if (!given) return null;
  const url = new URL(given);
  // The caller's own query stays as it was spelt, since it may be signed.
  url.search += `${url.search ? '&' : ''}consentId=${id}`;
  return url.href;
}

export function verifyConsent(consent: Consent, organization: string, proof: Proof): ConsentVerification | null {
  const { name, signer, answer, timeZone, shown } = consent;
  const recordHash = 'hash' in proof ? proof.hash : recordHashOf(consent);
  if (!answer || !recordHash) return null;
  const match = 'hash' in proof ? 'consentRecord' : 'consentCode';
  const facts = { signer: signer.name, givenAt: answer.at, timeZone, shownHash: shown.hash, recordHash };
  return { match, organization, name, ...facts };
}

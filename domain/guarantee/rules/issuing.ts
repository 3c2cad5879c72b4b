/** From the request to the sealed guarantee. */
import { type Day, dayOf, plusDays } from '../../calendar.js';
import { invalid } from '../../errors.js';
import { type Json, setBack } from '../../lifecycle.js';
import { protect } from '../../protection.js';
import { type Instant, plusSeconds } from '../../time.js';
import { Change } from '../change.js';
import type { Actor, CommandOf, FirstIssue } from '../commands.js';
import { guaranteeLimits } from '../limits.js';
import type { Core, Guarantee, Issuing } from '../state.js';
import { makeAvailable } from './beneficiary.js';
import { setExpiry } from './ending.js';
import { assertAnswerable, assertOwn, assertRole, newRequest, sendAgain } from './requests.js';

export function checkTerms({ applicant, guarantor, timeZone }: Guarantee, terms: Partial<Core>, now: Instant): void {
  if (terms.expiryDate && terms.expiryDate < dayOf(now, timeZone)) {
    throw invalid([
      { path: 'expiryDate', message: `${terms.expiryDate} has passed in the guarantor's zone, ${timeZone}.` },
    ]);
  }
  if (terms.beneficiary && [applicant.uuid, guarantor.uuid].includes(terms.beneficiary.uuid)) {
    throw invalid([{ path: 'beneficiary', message: 'Must be someone other than the applicant and the guarantor.' }]);
  }
}

/** A day's grace, for a caller whose zone is ahead of the guarantor's. */
export function checkIssueDate({ timeZone }: Guarantee, date: Day, now: Instant): void {
  const latest = plusDays(dayOf(now, timeZone), 1);
  if (date > latest) throw invalid([{ path: 'date', message: `Must not be after tomorrow, ${latest}.` }]);
}

export function evidenceOfTerms({ beneficiary, nominalAmount, ...rest }: Partial<Core>): Record<string, Json> {
  return {
    ...rest,
    ...(beneficiary && { beneficiary: { uuid: beneficiary.uuid, name: beneficiary.name } }),
    ...(nominalAmount && { nominalAmount: { ...nominalAmount } }),
  };
}

export function open(command: CommandOf<'request'>, now: Instant): Change {
  const { id, applicant, guarantor, timeZone, customerId, applicantRef, terms, delivered, paper, by } = command;
  assertRole(by, command.issue ? 'guarantor' : 'applicant');
  const guarantee: Guarantee = {
    version: 1,
    revision: 0,
    id,
    organizationId: guarantor.uuid,
    createdAt: now,
    updatedAt: now,
    heardAt: { applicant: now, guarantor: now, beneficiary: now },
    applicant,
    guarantor,
    timeZone,
    customerId,
    applicantRef,
    terms,
    delivered,
    request: newRequest('applicant', command.issue !== null, paper, now),
    status: null,
    document: null,
    issuing: null,
    unsigned: null,
    issuedAt: null,
    expiresAt: null,
    endedAt: null,
    warnings: [],
    actions: [],
    amendments: [],
    link: null,
    outbox: [],
    bounce: null,
    verificationCode: command.verificationCode,
  };
  checkTerms(guarantee, terms, now);
  const change = new Change(guarantee, now, by);
  change.record('request', 'requested', { paper, ...evidenceOfTerms(terms) });
  if (command.issue) begin(change, command.issue, by, command.seed);
  return change;
}

export function resubmit(change: Change, { by, paper, terms, applicantRef, delivered }: CommandOf<'resubmit'>): void {
  const { guarantee, now } = change;
  assertOwn(guarantee, 'request', by);
  sendAgain(guarantee.request, paper, now);
  checkTerms(guarantee, terms, now);
  Object.assign(guarantee, { terms, applicantRef, delivered });
  change.record('request', 'resubmitted', { paper, ...evidenceOfTerms(terms) });
}

export function issue(change: Change, command: CommandOf<'issue'>): void {
  assertRole(command.by, 'guarantor');
  assertAnswerable(change.guarantee.request, command.submission, 'issued');
  checkTerms(change.guarantee, change.guarantee.terms, change.now);
  begin(change, command.issue, command.by, command.seed);
}

function begin(
  change: Change,
  { ref, date, paper, document, hasSignatories }: FirstIssue,
  by: Actor,
  seed: string,
): void {
  const { guarantee, now } = change;
  const { request, terms } = guarantee;
  checkIssueDate(guarantee, date, now);
  if (terms.expiryDate !== null && date > terms.expiryDate) {
    throw invalid([{ path: 'date', message: `Must not be after the expiry date, ${terms.expiryDate}.` }]);
  }
  const keyId = 'keyId' in by ? by.keyId : '';
  const step = hasSignatories ? 'start' : 'seal';
  guarantee.issuing = { step, seed, keyId, dossierId: null, statusBefore: request.status, setback: null };
  guarantee.document = document;
  guarantee.status = request.status = 'SIGNING';
  request.issuance = { ref, date, paper, at: now };
  change.record('request', 'signing', { paper, documentHash: document.hash });
}

/** A report on an attempt that was given up, or on a step that is done, changes nothing. */
const reportedOn = (
  { guarantee: { issuing } }: Change,
  seed: string,
  ...steps: Issuing['step'][]
): Issuing | undefined => (issuing?.seed === seed && steps.includes(issuing.step) ? issuing : undefined);

export function signatoriesInvited(change: Change, { seed, dossierId }: CommandOf<'signatoriesInvited'>): void {
  const issuing = reportedOn(change, seed, 'start');
  if (!issuing) return;
  Object.assign(issuing, { step: 'wait', dossierId, setback: null });
  change.record('request', 'signatoriesInvited', { dossierId }, ['guarantor']);
}

export function signatoriesDone(
  change: Change,
  { seed, dossierId, outcome, document }: CommandOf<'signatoriesDone'>,
): void {
  const { guarantee, now } = change;
  const issuing = reportedOn(change, seed, 'start', 'wait');
  if (!issuing) return;
  if (document) {
    Object.assign(issuing, { step: 'seal', dossierId, setback: null });
    guarantee.document = document;
    return change.record('request', 'signed', { dossierId }, ['guarantor']);
  }
  const remindAt = plusSeconds(now, guaranteeLimits.remindEverySeconds);
  Object.assign(guarantee.request, { status: issuing.statusBefore, issuance: null, remindAt, reminders: 0 });
  Object.assign(guarantee, { status: null, issuing: null, document: null, unsigned: { at: now, outcome, dossierId } });
  change.record('request', 'unsigned');
}

export function issuingFailed(change: Change, { seed, failure }: CommandOf<'issuingFailed'>): void {
  const issuing = reportedOn(change, seed, 'start', 'seal');
  if (issuing) issuing.setback = setBack(issuing.setback, failure, change.now);
}

export function sealed(change: Change, report: CommandOf<'sealed'>): void {
  const { seed, revision, certificate, protectedUntil } = report;
  const { guarantee, now } = change;
  const { document, request, terms } = guarantee;
  if (!reportedOn(change, seed, 'seal') || !document || !request.issuance) return;
  document.signed = revision;
  protect(guarantee, protectedUntil, now);
  guarantee.status = request.status = 'ISSUED';
  Object.assign(guarantee, { issuing: null, unsigned: null, issuedAt: now });
  setExpiry(change);
  if (guarantee.delivered) makeAvailable(change, seed);
  const { ref, date } = request.issuance;
  change.record('request', 'issued');
  change.record('guarantee', 'issued', {
    ref,
    date,
    documentHash: revision.hash,
    certificate,
    ...evidenceOfTerms(terms),
  });
}

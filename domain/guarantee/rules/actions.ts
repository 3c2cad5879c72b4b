/** Amendments, releases, claims and the close. */
import { type Day, dayOf, plusBusinessDays, plusDays } from '../../calendar.js';
import { invalid, Refusal } from '../../errors.js';
import type { Json } from '../../lifecycle.js';
import type { Money } from '../../money.js';
import { isOriginator } from '../audience.js';
import { remaining } from '../balance.js';
import type { Change } from '../change.js';
import type { CommandOf, Decided } from '../commands.js';
import { guaranteeLimits } from '../limits.js';
import type { Action, Ask, Core, Role } from '../state.js';
import { reassign } from './beneficiary.js';
import { checkGrant, checkRequest, extendedBy, takenBy } from './checks.js';
import { end, setExpiry, warningsFor } from './ending.js';
import { checkIssueDate, evidenceOfTerms } from './issuing.js';
import { actionNamed, assertAnswerable, assertOwn, assertRole, newRequest, sendAgain } from './requests.js';

export const ASKERS: Record<Ask['kind'], Role[]> = {
  amendment: ['applicant', 'beneficiary'],
  release: ['applicant', 'beneficiary'],
  claim: ['beneficiary'],
  close: [],
};

function evidenceOf({ ask, paper, originator, presentedOn }: Action): Record<string, Json> {
  if (ask.kind === 'amendment') return { paper, originator, ...evidenceOfTerms(ask.changes) };
  const amount = ask.kind === 'close' || ask.amount === null ? null : { ...ask.amount };
  return { paper, originator, amount, ...(ask.kind === 'claim' && { extendTo: ask.extendTo, presentedOn }) };
}

/** URDG 758: five business days to examine (articles 20 and 24), and 30 days' suspension on extend-or-pay (23). */
function startClocks(change: Change, action: Action): void {
  const { guarantee } = change;
  Object.assign(action, { examineBy: null, suspendUntil: null, warnings: [] });
  if (action.ask.kind !== 'claim' || !guarantee.terms.underUrdg) return;
  action.examineBy = plusBusinessDays(action.presentedOn, guaranteeLimits.examinationBusinessDays);
  action.warnings = warningsFor(change, 'examination', action.examineBy, [2, 1, 0]);
  if (action.ask.extendTo === null) return;
  action.suspendUntil = plusDays(action.presentedOn, guaranteeLimits.suspensionDays);
  action.warnings.push(...warningsFor(change, 'extendOrPay', action.suspendUntil, [7, 1, 0]));
}

function checkSinceIssue({ guarantee }: Change, path: string, day: Day): void {
  const first = guarantee.request.issuance?.date ?? day;
  if (day < first) throw invalid([{ path, message: `Must not be before the guarantee's date of issue, ${first}.` }]);
}

function presentation(change: Change, given?: Day): Pick<Action, 'beneficiaryId' | 'sentOn' | 'presentedOn'> {
  const { terms, revision, timeZone } = change.guarantee;
  const today = dayOf(change.now, timeZone);
  if (given) checkSinceIssue(change, 'presentedOn', given);
  if (given && given > today) throw invalid([{ path: 'presentedOn', message: `Must not be after today, ${today}.` }]);
  return {
    beneficiaryId: terms.beneficiary.uuid,
    sentOn: { revision, nominalAmount: terms.nominalAmount },
    presentedOn: given ?? today,
  };
}

export function ask(change: Change, command: CommandOf<'ask'>): void {
  const { guarantee, now } = change;
  const { by, actionId, paper, originator, issue, presentedOn } = command;
  const direct =
    issue !== null || presentedOn !== undefined || (by.role === 'guarantor' && command.ask.kind === 'claim');
  assertRole(by, ...(direct ? (['guarantor'] as const) : ASKERS[command.ask.kind]));
  if (issue && command.ask.kind === 'claim' && command.ask.extendTo !== null) {
    const message = 'With a ref the claim is paid at once. For an extend-or-pay, send lodge: true in its place.';
    throw invalid([{ path: 'extendTo', message }]);
  }
  const action: Action = {
    ...newRequest(direct ? originator : by.role, direct, paper, now),
    ...presentation(change, presentedOn),
    id: actionId,
    ask: command.ask,
    extended: false,
    settled: null,
    examineBy: null,
    suspendUntil: null,
    warnings: [],
  };
  checkRequest(guarantee, action, now);
  const theirs = guarantee.actions.filter((other) =>
    other.direct ? by.role === 'guarantor' : isOriginator(guarantee, other, by.role),
  );
  if (theirs.length >= guaranteeLimits.actions && action.ask.kind !== 'close') {
    throw new Refusal('too_many', `A party makes at most ${guaranteeLimits.actions} requests on one guarantee.`);
  }
  guarantee.actions.push(action);
  if (issue) return settle(change, action, issue, command.seed);
  startClocks(change, action);
  change.record(action, 'requested', evidenceOf(action));
}

export function askAgain(change: Change, command: CommandOf<'askAgain'>): void {
  const { guarantee, now } = change;
  const action = actionNamed(guarantee, command.actionId, command.by.role);
  assertOwn(guarantee, action, command.by);
  sendAgain(action, command.paper, now);
  // It is a new presentation, and its sender's own: it must be in time, and its clocks start again.
  Object.assign(action, presentation(change), { ask: command.ask, direct: false });
  checkRequest(guarantee, action, now);
  startClocks(change, action);
  change.record(action, 'resubmitted', evidenceOf(action));
}

export function grant(change: Change, command: CommandOf<'grant'>): void {
  const { by, actionId, submission, issue, seed, amount } = command;
  assertRole(by, 'guarantor');
  const action = actionNamed(change.guarantee, actionId, by.role);
  assertAnswerable(action, submission, 'issued');
  settle(change, action, issue, seed, amount);
}

function settle(change: Change, action: Action, issue: Decided, seed: string, amount?: Money): void {
  const { guarantee, now } = change;
  const { ask: asked } = action;
  const taken = takenBy(guarantee, action, amount);
  checkGrant(guarantee, action, taken, now);
  checkIssueDate(guarantee, issue.date, now);
  checkSinceIssue(change, 'date', issue.date);
  action.settled = taken;
  action.beneficiaryId = guarantee.terms.beneficiary.uuid;
  action.status = 'ISSUED';
  action.issuance = { ...issue, at: now };
  const { ref, date, paper: issuancePaper } = issue;
  change.record(action, 'issued', {
    ...evidenceOf(action),
    ...(action.settled && { amount: { ...action.settled } }),
    ref,
    date,
    issuancePaper,
  });

  if (asked.kind === 'amendment') amend(change, action, asked.changes, seed);
  if (asked.kind === 'close') end(change, 'CLOSED');
  else if (remaining(guarantee) === 0n) end(change, asked.kind === 'claim' ? 'CLOSED' : 'RELEASED');
}

function amend(change: Change, action: Action, { beneficiary, ...changes }: Partial<Core>, seed: string): void {
  const { guarantee } = change;
  // The extension that a claim offered in place of payment withdraws it (URDG 758, article 23).
  for (const claim of extendedBy(guarantee, changes)) {
    claim.status = 'WITHDRAWN';
    claim.extended = true;
    change.record(claim, 'extended', { amendmentId: action.id });
  }
  Object.assign(guarantee.terms, changes);
  guarantee.amendments.push(action.id);
  Object.assign(guarantee, { status: 'ISSUED', endedAt: null });
  setExpiry(change);
  if (beneficiary) reassign(change, beneficiary, seed);
}

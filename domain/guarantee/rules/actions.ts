/** Amendments, releases, claims and the close. */
import { dayOf, plusBusinessDays, plusDays } from '../../calendar.js';
import { Refusal } from '../../errors.js';
import type { Json } from '../../lifecycle.js';
import { isOriginator } from '../audience.js';
import { inCurrency, remaining } from '../balance.js';
import type { Change } from '../change.js';
import type { CommandOf, Decided } from '../commands.js';
import { guaranteeLimits } from '../limits.js';
import type { Action, Ask, Core, Role } from '../state.js';
import { reassign } from './beneficiary.js';
import { checkGrant, checkRequest, extendedBy } from './checks.js';
import { end, setExpiry, warningsFor } from './ending.js';
import { evidenceOfTerms } from './issuing.js';
import { actionNamed, assertAnswerable, assertOwn, assertRole, newRequest, sendAgain } from './requests.js';

export const ASKERS: Record<Ask['kind'], Role[]> = {
  amendment: ['applicant', 'beneficiary'],
  release: ['applicant', 'beneficiary'],
  claim: ['beneficiary'],
  close: [],
};

function evidenceOf({ ask, paper, originator }: Action): Record<string, Json> {
  if (ask.kind === 'amendment') return { paper, originator, ...evidenceOfTerms(ask.changes) };
  const amount = ask.kind === 'close' || ask.amount === null ? null : { ...ask.amount };
  return { paper, originator, amount, ...(ask.kind === 'claim' && { extendTo: ask.extendTo }) };
}

/** URDG 758: five business days to examine (articles 20 and 24), and 30 days' suspension on extend-or-pay (23). */
function startClocks(change: Change, action: Action): void {
  const { guarantee, now } = change;
  Object.assign(action, { examineBy: null, suspendUntil: null, warnings: [] });
  if (action.ask.kind !== 'claim' || !guarantee.terms.underUrdg) return;
  const presented = dayOf(now, guarantee.timeZone);
  action.examineBy = plusBusinessDays(presented, guaranteeLimits.examinationBusinessDays);
  action.warnings = warningsFor(change, 'examination', action.examineBy, [2, 1, 0]);
  if (action.ask.extendTo === null) return;
  action.suspendUntil = plusDays(presented, guaranteeLimits.suspensionDays);
  action.warnings.push(...warningsFor(change, 'extendOrPay', action.suspendUntil, [7, 1, 0]));
}

export function ask(change: Change, command: CommandOf<'ask'>): void {
  const { guarantee, now } = change;
  const { by, actionId, paper, originator, issue } = command;
  assertRole(by, ...(issue ? (['guarantor'] as const) : ASKERS[command.ask.kind]));
  const action: Action = {
    ...newRequest(issue ? originator : by.role, issue !== null, paper, now),
    id: actionId,
    ask: command.ask,
    beneficiaryId: guarantee.terms.beneficiary.uuid,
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
  action.ask = command.ask;
  // It is a new presentation: it must be in time, and its clocks start again.
  checkRequest(guarantee, action, now);
  startClocks(change, action);
  change.record(action, 'resubmitted', evidenceOf(action));
}

export function grant(change: Change, { by, actionId, submission, issue, seed }: CommandOf<'grant'>): void {
  assertRole(by, 'guarantor');
  const action = actionNamed(change.guarantee, actionId, by.role);
  assertAnswerable(action, submission, 'issued');
  settle(change, action, issue, seed);
}

function settle(change: Change, action: Action, issue: Decided, seed: string): void {
  const { guarantee, now } = change;
  const { ask: asked } = action;
  checkGrant(guarantee, action, now);
  if (asked.kind === 'claim' || asked.kind === 'release')
    action.settled = asked.amount ?? inCurrency(guarantee, remaining(guarantee));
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
    change.record(claim, 'extended', { amendmentId: action.id });
  }
  Object.assign(guarantee.terms, changes);
  guarantee.amendments.push(action.id);
  Object.assign(guarantee, { status: 'ISSUED', endedAt: null });
  setExpiry(change);
  if (beneficiary) reassign(change, beneficiary, seed);
}

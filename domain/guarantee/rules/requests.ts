/** What every request goes through, whether for the guarantee or after its issue. */
import { notFound, Refusal } from '../../errors.js';
import { type Instant, plusSeconds } from '../../time.js';
import { isOriginator, seesAction, seesRequest } from '../audience.js';
import type { Change } from '../change.js';
import type { Actor, CommandOf } from '../commands.js';
import { guaranteeLimits } from '../limits.js';
import { type Action, type Guarantee, isOpen, type Request, type Role } from '../state.js';

export const wrongStatus = (what: string, status: string | null, rule: string): Refusal =>
  new Refusal('wrong_state', `The ${what} is ${status ?? 'not issued'}. ${rule}`);

export function assertRole({ role }: Actor, ...allowed: Role[]): void {
  if (!allowed.includes(role)) throw new Refusal('forbidden', `That is for the ${allowed.join(' or the ')} to do.`);
}

function sent(paper: string, now: Instant): Pick<Request, 'paper' | 'sentAt' | 'remindAt' | 'reminders'> {
  return { paper, sentAt: now, remindAt: plusSeconds(now, guaranteeLimits.remindEverySeconds), reminders: 0 };
}

export function newRequest(originator: Role, direct: boolean, paper: string, now: Instant): Request {
  return {
    status: 'REQUESTED',
    originator,
    direct,
    submission: 1,
    returned: null,
    issuance: null,
    ...sent(paper, now),
  };
}

export function actionNamed(guarantee: Guarantee, actionId: string, role: Role): Action {
  const action = guarantee.actions.find(({ id }) => id === actionId);
  if (!action || !seesAction(guarantee, action, role)) throw notFound('request');
  return action;
}

function named(
  guarantee: Guarantee,
  actionId: string | null,
  role: Role,
): { request: Request; about: Action | 'request' } {
  if (actionId !== null) {
    const action = actionNamed(guarantee, actionId, role);
    return { request: action, about: action };
  }
  if (!seesRequest(guarantee, role)) throw notFound('request');
  return { request: guarantee.request, about: 'request' };
}

export function assertOwn(guarantee: Guarantee, about: Action | 'request', { role }: Actor): void {
  const isOwn =
    about === 'request'
      ? role === (guarantee.request.direct ? 'guarantor' : 'applicant')
      : isOriginator(guarantee, about, role);
  if (!isOwn) throw new Refusal('forbidden', 'That is for whoever made the request to do.');
}

function assertOpen(request: Request, rule: string): void {
  if (!isOpen(request)) throw wrongStatus('request', request.status, rule);
}

/** An answer holds only for the text that it was given to. */
export function assertAnswerable(request: Request, submission: number, verb: 'issued' | 'returned'): void {
  assertOpen(request, `Only one that waits for an answer can be ${verb}.`);
  if (submission === request.submission) return;
  throw new Refusal(
    'request_changed',
    `This answers submission ${submission}, and the request is at ${request.submission}. Read it again.`,
  );
}

export function sendAgain(request: Request, paper: string, now: Instant): void {
  if (request.status !== 'RETURNED')
    throw wrongStatus('request', request.status, 'Only a returned one can be resubmitted.');
  Object.assign(request, sent(paper, now), { status: 'RESUBMITTED', submission: request.submission + 1 });
}

export function giveBack(change: Change, { by, actionId, submission, reason, paper }: CommandOf<'return'>): void {
  assertRole(by, 'guarantor');
  const { request, about } = named(change.guarantee, actionId, by.role);
  assertAnswerable(request, submission, 'returned');
  if (about === 'request' && request.direct)
    throw wrongStatus('request', 'your own', 'Issue it again, or withdraw it.');
  request.status = 'RETURNED';
  request.returned = { at: change.now, paper };
  change.record(about, 'returned', { reason });
}

export function withdraw(change: Change, { by, actionId }: CommandOf<'withdraw'>): void {
  const { request, about } = named(change.guarantee, actionId, by.role);
  assertOwn(change.guarantee, about, by);
  if (request.status === 'WITHDRAWN') return;
  if (request.status !== 'RETURNED') assertOpen(request, 'It can no longer be withdrawn.');
  if (change.guarantee.endedAt !== null && !isOpen(request))
    throw wrongStatus('guarantee', change.guarantee.status, 'It has ended.');
  request.status = 'WITHDRAWN';
  change.record(about, 'withdrawn');
}

export const unanswered = (guarantee: Guarantee): (Action | Request)[] =>
  [guarantee.request, ...guarantee.actions].filter(isOpen);

export function remind(change: Change): void {
  for (const request of unanswered(change.guarantee)) {
    if (request.remindAt === null || request.remindAt > change.now) continue;
    request.reminders += 1;
    const isLast = request.reminders === guaranteeLimits.reminders;
    request.remindAt = isLast ? null : plusSeconds(change.now, guaranteeLimits.remindEverySeconds);
    change.record('ask' in request ? request : 'request', 'reminded', { reminder: request.reminders }, ['guarantor']);
  }
}

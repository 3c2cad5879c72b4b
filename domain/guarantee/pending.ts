import { type Deadline, isDue, type Pending, type Setback, soonest } from '../lifecycle.js';
import type { Instant } from '../time.js';
import { openClaims } from './balance.js';
import { unanswered } from './rules/requests.js';
import type { Guarantee } from './state.js';

export type Work =
  { kind: 'invite' | 'seal'; seed: string } | { kind: 'email'; messageIds: string[] } | { kind: 'renew' | 'tick' };

/** It has not ended, or a claim that was made in time is still to be answered. */
export const isAlive = (guarantee: Guarantee): boolean =>
  guarantee.request.status !== 'WITHDRAWN' && (guarantee.endedAt === null || openClaims(guarantee).length > 0);

export function pending(guarantee: Guarantee, now: Instant): Pending<Work> {
  const { issuing, outbox, protection } = guarantee;
  const deadlines = businessDeadlines(guarantee);
  const work: Work[] = deadlines.some(({ at }) => at <= now) ? [{ kind: 'tick' }] : [];
  if (issuing && issuing.step !== 'wait' && isDue(issuing.setback, now)) {
    work.push({ kind: issuing.step === 'start' ? 'invite' : 'seal', seed: issuing.seed });
  }
  if (protection && protection.renewAt <= now) work.push({ kind: 'renew' });
  const messageIds = outbox.filter(({ setback }) => isDue(setback, now)).map(({ id }) => id);
  if (messageIds.length > 0) work.push({ kind: 'email', messageIds });

  const setbacks = [issuing, ...outbox].flatMap((held): Setback[] => (held?.setback ? [held.setback] : []));
  const retries = setbacks.map(({ retryAt }) => ({ at: retryAt, reason: 'Try again' }));
  return {
    work,
    deadline: soonest([...deadlines, ...retries].filter(({ at }) => at > now)),
    waits: isAlive(guarantee),
  };
}

function businessDeadlines(guarantee: Guarantee): Deadline[] {
  const { status, expiresAt, warnings } = guarantee;
  return [
    ...(status === 'ISSUED' && expiresAt !== null ? [{ at: expiresAt, reason: 'The guarantee expires' }] : []),
    ...warnings.map(({ at, daysLeft }) => ({ at, reason: `Warn ${daysLeft} days before expiry` })),
    ...openClaims(guarantee).flatMap((claim) =>
      claim.warnings.map(({ at }) => ({ at, reason: "Warn of a claim's deadline" })),
    ),
    ...unanswered(guarantee).flatMap(({ remindAt }) =>
      remindAt === null ? [] : [{ at: remindAt, reason: 'Remind the guarantor' }],
    ),
  ];
}

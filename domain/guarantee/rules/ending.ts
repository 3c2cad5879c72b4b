/** Expiry, the warnings before it, and the end. */
import { type Day, endOf, plusDays } from '../../calendar.js';
import type { Change } from '../change.js';
import { guaranteeLimits } from '../limits.js';
import { isOpen, type Warning } from '../state.js';

/** Those that are still ahead, for a deadline at the end of `day`. */
export function warningsFor(
  { guarantee, now }: Change,
  about: Warning['about'],
  day: Day,
  before: readonly number[],
): Warning[] {
  const all = before.map((daysLeft) => ({ about, daysLeft, at: endOf(plusDays(day, -daysLeft), guarantee.timeZone) }));
  return all.filter(({ at }) => at > now);
}

export function setExpiry(change: Change): void {
  const { guarantee } = change;
  const { expiryDate } = guarantee.terms;
  guarantee.expiresAt = expiryDate && endOf(expiryDate, guarantee.timeZone);
  guarantee.warnings = expiryDate ? warningsFor(change, 'expiry', expiryDate, guaranteeLimits.expiryWarningDays) : [];
}

export function end(change: Change, status: 'EXPIRED' | 'RELEASED' | 'CLOSED'): void {
  const { guarantee, now } = change;
  Object.assign(guarantee, { status, endedAt: now, warnings: [] });
  change.record('guarantee', status.toLowerCase());
  // A claim that was made in time outlives the expiry.
  for (const action of guarantee.actions.filter(
    (open) => isOpen(open) && !(status === 'EXPIRED' && open.ask.kind === 'claim'),
  )) {
    action.status = 'WITHDRAWN';
    change.record(action, 'lapsed');
  }
}

export function expire(change: Change): void {
  const { status, expiresAt } = change.guarantee;
  if (status === 'ISSUED' && expiresAt !== null && expiresAt <= change.now) end(change, 'EXPIRED');
}

/** Takes the warnings that are due off the list. Of several about one thing, as after an outage, the last is given. */
function takeDue(holder: { warnings: Warning[] }, { now }: Change): Warning[] {
  const due = holder.warnings.filter(({ at }) => at <= now);
  holder.warnings = holder.warnings.filter(({ at }) => at > now);
  return [...new Map(due.map((warning) => [warning.about, warning])).values()];
}

/** It only warns. Paying and rejecting are the guarantor's. */
export function warn(change: Change): void {
  const { guarantee } = change;
  for (const { daysLeft } of takeDue(guarantee, change)) {
    change.record('guarantee', 'expiring', { daysLeft, expiryDate: guarantee.terms.expiryDate });
  }
  for (const claim of guarantee.actions.filter(isOpen)) {
    for (const { about, daysLeft } of takeDue(claim, change)) {
      const [what, deadline] =
        about === 'examination' ? ['examinationDue', claim.examineBy] : ['suspensionEnding', claim.suspendUntil];
      change.record(claim, what, { daysLeft, deadline }, ['guarantor']);
    }
  }
}

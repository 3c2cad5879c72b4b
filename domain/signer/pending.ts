import { type Deadline, type Pending, soonest } from '../lifecycle.js';
import type { Instant } from '../time.js';
import type { Chore, Identification } from './state.js';

export type Work = { kind: Chore; submission: number } | { kind: 'email'; messageIds: string[] } | { kind: 'tick' };

export function pending(identification: Identification, now: Instant): Pending<Work> {
  const { expiresAt, outbox, chores, submissions } = identification;
  const work: Work[] = [];
  const deadlines: Deadline[] = [];
  function plan(at: Instant, reason: string, due: Work): void {
    if (at <= now) work.push(due);
    else deadlines.push({ at, reason });
  }
  if (expiresAt !== null) plan(expiresAt, 'The identification expires', { kind: 'tick' });
  for (const kind of ['refer', 'tell', 'deleteImages'] as const) {
    const chore = chores[kind];
    if (!chore) continue;
    const reason = chore.setback ? 'Try again' : 'Delete the images';
    plan(chore.setback?.retryAt ?? chore.at, reason, { kind, submission: submissions.length });
  }
  for (const { id, setback } of outbox) plan(setback?.retryAt ?? now, 'Try again', { kind: 'email', messageIds: [id] });
  return { work, deadline: soonest(deadlines) };
}

import { type Deadline, isDue, type Pending, type Setback, soonest } from '../lifecycle.js';
import type { Instant } from '../time.js';
import { canExpire } from './rules/closing.js';
import type { Dossier } from './state.js';
import { awaitedInvites } from './turn.js';

export interface SignWork {
  kind: 'sign';
  round: number;
  inviteeId: string;
  name: string;
}

export interface MailWork {
  kind: 'mail';
  messageIds: string[];
}

export type Work = SignWork | MailWork | { kind: 'tick' };

export function pending(dossier: Dossier, now: Instant): Pending<Work> {
  const work: Work[] = [];
  const deadlines = businessDeadlines(dossier);
  if (deadlines.some(({ at }) => at <= now)) work.push({ kind: 'tick' });

  const [signing] = dossier.signings;
  if (signing && isDue(signing.setback, now)) {
    work.push({ kind: 'sign', round: signing.round, inviteeId: signing.inviteeId, name: signing.name });
  }
  const messageIds = dossier.outbox.filter(({ setback }) => isDue(setback, now)).map(({ id }) => id);
  if (messageIds.length > 0) work.push({ kind: 'mail', messageIds });

  const retries = [
    ...retry(signing?.setback, 'Try the signature again'),
    ...dossier.outbox.flatMap(({ setback }) => retry(setback, 'Try the mail again')),
  ];
  return { work, deadline: soonest([...deadlines, ...retries].filter(({ at }) => at > now)) };
}

const retry = (setback: Setback | null | undefined, reason: string): Deadline[] =>
  setback ? [{ at: setback.retryAt, reason }] : [];

function businessDeadlines(dossier: Dossier): Deadline[] {
  const deadlines: Deadline[] = canExpire(dossier) ? [{ at: dossier.expiresAt, reason: 'The dossier expires' }] : [];
  for (const { expiresAt, remindAt } of awaitedInvites(dossier)) {
    if (expiresAt !== null) deadlines.push({ at: expiresAt, reason: 'An invite expires' });
    if (remindAt !== null) deadlines.push({ at: remindAt, reason: 'A reminder is due' });
  }
  return deadlines;
}

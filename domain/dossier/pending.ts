import { type Deadline, isDue, type Pending, type Setback, soonest } from '../lifecycle.js';
import { nextStamp } from '../stamp/queue.js';
import type { Instant } from '../time.js';
import { renewAtOf } from './files.js';
import { isLookingUp } from './identification.js';
import { canExpire } from './rules/closing.js';
import { type Channel, channels, type Dossier, isClosed } from './state.js';
import { awaitedInvites, nextSignings, queuedAuthorizations, remindedInvites } from './turn.js';

export interface SignWork {
  kind: 'sign';
  round: number;
  inviteeId: string;
  name: string;
}

export interface SendWork {
  kind: Channel;
  messageIds: string[];
}

/** `id` is that of the stamp, or of the approval. */
export interface StepWork {
  kind: 'stamp' | 'approval';
  id: string;
  name: string;
}

export type Work = SignWork | SendWork | StepWork | { kind: 'lookUp' | 'report' | 'renew' | 'parent' | 'tick' };

export function pending(dossier: Dossier, now: Instant): Pending<Work> {
  const work: Work[] = [];
  const deadlines = businessDeadlines(dossier);
  if (deadlines.some(({ at }) => at <= now)) work.push({ kind: 'tick' });

  const signings = nextSignings(dossier);
  const signing = signings.find(({ setback }) => isDue(setback, now));
  if (signing) {
    work.push({ kind: 'sign', round: signing.round, inviteeId: signing.inviteeId, name: signing.name });
  }
  const stamp = nextStamp(dossier);
  if (stamp && isDue(stamp.setback, now)) work.push({ kind: 'stamp', id: stamp.id, name: stamp.name });
  const approvals = dossier.signings.flatMap(({ approval, name, setback }) =>
    approval ? { id: approval.id, name, setback } : [],
  );
  // The one that has waited longest, so that a question which always fails holds up no other.
  const [asked] = approvals.filter(({ setback }) => isDue(setback, now)).toSorted((a, b) => dueSince(a) - dueSince(b));
  if (asked) work.push({ kind: 'approval', id: asked.id, name: asked.name });
  if (isLookingUp(dossier)) work.push({ kind: 'lookUp' });
  if (dossier.reportDue && isDue(dossier.reportDue.setback, now)) work.push({ kind: 'report' });
  const renewAt = renewAtOf(dossier);
  if (renewAt !== null && renewAt <= now) work.push({ kind: 'renew' });
  const { parent } = dossier;
  if (parent && !parent.told && isClosed(dossier) && isDue(parent.setback, now)) work.push({ kind: 'parent' });

  // The signed copy goes out with the report.
  const ready = dossier.outbox.filter(
    ({ topic, setback }) => isDue(setback, now) && !(topic.kind === 'completed' && dossier.reportDue),
  );
  for (const kind of channels) {
    const messageIds = ready.filter(({ channel }) => channel === kind).map(({ id }) => id);
    if (messageIds.length > 0) work.push({ kind, messageIds });
  }

  const retries = [
    ...signings.flatMap(({ setback }) => retry(setback, 'Try the signature again')),
    ...retry(stamp?.setback, 'Try the stamp again'),
    ...approvals.flatMap(({ setback }) => retry(setback, 'Ask for the approval again')),
    ...dossier.outbox.flatMap(({ setback }) => retry(setback, 'Try a message again')),
    ...retry(dossier.reportDue?.setback, 'Try the audit report again'),
    ...retry(parent?.setback, 'Tell the guarantee again'),
  ];
  return { work, deadline: soonest([...deadlines, ...retries].filter(({ at }) => at > now)) };
}

const dueSince = ({ setback }: { setback: Setback | null }): number => (setback ? Date.parse(setback.retryAt) : 0);

const retry = (setback: Setback | null | undefined, reason: string): Deadline[] =>
  setback ? [{ at: setback.retryAt, reason }] : [];

function businessDeadlines(dossier: Dossier): Deadline[] {
  const deadlines: Deadline[] = canExpire(dossier) ? [{ at: dossier.expiresAt, reason: 'The dossier expires' }] : [];
  for (const { expiresAt } of awaitedInvites(dossier)) {
    if (expiresAt !== null) deadlines.push({ at: expiresAt, reason: 'An invite expires' });
  }
  for (const { remindAt } of remindedInvites(dossier)) {
    if (remindAt !== null) deadlines.push({ at: remindAt, reason: 'A reminder is due' });
  }
  for (const { authorization } of queuedAuthorizations(dossier)) {
    deadlines.push({ at: authorization.expiresAt, reason: 'A PIN and code lapse' });
  }
  return deadlines;
}

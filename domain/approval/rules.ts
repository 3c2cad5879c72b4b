/** The organization's say on a consent that waits for it. */
import type { Change } from '../dossier/change.js';
import type { CommandOf } from '../dossier/commands.js';
import { takeEffect } from '../dossier/rules/answers.js';
import { dropUnwantedConsents, withdraw } from '../dossier/rules/waiting.js';
import { setBack } from '../lifecycle.js';

export function judged(change: Change, { approvalId, verdict }: CommandOf<'judged'>): void {
  const { dossier, now } = change;
  const waiting = dossier.signings.find(({ approval }) => approval?.id === approvalId);
  if (!waiting) return;
  const { decision, reason } = verdict;
  const invitee = withdraw(change, waiting);
  if (decision === 'deny') {
    invitee.denial = { reason, at: now };
    return change.recordFor(invitee, 'invitee.denied', { approvalId, reason });
  }
  change.recordFor(invitee, decision === 'allow' ? 'invitee.allowed' : 'invitee.approvalWaived', {
    approvalId,
    reason,
  });
  const { approval: _settled, ...signing } = waiting;
  // To the back of the queue: the signature at its head may be in the making.
  dossier.signings.push({ ...signing, setback: null });
  if (signing.authorization) return;
  takeEffect(change, waiting);
  dropUnwantedConsents(change);
}

export function approvalFailed({ dossier, now }: Change, { approvalId, failure }: CommandOf<'approvalFailed'>): void {
  const waiting = dossier.signings.find(({ approval }) => approval?.id === approvalId);
  if (waiting) waiting.setback = setBack(waiting.setback, failure, now);
}

/** What an invitee does through their link. */
import { Refusal } from '../../errors.js';
import type { Json } from '../../lifecycle.js';
import type { Change } from '../change.js';
import type { CommandOf, SignerCommand } from '../commands.js';
import { linkStatus, refusalFor } from '../link.js';
import type { Answer, Invitee } from '../state.js';
import { allApproved, hasApproved, inviteeOf } from '../turn.js';
import { close, completeIfSigned } from './closing.js';
import { releaseInvites } from './invites.js';

const evidenceOf = ({ inviteId, ip, userAgent }: SignerCommand): Record<string, Json> => ({ inviteId, ip, userAgent });

/** Gives the invitee who may now answer in this way, or null when they already have. */
function answering({ dossier, now }: Change, inviteId: string, state: Answer['state']): Invitee | null {
  const invite = dossier.invites.find(({ id }) => id === inviteId);
  if (!invite || invite.state === 'revoked' || invite.state === 'expired') {
    throw refusalFor(linkStatus(dossier, inviteId, now), dossier);
  }
  const invitee = inviteeOf(dossier, invite);
  if (invitee.answer?.state === state) return null;
  if (invitee.answer) {
    throw new Refusal('already_answered', `You have already ${invitee.answer.state} this, and that cannot be changed.`);
  }
  const status = linkStatus(dossier, inviteId, now);
  if (status !== 'open') throw refusalFor(status, dossier);
  return invitee;
}

export function view(change: Change, command: CommandOf<'view'>): void {
  const { dossier, now } = change;
  const invite = dossier.invites.find(({ id }) => id === command.inviteId);
  if (!invite || linkStatus(dossier, invite.id, now) !== 'open') return;
  const invitee = inviteeOf(dossier, invite);
  if (invitee.viewedAt !== null) return;
  invitee.viewedAt = now;
  change.recordFor(invitee, 'invitee.viewed', evidenceOf(command));
}

export function approve(change: Change, command: CommandOf<'approve'>): void {
  const { dossier, now } = change;
  const invitee = answering(change, command.inviteId, 'approved');
  if (!invitee) return;
  const { id: inviteeId, name, locale, readOnly } = invitee;
  const { values } = command;
  invitee.answer = { state: 'approved', at: now, comment: null, values };
  if (!readOnly) {
    dossier.signings.push({ round: dossier.round.number, inviteeId, name, locale, at: now, values, setback: null });
  }
  const files = dossier.round.files.map(({ id, hash }) => ({ id, hash }));
  change.recordFor(invitee, 'invitee.approved', { ...evidenceOf(command), consent: true, readOnly, values, files });
  if (!allApproved(dossier)) {
    const done = dossier.invitees.filter(hasApproved).length;
    change.tellOwners({ kind: 'approved', by: name, readOnly, done, total: dossier.invitees.length });
  }
  releaseInvites(change);
  completeIfSigned(change);
}

export function turnDown(change: Change, command: CommandOf<'decline' | 'return'>): void {
  const { dossier, now } = change;
  const state = command.type === 'decline' ? 'declined' : 'returned';
  const invitee = answering(change, command.inviteId, state);
  if (!invitee) return;
  const { reason } = command;
  invitee.answer = { state, at: now, comment: reason, values: null };
  change.recordFor(invitee, `invitee.${state}`, { ...evidenceOf(command), reason });
  change.tellOwners({ kind: state, by: invitee.name, reason });
  if (state === 'declined') {
    close(change, state, { inviteeId: invitee.id, reason });
  } else {
    dossier.state = state;
    change.record('dossier.returned', { inviteeId: invitee.id, reason });
  }
}

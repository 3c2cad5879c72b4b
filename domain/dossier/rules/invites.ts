import { invalid, notFound, Refusal } from '../../errors.js';
import { limits } from '../../limits.js';
import { earlier, plusSeconds } from '../../time.js';
import type { Change } from '../change.js';
import type { CommandOf } from '../commands.js';
import { addressOf, type Dossier, type InviteTerms } from '../state.js';
import { awaitedInvites, inviteeOf, invitesOf, isKept, isNeeded, remindedInvites, whoseTurn } from '../turn.js';
import { wrongState } from './wrong-state.js';

export function invite(change: Change, { invites, keyId }: CommandOf<'invite'>): void {
  const { dossier } = change;
  if (dossier.state === 'returned') throw wrongState(dossier, 'Resubmit it, which invites everyone again.');
  if (dossier.closedAt !== null) throw wrongState(dossier, 'Nobody can be invited to it any more.');
  if (dossier.preparation?.done === false) {
    throw new Refusal('not_prepared', 'Its fields have not been placed yet. Finish at its prepareUrl first.');
  }
  if (dossier.state === 'draft') {
    dossier.state = 'pending';
    change.record('dossier.pending', { keyId });
  }
  addInvites(change, invites, keyId);
}

function checkInvite(dossier: Dossier, { inviteeId, channel }: InviteTerms, index: number): void {
  const invitee = dossier.invitees.find(({ id }) => id === inviteeId);
  if (!invitee) {
    throw invalid([{ path: `[${index}].inviteeId`, message: "Must be the id of one of this dossier's invitees." }]);
  }
  if (dossier.state === 'pending' && !isNeeded(dossier, invitee)) {
    throw new Refusal('already_answered', `${invitee.name}, or their group, has answered and needs no invite.`);
  }
  if (channel !== null && addressOf(invitee, channel) === null) {
    const message = `${invitee.name} has no ${channel === 'sms' ? 'phoneNumber' : 'email'}. Leave the channel out and pass the link on yourself.`;
    throw invalid([{ path: `[${index}].channel`, message }]);
  }
}

export function addInvites(change: Change, invites: InviteTerms[], keyId: string | null): void {
  const { dossier, now } = change;
  if (dossier.invites.length + invites.length > limits.invitesPerRound) {
    const rule = `A round has at most ${limits.invitesPerRound} invites. Use the links that were given out.`;
    throw new Refusal('too_many_invites', rule);
  }
  for (const [index, terms] of invites.entries()) {
    checkInvite(dossier, terms, index);
    if (invites.findIndex((other) => other.inviteeId === terms.inviteeId && other.channel === terms.channel) < index) {
      throw invalid([{ path: `[${index}].inviteeId`, message: 'Is listed twice for one channel.' }]);
    }
    const unsent = { expiresAt: null, sentAt: null, remindAt: null, reminders: 0 };
    dossier.invites.push({ ...terms, ...unsent, state: 'held', createdAt: now });
    change.record('invite.created', { inviteId: terms.id, inviteeId: terms.inviteeId, channel: terms.channel, keyId });
  }
  releaseInvites(change);
}

/** Opens the held invites of those whose turn has come. */
export function releaseInvites(change: Change): void {
  const { dossier, now } = change;
  for (const invitee of whoseTurn(dossier)) {
    for (const held of invitesOf(dossier, invitee.id).filter(({ state }) => state === 'held')) {
      held.state = 'open';
      held.expiresAt = earlier(plusSeconds(now, held.expiresIn), dossier.expiresAt);
      change.recordFor(invitee, 'invitee.invited', { inviteId: held.id, channel: held.channel });
      if (held.channel) change.tellInvitee(invitee, held.channel, { kind: 'invite', inviteId: held.id });
    }
  }
}

export function revoke(change: Change, { inviteId, keyId }: CommandOf<'revoke'>): void {
  const revoked = change.dossier.invites.find(({ id }) => id === inviteId);
  if (!revoked) throw notFound('invite');
  if (!isKept(revoked)) return;
  revoked.state = 'revoked';
  change.record('invite.revoked', { inviteId, inviteeId: revoked.inviteeId, keyId });
}

export function expireInvites(change: Change): void {
  const { dossier, now } = change;
  for (const due of awaitedInvites(dossier).filter(({ expiresAt }) => expiresAt !== null && expiresAt <= now)) {
    const invitee = inviteeOf(dossier, due);
    due.state = 'expired';
    change.record('invite.expired', { inviteId: due.id, inviteeId: invitee.id });
    const leftWithoutLink = invitesOf(dossier, invitee.id).every(({ state }) => state !== 'open');
    if (leftWithoutLink) change.tellOwners({ kind: 'inviteExpired', invitee: invitee.name });
  }
}

export function remind(change: Change): void {
  const { dossier, now } = change;
  for (const due of remindedInvites(dossier).filter(({ remindAt }) => remindAt !== null && remindAt <= now)) {
    const invitee = inviteeOf(dossier, due);
    due.remindAt = null;
    due.reminders += 1;
    change.recordFor(invitee, 'invitee.reminded', { inviteId: due.id, reminder: due.reminders });
    if (due.channel) change.tellInvitee(invitee, due.channel, { kind: 'reminder', inviteId: due.id });
  }
}

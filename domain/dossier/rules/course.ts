/** Changing course while a dossier is under way. */
import { invalid, Refusal, wait } from '../../errors.js';
import { limits } from '../../limits.js';
import { unproven } from '../../one-time-code.js';
import { plusSeconds, secondsBetween } from '../../time.js';
import type { Change } from '../change.js';
import type { CommandOf } from '../commands.js';
import { type Contact, type Invitee, type InviteTerms, isClosed, sameAddress } from '../state.js';
import {
  allConsented,
  currentPosition,
  inviteeNamed,
  inviteeOf,
  invitesOf,
  hasWaitingConsent,
  isKept,
  isNeeded,
  remindedInvites,
} from '../turn.js';
import { whoseMove } from './answers.js';
import { canExpire } from './closing.js';
import { evidenceOf } from './evidence.js';
import { askDirectory, identifyAgain } from './identification.js';
import { addInvites } from './invites.js';
import { changeCredential } from './qualified.js';
import { evidenceOfInvitee, freshInvitee } from './terms.js';
import { wrongState } from './wrong-state.js';

const DAY = 86_400;

export function addInvitee(change: Change, { invitee, after, layoutId, keyId }: CommandOf<'addInvitee'>): void {
  const { dossier } = change;
  if (dossier.state === 'returned') throw wrongState(dossier, 'Name the invitees when you resubmit it.');
  if (isClosed(dossier) || allConsented(dossier)) throw wrongState(dossier, 'It is too late to add anyone.');
  if (dossier.round.layoutId !== after) throw wrongState(dossier, 'Its fields changed meanwhile: send this again.');
  const reached = Math.min(
    currentPosition(dossier),
    Math.max(...dossier.invitees.map(({ position }) => position ?? 0)) + 1,
  );
  if (dossier.state === 'pending' && invitee.position !== null && invitee.position < reached) {
    throw invalid([
      { path: 'position', message: `Position ${invitee.position} has had its turn. Use ${reached} or later.` },
    ]);
  }
  dossier.invitees.push(freshInvitee(invitee));
  dossier.round.layoutId = layoutId;
  change.recordFor(inviteeNamed(dossier, invitee.id), 'invitee.added', { invitee: evidenceOfInvitee(invitee), keyId });
  askDirectory(change);
}

const contactOf = ({ name, email, phoneNumber }: Contact): Contact & Record<string, string | null> => ({
  name,
  email,
  phoneNumber,
});

/** Whatever went to the old address, or was proved from it, is void. Gives the invites that they had. */
function startOver({ dossier }: Change, invitee: Invitee, state: 'revoked' | 'delegated'): InviteTerms[] {
  const had = invitesOf(dossier, invitee.id).filter(isKept);
  for (const invite of had) invite.state = state;
  const wasTheirs = (address: string): boolean =>
    sameAddress(address, invitee.email) || address === invitee.phoneNumber;
  dossier.bounces = dossier.bounces.filter(({ address }) => !wasTheirs(address));
  Object.assign(invitee, unproven, { viewedAt: null });
  delete invitee.passcode;
  delete invitee.denial;
  return had;
}

export function correct(change: Change, command: CommandOf<'correct'>): void {
  const { inviteeId, changes, credential, inviteIds, keyId } = command;
  const { dossier } = change;
  const invitee = inviteeNamed(dossier, inviteeId);
  const next = { ...invitee, ...changes };
  const isSame = JSON.stringify(next) === JSON.stringify(invitee);
  if (isSame && !credential) return;
  if (isClosed(dossier)) throw wrongState(dossier, 'Its invitees can no longer be changed.');
  if (dossier.state === 'pending' && (!isNeeded(dossier, invitee) || hasWaitingConsent(dossier, invitee))) {
    throw new Refusal('already_answered', `${invitee.name}, or their group, has answered. That cannot be changed.`);
  }
  if (changes.signerId !== undefined && !invitee.identificationMethods) {
    throw invalid([{ path: 'signerId', message: 'Is only for an invitee who must be identified. Leave it out.' }]);
  }
  if (credential) changeCredential(change, invitee, credential, keyId);
  if (isSame) return;
  const before = contactOf(invitee);
  const hasMoved = next.email !== before.email || next.phoneNumber !== before.phoneNumber;
  const had = hasMoved ? startOver(change, invitee, 'revoked') : [];
  // A code that one person passed must not sign in another's name.
  if (next.name !== before.name) invitee.session = null;
  const mayBeAnother = hasMoved || next.name !== before.name || next.signerId !== invitee.signerId;
  Object.assign(invitee, changes);
  const named = changes.signerId !== undefined && { signerId: changes.signerId };
  change.recordFor(invitee, 'invitee.corrected', { before, after: contactOf(invitee), ...named, keyId });
  if (mayBeAnother) identifyAgain(change, invitee);

  const oneForEachChannel = [...new Map(had.map((invite) => [invite.channel, invite])).values()];
  const again = inviteIds.flatMap((id, index) => {
    const model = oneForEachChannel[index];
    return model ? [{ id, inviteeId, channel: model.channel, message: model.message, expiresIn: model.expiresIn }] : [];
  });
  addInvites(change, again, keyId);
}

export function delegate(change: Change, command: CommandOf<'delegate'>): void {
  const { dossier } = change;
  const { to, reason, newInviteId } = command;
  const spent = dossier.invites.find(({ id, state }) => id === command.inviteId && state === 'delegated');
  if (spent && sameAddress(inviteeOf(dossier, spent).email, to.email)) return;
  const invitee = whoseMove(change, command);
  if (!invitee.allowDelegation) throw new Refusal('forbidden', 'The sender has not allowed this to be passed on.');
  if (invitee.authenticationMethods.includes('otp_sms') && to.phoneNumber === null) {
    throw invalid([{ path: 'phoneNumber', message: 'Is required: the signer confirms a code by SMS.' }]);
  }
  // In a group, that would let one person count twice.
  const peers = dossier.invitees.filter((other) => other === invitee || (other.group ?? false) === invitee.group);
  if (peers.some((other) => sameAddress(other.email, to.email))) {
    throw invalid([{ path: 'email', message: 'This address is asked already. Name someone else.' }]);
  }
  if (peers.some((other) => other !== invitee && to.phoneNumber !== null && other.phoneNumber === to.phoneNumber)) {
    throw invalid([{ path: 'phoneNumber', message: 'This number is asked already. Name someone else.' }]);
  }
  const from = contactOf(invitee);
  const expiresIn = startOver(change, invitee, 'delegated').at(-1)?.expiresIn ?? dossier.expiresIn;
  delete invitee.signerId;
  identifyAgain(change, invitee);
  change.recordFor(invitee, 'invitee.delegated', { ...evidenceOf(command), to: contactOf(to), reason });
  Object.assign(invitee, to, { delegatedBy: from, allowDelegation: false, remindedByHand: [] });
  change.tellOwners({ kind: 'delegated', by: from.name, invitee: to.name, reason });
  addInvites(change, [{ id: newInviteId, inviteeId: invitee.id, channel: 'email', message: null, expiresIn }], null);
}

export function remindByHand(change: Change, { inviteeId, keyId }: CommandOf<'remind'>): void {
  const { dossier, now } = change;
  const invitee = inviteeNamed(dossier, inviteeId);
  const invite = remindedInvites(dossier).find((open) => open.inviteeId === inviteeId);
  if (!invite?.channel)
    throw wrongState(
      dossier,
      `${invitee.name} can be reminded only on their turn, of an invite by mail or SMS that has not expired.`,
    );
  if (invitee.remindedByHand.length >= limits.manualReminders) {
    throw new Refusal('too_many_reminders', `An invitee is reminded by hand at most ${limits.manualReminders} times.`);
  }
  const last = invitee.remindedByHand.at(-1);
  if (last !== undefined && secondsBetween(last, now) < DAY) {
    throw wait(
      'too_soon',
      `One reminder a day: the next can go at ${plusSeconds(last, DAY)}.`,
      DAY - secondsBetween(last, now),
    );
  }
  invitee.remindedByHand.push(now);
  change.recordFor(invitee, 'invitee.reminded', { inviteId: invite.id, keyId });
  change.tellInvitee(invitee, invite.channel, { kind: 'reminder', inviteId: invite.id });
}

export function extend(change: Change, { expiresAt, keyId }: CommandOf<'extend'>): void {
  const { dossier, now } = change;
  if (expiresAt === dossier.expiresAt) return;
  if (!canExpire(dossier)) throw wrongState(dossier, 'It has no deadline left to extend.');
  if (expiresAt < dossier.expiresAt || secondsBetween(now, expiresAt) > limits.durationSeconds) {
    const message = `The new deadline must be after the present one, ${dossier.expiresAt}, and within five years.`;
    throw invalid([{ path: '', message }]);
  }
  // An invite that was given a shorter time of its own keeps it.
  for (const invite of dossier.invites) {
    if (invite.state === 'open' && invite.expiresAt === dossier.expiresAt) invite.expiresAt = expiresAt;
    if (invite.state === 'held' && invite.expiresIn >= dossier.expiresIn)
      invite.expiresIn = Math.ceil(secondsBetween(now, expiresAt));
  }
  change.record('dossier.extended', { before: dossier.expiresAt, expiresAt, keyId });
  dossier.expiresAt = expiresAt;
}

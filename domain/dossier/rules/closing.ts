import type { Json } from '../../lifecycle.js';
import { stampsLeft } from '../../stamp/state.js';
import type { Change } from '../change.js';
import type { CommandOf } from '../commands.js';
import { isUnidentified } from '../identification.js';
import { type Dossier, isClosed, sameAddress } from '../state.js';
import { allConsented, allSigned, hasApproved, invitesOf, isKept } from '../turn.js';
import { wrongState } from './wrong-state.js';

type Ending = 'completed' | 'declined' | 'expired' | 'cancelled';

export function close(change: Change, ending: Ending, data: Record<string, Json> = {}): void {
  const { dossier, now } = change;
  const wasSent = dossier.state !== 'draft';
  dossier.state = ending;
  dossier.closedAt = now;
  // Consent stays on record, but a contract that came to nothing gets no further signature.
  dossier.signings = [];
  change.record(`dossier.${ending}`, data);
  if (!wasSent) return;
  dossier.reportDue = { setback: null };
  if (ending === 'completed') announceCompletion(change);
  else announceFailure(change, ending);
}

function announceCompletion(change: Change): void {
  // Invitees come first: theirs is the message with a link, and an address gets only one.
  for (const invitee of change.dossier.invitees) {
    const invite = invitesOf(change.dossier, invitee.id).findLast(({ state }) => state === 'open');
    // One who was not needed is told only while their link, and its code, still stand between them and the files.
    if (!hasApproved(invitee) && (!invite || invitee.answer || isUnidentified(invitee))) continue;
    change.tellInvitee(invitee, invitee.email === null && invite?.channel === 'sms' ? 'sms' : 'email', {
      kind: 'completed',
      inviteId: invite?.id ?? null,
    });
  }
  change.tellOwners({ kind: 'completed', inviteId: null });
}

function announceFailure(change: Change, ending: Exclude<Ending, 'completed'>): void {
  const { dossier } = change;
  if (ending !== 'declined') change.tellOwners({ kind: ending });
  for (const invitee of dossier.invitees) {
    const channel = invitesOf(dossier, invitee.id).findLast((invite) => isKept(invite) && invite.sentAt)?.channel;
    const isOwner = dossier.owners.some((owner) => !owner.cc && sameAddress(owner.email, invitee.email));
    if (!channel || isOwner || invitee.answer?.state === 'declined') continue;
    // Who declined, and why, is for the owners alone.
    change.tellInvitee(invitee, channel, { kind: ending === 'expired' ? ending : 'cancelled' });
  }
}

export function completeIfSigned(change: Change): void {
  const { dossier } = change;
  if (dossier.state !== 'pending' || !allSigned(dossier) || stampsLeft(dossier.round, 'after').length > 0) return;
  const files = dossier.round.files.map(({ id, hash, signed }) => ({ id, hash: signed?.hash ?? hash }));
  close(change, 'completed', { files });
}

export function cancel(change: Change, { keyId }: CommandOf<'cancel'>): void {
  const { dossier } = change;
  if (dossier.state === 'cancelled') return;
  if (isClosed(dossier)) throw wrongState(dossier, 'It has ended and cannot be cancelled.');
  close(change, 'cancelled', { keyId });
}

/** Once everyone has consented in time, an outage on our side must not cost them the contract. */
export const canExpire = (dossier: Dossier): boolean => !isClosed(dossier) && !allConsented(dossier);

export function expire(change: Change): void {
  if (canExpire(change.dossier) && change.dossier.expiresAt <= change.now) close(change, 'expired');
}

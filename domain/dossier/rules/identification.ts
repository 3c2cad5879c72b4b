/**
 * The directory is read only after the wait is on record, and an approval looks for waiting dossiers only after it is
 * on record itself. So whichever comes second sees the other.
 */
import type { Change } from '../change.js';
import type { CommandOf } from '../commands.js';
import { obstacleTo, unidentifiedIn } from '../identification.js';
import type { Invitee } from '../state.js';
import { hasWaitingConsent, isNeeded, remindedInvites } from '../turn.js';

/** Whatever an earlier look-up is about to report no longer counts. */
export function askDirectory({ dossier }: Change): void {
  if (unidentifiedIn(dossier).length > 0) dossier.lookUp = dossier.revision + 1;
}

/** For an invitee who may be someone else from now on. */
export function identifyAgain(change: Change, invitee: Invitee): void {
  const { identified } = invitee;
  // A returned round's answers stand as they were given.
  if (change.dossier.state === 'returned') return;
  delete invitee.identified;
  delete invitee.unidentified;
  if (identified) {
    change.recordFor(invitee, 'invitee.identificationDropped', { identificationId: identified.identificationId });
  }
  askDirectory(change);
}

export function lookAgain(change: Change, { outdated }: CommandOf<'lookAgain'>): void {
  const { dossier } = change;
  for (const invitee of dossier.state === 'pending' ? dossier.invitees : []) {
    const isToSign = isNeeded(dossier, invitee) && !hasWaitingConsent(dossier, invitee);
    if (isToSign && invitee.identified?.identificationId === outdated) identifyAgain(change, invitee);
  }
  askDirectory(change);
}

/** Their link led nowhere when it came, so they are told that it works now. */
function callBack(change: Change, invitee: Invitee): void {
  const { dossier } = change;
  const invite = remindedInvites(dossier).find(({ inviteeId }) => inviteeId === invitee.id);
  if (!invite?.channel || invite.sentAt === null || dossier.silenced.includes('reminder')) return;
  change.recordFor(invitee, 'invitee.reminded', { inviteId: invite.id });
  change.tellInvitee(invitee, invite.channel, { kind: 'reminder', inviteId: invite.id });
}

export function lookedUp(change: Change, { lookUp, found }: CommandOf<'lookedUp'>): void {
  const { dossier, now } = change;
  if (dossier.lookUp !== lookUp) return;
  delete dossier.lookUp;
  for (const invitee of unidentifiedIn(dossier)) {
    const identified = found[invitee.id] ?? null;
    const obstacle = obstacleTo(dossier, invitee, identified);
    const before = invitee.unidentified;
    if (obstacle) {
      invitee.unidentified = { ...obstacle, since: before?.since ?? now };
    } else if (identified) {
      invitee.identified = identified;
      delete invitee.unidentified;
      change.recordFor(invitee, 'invitee.identified', { identified: { ...identified } });
      if (before) callBack(change, invitee);
    }
  }
}

/** A consent that waits, for the organization's approval or for a provider's signature, can still be taken back. */
import type { Change } from '../change.js';
import type { SigningRefusal } from '../commands.js';
import type { Invitee, Signing } from '../state.js';
import { inviteeNamed, isNeeded, isOutOfTries, triesOf, waitingConsentOf } from '../turn.js';

/** Takes it out of the queue, and gives whose it was. */
export function withdraw({ dossier }: Change, signing: Signing): Invitee {
  dossier.signings = dossier.signings.filter((other) => other !== signing);
  return inviteeNamed(dossier, signing.inviteeId);
}

export function takeBack(change: Change, signing: Signing, { fault, detail, wasTry }: SigningRefusal): void {
  const invitee = withdraw(change, signing);
  const tries = triesOf(invitee);
  const wrong = tries.wrong + (wasTry ? 1 : 0);
  const failure = fault === 'unneeded' ? null : { fault, detail, wasTry, at: change.now };
  invitee.tries = { ...tries, wrong, failure };
  change.recordFor(invitee, 'invitee.signingFailed', { fault, detail, wrongTries: wrong });
  if (!isOutOfTries(invitee)) return;
  change.recordFor(invitee, 'invitee.blocked');
  change.tellOwners({ kind: 'blocked', invitee: invitee.name });
}

/** Nobody is asked, and no PIN is presented, for a round that was returned or for a group that has its number. */
export function dropUnwantedConsents(change: Change): void {
  const { dossier } = change;
  for (const signing of dossier.signings.filter(waitingConsentOf)) {
    const isOpen = dossier.state === 'pending';
    if (isOpen && isNeeded(dossier, inviteeNamed(dossier, signing.inviteeId))) continue;
    const detail = isOpen ? 'Enough of their group signed first.' : 'The dossier was returned first.';
    takeBack(change, signing, { fault: 'unneeded', detail, wasTry: false });
  }
}

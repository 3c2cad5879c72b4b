import type { Change } from '../dossier/change.js';
import type { CommandOf } from '../dossier/commands.js';
import { completeIfSigned } from '../dossier/rules/closing.js';
import { releaseInvites } from '../dossier/rules/invites.js';
import { takeRevisions } from '../dossier/rules/signatures.js';
import { setBack } from '../lifecycle.js';
import { protect } from '../protection.js';
import { nextStamp } from './queue.js';
import { goesOn } from './state.js';

/** A report counts only for the next stamp, so one that was made twice is kept once. */
export function stamped(change: Change, { stampId, key, signature }: CommandOf<'stamped'>): void {
  const { dossier, now } = change;
  const stamp = nextStamp(dossier);
  if (stamp?.id !== stampId) return;
  const own = dossier.round.files.filter(({ id }) => goesOn(stamp, id));
  const files = takeRevisions(own, signature);
  Object.assign(stamp, { stampedAt: now, setback: null });
  protect(dossier, signature.protectedUntil, now);
  const { name, when, reason, image } = stamp;
  const { certificate } = signature;
  change.record('dossier.stamped', { stampId, name, when, key, reason, image, certificate, files });
  releaseInvites(change);
  completeIfSigned(change);
}

export function stampFailed({ dossier, now }: Change, { stampId, failure }: CommandOf<'stampFailed'>): void {
  const stamp = nextStamp(dossier);
  if (stamp?.id === stampId) stamp.setback = setBack(stamp.setback, failure, now);
}

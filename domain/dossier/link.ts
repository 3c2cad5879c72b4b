import { Refusal } from '../errors.js';
import type { Instant } from '../time.js';
import { canExpire } from './rules/closing.js';
import { wrongState } from './rules/wrong-state.js';
import type { SignerView } from './signer-view.js';
import type { Dossier } from './state.js';
import { hasApproved, inviteeOf } from './turn.js';

export type LinkStatus = SignerView['status'];

/** Looks at the clock too: a link is dead at its deadline, also before the timer has fired. */
export function linkStatus(dossier: Dossier, inviteId: string, now: Instant): LinkStatus {
  const invite = dossier.invites.find(({ id }) => id === inviteId);
  if (!invite) return 'revoked';
  if (invite.state === 'revoked' || invite.state === 'expired') return invite.state;
  if (canExpire(dossier) && dossier.expiresAt <= now) return 'expired';
  if (dossier.state !== 'pending' && dossier.state !== 'draft') return dossier.state;
  if (hasApproved(inviteeOf(dossier, invite))) return 'signed';
  if (invite.expiresAt === null) return 'waiting';
  return invite.expiresAt <= now ? 'expired' : 'open';
}

export const showsFiles = (status: LinkStatus): boolean =>
  status === 'open' || status === 'signed' || status === 'completed';

export function refusalFor(status: LinkStatus, dossier: Dossier): Refusal {
  if (status === 'expired') return new Refusal('link_expired', 'This link has expired. Ask the sender for a new one.');
  if (status === 'revoked') {
    return new Refusal('link_revoked', 'This link was withdrawn or replaced. Use your newest link, or ask the sender.');
  }
  if (status === 'waiting') {
    return new Refusal('not_your_turn', 'Others must answer first. This link works once it is your turn.');
  }
  return wrongState(dossier, 'It is not open for signing.');
}

import { asksOnlyCodes, nextStep, passedIn, type Step } from '../assurance/demand.js';
import type { Rated } from '../assurance/methods.js';
import { Refusal } from '../errors.js';
import { assertNotBlocked, codeRequired, isBlocked, sessionHeld } from '../one-time-code.js';
import { stampsLeft } from '../stamp/state.js';
import type { Instant } from '../time.js';
import type { Signer } from './commands.js';
import { isUnidentified } from './identification.js';
import { canExpire } from './rules/closing.js';
import { wrongState } from './rules/wrong-state.js';
import type { SignerView } from './signer-view.js';
import type { Dossier, Invitee } from './state.js';
import { hasApproved, inviteeOf, hasWaitingConsent, isKept, isNeeded, isOutOfTries } from './turn.js';

export type LinkStatus = SignerView['status'];

/** Looks at the clock too: a link is dead at its deadline, also before the timer has fired. */
export function linkStatus(dossier: Dossier, inviteId: string, now: Instant): LinkStatus {
  const invite = dossier.invites.find(({ id }) => id === inviteId);
  if (!invite) return 'revoked';
  if (invite.state !== 'held' && invite.state !== 'open') return invite.state;
  const invitee = inviteeOf(dossier, invite);
  if (invitee.answer?.state === 'declined') return 'declined';
  if (canExpire(dossier) && dossier.expiresAt <= now) return 'expired';
  // Their group did without them, and the completion must not show what they were never let in to.
  if (dossier.state === 'completed' && isUnidentified(invitee)) return 'unneeded';
  if (dossier.state !== 'pending' && dossier.state !== 'draft') return dossier.state;
  if (hasApproved(invitee)) return 'signed';
  if (hasWaitingConsent(dossier, invitee)) return 'signing';
  if (!isNeeded(dossier, invitee)) return 'unneeded';
  if (isOutOfTries(invitee)) return 'blocked';
  if (invite.expiresAt === null) return 'waiting';
  if (invite.expiresAt <= now) return 'expired';
  return isUnidentified(invitee) ? 'unidentified' : 'open';
}

/** The invitee whose link this is, unless it was taken from them. */
export function holderOf(dossier: Dossier, inviteId: string): Invitee | undefined {
  const invite = dossier.invites.find(({ id }) => id === inviteId);
  return invite && isKept(invite) ? inviteeOf(dossier, invite) : undefined;
}

export const proofsHeld = (invitee: Invitee, sessionHash: string | null, now: Instant): Rated[] =>
  isBlocked(invitee) ? [] : passedIn(sessionHeld(invitee, sessionHash, now));

/** What must still be passed before any document is shown. */
export const nextMethod = (invitee: Invitee, sessionHash: string | null, now: Instant): Step | undefined =>
  nextStep(invitee, proofsHeld(invitee, sessionHash, now));

/** Gives the invitee if the link shows its documents to this session, and otherwise says why not. */
export function admit(
  dossier: Dossier,
  { inviteId, session }: Pick<Signer, 'inviteId' | 'session'>,
  now: Instant,
): Invitee {
  const invitee = reachable(dossier, inviteId, now);
  if (nextMethod(invitee, session, now) === undefined) return invitee;
  if (asksOnlyCodes(invitee)) throw codeRequired();
  const message = 'Pass one of authentication.ways first, and send its session as "Authorization: Bearer".';
  throw new Refusal('code_required', message);
}

/** The same, short of the second factor. */
export function reachable(dossier: Dossier, inviteId: string, now: Instant): Invitee {
  const status = linkStatus(dossier, inviteId, now);
  const invitee = holderOf(dossier, inviteId);
  if (!invitee || !showsFiles(status)) throw refusalFor(status, dossier);
  assertNotBlocked(invitee);
  return invitee;
}

export const showsFiles = (status: LinkStatus): boolean =>
  status === 'open' || status === 'signing' || status === 'signed' || status === 'completed';

export function refusalFor(status: LinkStatus, dossier: Dossier): Refusal {
  if (status === 'expired') return new Refusal('link_expired', 'This link has expired. Ask the sender for a new one.');
  if (status === 'unneeded')
    return new Refusal('already_answered', 'Enough of your group have answered. Nothing is needed from you.');
  if (status === 'revoked' || status === 'delegated') {
    return new Refusal('link_revoked', 'This link was withdrawn or replaced. Use your newest link, or ask the sender.');
  }
  if (status === 'blocked') {
    return new Refusal('blocked', 'The provider turned down too many tries. Ask the sender to unblock you.');
  }
  if (status === 'unidentified') {
    return new Refusal(
      'not_identified',
      'The sender must confirm your identity first. This link works once they have.',
    );
  }
  if (status === 'waiting' && stampsLeft(dossier.round, 'before').length > 0) {
    return new Refusal('not_your_turn', "The sender's stamp comes first. This link works once it is your turn.");
  }
  if (status === 'waiting') {
    return new Refusal('not_your_turn', 'Others must answer first. This link works once it is your turn.');
  }
  return wrongState(dossier, 'It is not open for signing.');
}

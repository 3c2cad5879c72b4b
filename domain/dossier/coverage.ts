import { codeStandsFor } from '../assurance/carry.js';
import { nextStep } from '../assurance/demand.js';
import { isCode, ratedCode } from '../assurance/methods.js';
import { type AuthenticationMethod, type Covered, isBlocked, type Session } from '../one-time-code.js';
import type { Instant } from '../time.js';
import { linkStatus } from './link.js';
import { type Dossier, type Invite, type Invitee, sameAddress } from './state.js';
import { awaitedInvites, inviteeOf } from './turn.js';

/**
 * The invites of other dossiers that one code can stand for: to the same person, sent the same way, and asking for no
 * more proof. So the code opens nothing that its holder could not have opened one by one.
 */
export function coveredBy(
  dossier: Dossier,
  inviteId: string,
  others: Dossier[],
  now: Instant,
  sent?: AuthenticationMethod,
): Covered[] {
  const invite = dossier.invites.find(({ id }) => id === inviteId);
  if (!invite) return [];
  const person = inviteeOf(dossier, invite);
  const codes = [...person.authenticationMethods.filter(isCode), ...(sent ? [sent] : [])];
  const usesPhone = invite.channel === 'sms' || codes.includes('otp_sms');
  const isTheirs = (other: Dossier, candidate: Invite): boolean => {
    const invitee = inviteeOf(other, candidate);
    return (
      candidate.channel === invite.channel &&
      // With no channel and no code, the caller may be guarding the link in a way of its own.
      (candidate.channel !== null || nextStep(invitee, []) !== undefined) &&
      invitee.name.toLowerCase() === person.name.toLowerCase() &&
      (invitee.email === person.email || sameAddress(invitee.email, person.email)) &&
      (!usesPhone || invitee.phoneNumber === person.phoneNumber) &&
      nextStep(invitee, codes.map(ratedCode)) === undefined &&
      !isBlocked(invitee) &&
      linkStatus(other, candidate.id, now) === 'open'
    );
  };
  const found = others.flatMap((other) => {
    const theirs =
      other.id === dossier.id ? undefined : awaitedInvites(other).findLast((open) => isTheirs(other, open));
    return theirs ? [{ dossierId: other.id, inviteId: theirs.id }] : [];
  });
  return [{ dossierId: dossier.id, inviteId: invite.id }, ...found];
}

/** What a dossier that was covered gets of the session: the codes that prove its own invitee's addresses. */
export function sharedWith({ identities: _own, ...session }: Session, from: Invitee, to: Invitee): Session {
  return { ...session, methods: session.methods.filter((code) => codeStandsFor(code, from, to)) };
}

/** What the dossiers that wait for someone are found by. */
export const contactKey = ({ email, phoneNumber }: { email: string | null; phoneNumber: string | null }): string =>
  email?.toLowerCase() ?? phoneNumber ?? '';

import { notFound } from '../errors.js';
import { isBlocked } from '../one-time-code.js';
import { providerLimits } from '../provider/limits.js';
import { stampsLeft } from '../stamp/state.js';
import type { Answer, Dossier, Group, Invite, Invitee, InviteeTerms, Signing, Tries, WaitingConsent } from './state.js';

export const hasApproved = (invitee: Invitee): boolean => invitee.answer?.state === 'approved';

export const triesOf = ({ tries }: Invitee): Tries => tries ?? { count: 0, wrong: 0, codeAskedAt: null, failure: null };

export const isOutOfTries = (invitee: Invitee): boolean => triesOf(invitee).wrong >= providerLimits.wrongTries;

/** Set while it is no answer yet: the organization has yet to allow it or, at `qes`, the provider to sign. */
export const waitingConsentOf = ({ authorization, approval }: Signing): WaitingConsent | undefined =>
  authorization ?? approval;

export const hasWaitingConsent = ({ signings }: Dossier, { id }: Invitee): boolean =>
  signings.some((signing) => signing.inviteeId === id && waitingConsentOf(signing));

type Authorized = Signing & Required<Pick<Signing, 'authorization'>>;

/** Those at `qes` that wait behind another signature, or for their approval. */
export function queuedAuthorizations(dossier: Dossier): Authorized[] {
  const next = nextSignings(dossier);
  return dossier.signings.filter(
    (signing): signing is Authorized => !!signing.authorization && !next.includes(signing),
  );
}

/** Those who would still be needed if these consents became answers. */
function neededAfter(dossier: Dossier, signings: Signing[]): Invitee[] {
  const invitees = dossier.invitees.map((invitee): Invitee => {
    const signing = signings.find(({ inviteeId }) => inviteeId === invitee.id);
    return signing ? { ...invitee, answer: approvalOf(signing) } : invitee;
  });
  const after = { ...dossier, invitees };
  return invitees.filter((invitee) => isNeeded(after, invitee));
}

export const approvalOf = ({ at, values }: Pick<Signing, 'at' | 'values'>): Answer => ({
  state: 'approved',
  at,
  comment: null,
  values,
});

export const membersOf = <Member extends Pick<Invitee, 'group'>>(invitees: Member[], group: Group): Member[] =>
  invitees.filter((invitee) => invitee.group === group.name);

export const groupOf = ({ groups }: Dossier, invitee: Invitee): Group | undefined =>
  groups.find(({ name }) => name === invitee.group);

/** Not so a member of a group that has its number. */
export function isNeeded(dossier: Dossier, invitee: Invitee): boolean {
  if (invitee.answer) return false;
  const group = groupOf(dossier, invitee);
  return !group || membersOf(dossier.invitees, group).filter(hasApproved).length < group.required;
}

/** How many have approved, and how many must. */
export function tally({ invitees, groups }: Dossier): { done: number; total: number } {
  const alone = invitees.filter(({ group }) => group === null).length;
  return {
    done: invitees.filter(hasApproved).length,
    total: groups.reduce((sum, { required }) => sum + required, alone),
  };
}

export function allApproved(dossier: Dossier): boolean {
  const { done, total } = tally(dossier);
  return done === total;
}

export const allSigned = (dossier: Dossier): boolean =>
  allApproved(dossier) && dossier.signings.every(({ round }) => round !== dossier.round.number);

/** Also counts the consents that wait. */
export function allConsented(dossier: Dossier): boolean {
  const waiting = dossier.signings.filter(waitingConsentOf);
  return waiting.length > 0 ? neededAfter(dossier, waiting).length === 0 : allApproved(dossier);
}

export const currentPosition = (dossier: Dossier): number =>
  Math.min(
    ...dossier.invitees.map((invitee) => (isNeeded(dossier, invitee) ? (invitee.position ?? Infinity) : Infinity)),
  );

/** Those who may answer now. Below `qes` a turn passes on consent, so a slow key holds nobody up. */
export function whoseTurn(dossier: Dossier): Invitee[] {
  if (dossier.state !== 'pending' || stampsLeft(dossier.round, 'before').length > 0) return [];
  const current = currentPosition(dossier);
  return dossier.invitees.filter((invitee) => (invitee.position ?? current) === current && isNeeded(dossier, invitee));
}

export function inviteeNamed(dossier: Dossier, inviteeId: string): Invitee {
  const invitee = dossier.invitees.find(({ id }) => id === inviteeId);
  if (!invitee) throw notFound('invitee');
  return invitee;
}

/** One that its invitee can still use, or could once. */
export const isKept = ({ state }: Invite): boolean => state !== 'revoked' && state !== 'delegated';

export const invitesOf = (dossier: Dossier, inviteeId: string): Invite[] =>
  dossier.invites.filter((invite) => invite.inviteeId === inviteeId);

/** The open invites of those who have yet to answer: only these expire and remind. */
export function awaitedInvites(dossier: Dossier): Invite[] {
  const awaited = new Set(
    whoseTurn(dossier).flatMap((invitee) => (hasWaitingConsent(dossier, invitee) ? [] : invitee.id)),
  );
  return dossier.invites.filter((invite) => invite.state === 'open' && awaited.has(invite.inviteeId));
}

export function inviteeOf(dossier: Dossier, invite: Invite): Invitee {
  const invitee = dossier.invitees.find(({ id }) => id === invite.inviteeId);
  if (!invitee) throw new Error(`Invite ${invite.id} has no invitee`);
  return invitee;
}

export type Progress = 'waiting' | 'invited' | 'viewed' | 'signing' | 'done' | 'blocked';

export function progressOf(dossier: Dossier, invitee: Invitee): Progress {
  if (isBlocked(invitee) || isOutOfTries(invitee)) return 'blocked';
  if (hasWaitingConsent(dossier, invitee)) return 'signing';
  if (invitee.answer) {
    const signing = dossier.signings.some((s) => s.inviteeId === invitee.id && s.round === dossier.round.number);
    return signing ? 'signing' : 'done';
  }
  if (!isNeeded(dossier, invitee)) return 'done';
  if (invitee.viewedAt) return 'viewed';
  return invitesOf(dossier, invitee.id).some((invite) => invite.state === 'open') ? 'invited' : 'waiting';
}

/** An invitee as they were asked for, without what they have done since. */
export function termsOf(invitee: Invitee): InviteeTerms {
  const {
    viewedAt: _a,
    answer: _b,
    code: _c,
    wrongCodes: _d,
    session: _e,
    remindedByHand: _f,
    delegatedBy: _g,
    tries: _h,
    passcode: _p,
    denial: _i,
    identified: _j,
    unidentified: _k,
    ...terms
  } = invitee;
  return terms;
}

/** One series of reminders for each invitee: that of their newest open invite by mail or SMS. */
export function remindedInvites(dossier: Dossier): Invite[] {
  const sent = awaitedInvites(dossier).filter(({ channel }) => channel !== null);
  return [...new Map(sent.map((invite) => [invite.inviteeId, invite])).values()];
}

/** The next signature of each round. A round that was returned must not hold up the one after it. */
export function nextSignings({ signings }: Dossier): Signing[] {
  const allowed = signings.filter(({ approval }) => !approval);
  return allowed.filter((signing) => allowed.find(({ round }) => round === signing.round) === signing);
}

/** No other signature of its round waits, and nobody who signs is still to answer. */
export function isLastSignature(dossier: Dossier, signing: Signing): boolean {
  // Another consent at `qes` may be taken back, so only those who are needed count.
  if (signing.authorization) return neededAfter(dossier, [signing]).every(({ readOnly }) => readOnly);
  const isWaiting = dossier.signings.some((other) => other !== signing && other.round === signing.round);
  const isAwaited = dossier.invitees.some((invitee) => !invitee.readOnly && isNeeded(dossier, invitee));
  return signing.round === dossier.round.number && !isWaiting && !isAwaited;
}

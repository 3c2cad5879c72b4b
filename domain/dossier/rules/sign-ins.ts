/** Signing in at an organization's identity provider, and taking over what was passed a moment ago. */
import { type Carried, ratedCarried } from '../../assurance/carry.js';
import { counts, identitiesFor, ratedIdentity } from '../../assurance/demand.js';
import { assuranceLimits } from '../../assurance/limits.js';
import { methodAt } from '../../assurance/methods.js';
import { Refusal, wait } from '../../errors.js';
import type { Identity } from '../../identity/provider.js';
import type { Json } from '../../lifecycle.js';
import { limits } from '../../limits.js';
import { countWrong, type Session, sessionHeld } from '../../one-time-code.js';
import { plusSeconds, secondsBetween } from '../../time.js';
import type { Change } from '../change.js';
import type { CommandOf } from '../commands.js';
import { reachable } from '../link.js';
import { addressOf, channelOf, type Invitee } from '../state.js';
import { noteIfBlocked } from './codes.js';
import { evidenceOf } from './evidence.js';

type Proof = { at: string } & ({ code: Session['methods'][number] } | { identity: Identity });

export const challengeLapsed = (): Refusal =>
  new Refusal('code_expired', 'This challenge has expired or was answered. Start again with your first passcode.');

/** The match was made outside. A new address takes the link away, but a new name does not. */
function judgedInvitee({ dossier, now }: Change, { inviteId, name }: { inviteId: string; name: string }): Invitee {
  const invitee = reachable(dossier, inviteId, now);
  if (invitee.name !== name) throw new Refusal('wrong_state', 'The sender has just corrected your name. Try again.');
  return invitee;
}

function addProofs(change: Change, invitee: Invitee, command: CommandOf<'signIn' | 'resume'>, proofs: Proof[]): void {
  const held = sessionHeld(invitee, command.session, change.now);
  // It ends when its oldest proof would have ended it.
  const expiresAt = plusSeconds(proofs.map(({ at }) => at).toSorted()[0] ?? change.now, limits.sessionSeconds);
  const session: Session = { methods: [], covers: [], expiresAt, ...held, hash: command.newSession };
  for (const proof of proofs) {
    if ('code' in proof) session.methods = [...new Set([...session.methods, proof.code])];
    else session.identities = identitiesFor(invitee, [...(session.identities ?? []), proof.identity]);
    const method = 'code' in proof ? proof.code : methodAt(proof.identity.providerId);
    session.passedAt = { ...session.passedAt, [method]: proof.at };
  }
  invitee.session = session;
}

function evidenceOfProof(invitee: Invitee, proof: Proof): Record<string, Json> {
  if ('code' in proof) return { method: proof.code, address: addressOf(invitee, channelOf(proof.code)) };
  return { method: methodAt(proof.identity.providerId), identity: { ...proof.identity } };
}

/**
 * One passcode is with the server at a time. A server holds back a refusal and not an acceptance, so of many guesses
 * at once the right one would be counted first.
 */
export function startPasscode({ dossier, now }: Change, command: CommandOf<'startPasscode'>): void {
  const invitee = reachable(dossier, command.inviteId, now);
  const last = invitee.passcode;
  const isLive = last !== undefined && now < last.until;
  if (isLive && last.stage === 'asked')
    throw wait('too_soon', 'A passcode is being checked. Wait for its answer.', secondsBetween(now, last.until));
  if (command.answers !== null && !(isLive && last.tryId === command.answers)) throw challengeLapsed();
  const until = plusSeconds(now, assuranceLimits.passcodeSeconds);
  invitee.passcode = { tryId: command.tryId, stage: 'asked', until, challenges: last?.challenges ?? 0 };
}

/** Gives how many challenges came before. */
function endPasscode(invitee: Invitee, tryId: string | null): number {
  if (tryId === null) return 0;
  const { passcode } = invitee;
  if (passcode?.tryId !== tryId || passcode.stage !== 'asked') throw challengeLapsed();
  delete invitee.passcode;
  return passcode.challenges;
}

/** Wrong tries stay counted: they may have been at another method, or at somebody else's account. */
export function signIn(change: Change, command: CommandOf<'signIn'>): void {
  const invitee = judgedInvitee(change, command);
  const proof = { identity: command.identity, at: change.now };
  if (!counts(invitee, ratedIdentity(proof.identity)))
    throw new Refusal('wrong_state', 'This link does not ask for that provider. Open it again.');
  endPasscode(invitee, command.tryId);
  addProofs(change, invitee, command, [proof]);
  change.recordFor(invitee, 'invitee.authenticated', { ...evidenceOf(command), ...evidenceOfProof(invitee, proof) });
}

export function missSignIn(change: Change, command: CommandOf<'missSignIn'>): void {
  const { dossier, now } = change;
  const { tryId, outcome, providerId, providerName, detail } = command;
  const invitee = reachable(dossier, command.inviteId, now);
  const before = endPasscode(invitee, tryId);
  if (tryId !== null && (outcome === 'silent' || outcome === 'challenge')) {
    const isChallenge = outcome === 'challenge';
    const challenges = (before + Number(isChallenge)) % assuranceLimits.challenges;
    const until = plusSeconds(now, isChallenge ? assuranceLimits.challengeSeconds : 0);
    invitee.passcode = { tryId, stage: 'answered', until, challenges };
    if (!isChallenge || challenges > 0) return;
  }
  countWrong(invitee);
  const evidence = { ...evidenceOf(command), method: methodAt(providerId), providerName, detail };
  const type = outcome === 'mismatch' ? 'invitee.identityMismatch' : 'invitee.codeWrong';
  change.recordFor(invitee, type, { ...evidence, tries: invitee.wrongCodes });
  noteIfBlocked(change, invitee);
}

export function resume(change: Change, command: CommandOf<'resume'>): void {
  const invitee = judgedInvitee(change, command);
  const carried: Carried[] = command.carried.filter((one) => counts(invitee, ratedCarried(one)));
  if (carried.length === 0) return;
  addProofs(change, invitee, command, carried);
  for (const one of carried) {
    const earlier = { fromDossierId: one.fromDossierId, passedAt: one.at };
    change.recordFor(invitee, 'invitee.authenticated', {
      ...evidenceOf(command),
      ...evidenceOfProof(invitee, one),
      ...earlier,
    });
  }
}

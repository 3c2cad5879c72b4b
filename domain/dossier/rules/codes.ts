import { asksOnlyCodes, fitsStep, stepToTake } from '../../assurance/demand.js';
import { ratedCode } from '../../assurance/methods.js';
import { Refusal } from '../../errors.js';
import {
  type AuthenticationMethod,
  authenticationMethods,
  isBlocked,
  judgeTry,
  startCode,
} from '../../one-time-code.js';
import type { Instant } from '../../time.js';
import type { Change } from '../change.js';
import type { CommandOf } from '../commands.js';
import { linkStatus, nextMethod, proofsHeld, reachable } from '../link.js';
import { addressOf, channelOf, type Dossier, type Invitee } from '../state.js';
import { inviteeNamed, isOutOfTries, triesOf } from '../turn.js';
import { evidenceOf } from './evidence.js';

/** What a code is bound to. Its digits are encrypted under this, and of no use for anything else. */
export const bindingOf = ({ id, round }: Dossier, inviteeId: string): string =>
  [id, inviteeId, ...round.files.map(({ hash }) => hash)].join('/');

/** The code that this session may ask for now: the one that it chose, or else the first that would do. */
export function codeToSend(
  invitee: Invitee,
  { session, method: chosen }: { session: string | null; method?: AuthenticationMethod | undefined },
  now: Instant,
): AuthenticationMethod {
  const step = stepToTake(invitee, proofsHeld(invitee, session, now));
  if (!step) throw new Refusal('wrong_state', 'This link needs no code.');
  const method = (chosen ? [chosen] : authenticationMethods).find(
    (code) => fitsStep(invitee, step, ratedCode(code)) && addressOf(invitee, channelOf(code)) !== null,
  );
  if (method) return method;
  throw new Refusal('wrong_state', 'This link does not ask for such a code now. See authentication in its dossier.');
}

export function sendCode(change: Change, command: CommandOf<'sendCode'>): void {
  const { dossier, now } = change;
  const invitee = reachable(dossier, command.inviteId, now);
  const method = codeToSend(invitee, command, now);
  const { codeId, covers } = command;
  const channel = channelOf(method);
  startCode(invitee, { id: codeId, method, covers }, now);
  change.recordFor(invitee, 'invitee.codeSent', {
    ...evidenceOf(command),
    method,
    address: addressOf(invitee, channel),
  });
  change.tellInvitee(invitee, channel, { kind: 'code', codeId });
}

export function tryCode(change: Change, command: CommandOf<'tryCode'>): void {
  const { dossier, now } = change;
  const invitee = reachable(dossier, command.inviteId, now);
  const { wrongCodes } = invitee;
  const method = judgeTry(invitee, command, now);
  // Passing one method must not buy more guesses at another: the second of a chain, or a stronger one of a choice.
  const forgives = asksOnlyCodes(invitee) && !nextMethod(invitee, command.newSession, now);
  if (command.isRight && !forgives) invitee.wrongCodes = wrongCodes;
  const evidence = { ...evidenceOf(command), method, address: addressOf(invitee, channelOf(method)) };
  if (command.isRight) return change.recordFor(invitee, 'invitee.authenticated', evidence);
  change.recordFor(invitee, 'invitee.codeWrong', { ...evidence, tries: invitee.wrongCodes });
  noteIfBlocked(change, invitee);
}

export function noteIfBlocked(change: Change, invitee: Invitee): void {
  if (!isBlocked(invitee)) return;
  change.recordFor(invitee, 'invitee.blocked');
  change.tellOwners({ kind: 'blocked', invitee: invitee.name });
}

/** Takes over a session from another dossier whose code covered this one. */
export function shareSession(change: Change, command: CommandOf<'shareSession'>): void {
  const { dossier, now } = change;
  const { inviteId, shared, fromDossierId } = command;
  if (linkStatus(dossier, inviteId, now) !== 'open') return;
  const invitee = reachable(dossier, inviteId, now);
  if (invitee.session?.hash === shared.hash) return;
  invitee.session = shared;
  for (const method of shared.methods) {
    const address = addressOf(invitee, channelOf(method));
    change.recordFor(invitee, 'invitee.authenticated', { ...evidenceOf(command), method, address, fromDossierId });
  }
}

export function unblock(change: Change, { inviteeId, keyId }: CommandOf<'unblock'>): void {
  const invitee = inviteeNamed(change.dossier, inviteeId);
  if (!isBlocked(invitee) && !isOutOfTries(invitee)) return;
  if (isOutOfTries(invitee)) invitee.tries = { ...triesOf(invitee), wrong: 0, failure: null };
  invitee.wrongCodes = 0;
  change.recordFor(invitee, 'invitee.unblocked', { keyId });
}

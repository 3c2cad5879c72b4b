/** One-time codes. Tries pass through here one at a time, so five is five however they arrive. */
import { Refusal, wait } from '../../errors.js';
import { limits } from '../../limits.js';
import { plusSeconds, secondsBetween } from '../../time.js';
import type { Change } from '../change.js';
import type { CommandOf } from '../commands.js';
import { linkStatus, nextMethod, passedBy, reachable } from '../link.js';
import { addressOf, channelOf, type Dossier } from '../state.js';
import { inviteeNamed, isBlocked } from '../turn.js';
import { evidenceOf } from './answers.js';

/** What a code is bound to. Its digits are encrypted under this, and of no use for anything else. */
export const bindingOf = ({ id, round }: Dossier, inviteeId: string): string =>
  [id, inviteeId, ...round.files.map(({ hash }) => hash)].join('/');

export const codeExpired = (): Refusal =>
  new Refusal('code_expired', 'This code has expired, was replaced or has been used. Ask for a new one.');

export function sendCode(change: Change, command: CommandOf<'sendCode'>): void {
  const { dossier, now } = change;
  const invitee = reachable(dossier, command.inviteId, now);
  // With a session that is complete, a new code starts a new one.
  const method = nextMethod(invitee, command.session, now) ?? invitee.authenticationMethods[0];
  if (!method) throw new Refusal('wrong_state', 'This link needs no code.');
  const left = invitee.code ? limits.codeResendSeconds - secondsBetween(invitee.code.sentAt, now) : 0;
  if (left > 0) throw wait('too_soon', `A code was just sent. Ask for a new one in ${Math.ceil(left)} seconds.`, left);

  const { codeId, covers } = command;
  const channel = channelOf(method);
  invitee.code = { id: codeId, method, sentAt: now, expiresAt: plusSeconds(now, limits.codeSeconds), covers };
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
  const { code } = invitee;
  if (code?.id !== command.codeId || code.expiresAt <= now) throw codeExpired();
  const evidence = { ...evidenceOf(command), method: code.method, address: addressOf(invitee, channelOf(code.method)) };

  if (command.isRight) {
    const methods = [...new Set([...passedBy(invitee, command.session, now), code.method])];
    const expiresAt = plusSeconds(now, limits.sessionSeconds);
    invitee.session = { hash: command.newSession, methods, expiresAt, covers: code.covers };
    invitee.code = null;
    invitee.wrongCodes = 0;
    change.recordFor(invitee, 'invitee.authenticated', evidence);
    return;
  }
  invitee.wrongCodes += 1;
  change.recordFor(invitee, 'invitee.codeWrong', { ...evidence, tries: invitee.wrongCodes });
  if (!isBlocked(invitee)) return;
  invitee.code = null;
  invitee.session = null;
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
  if (!isBlocked(invitee)) return;
  invitee.wrongCodes = 0;
  change.recordFor(invitee, 'invitee.unblocked', { keyId });
}

/** What a key asks before it signs. Tries pass through here one at a time, under the lock on the key's row. */
import { Refusal } from '../errors.js';
import { isBlocked, judgeTry, passedBy, type Try } from '../one-time-code.js';
import { type Instant, plusSeconds } from '../time.js';
import { type EnrolledKey, type Guards, wrongState } from './key.js';
import { trustLimits } from './limits.js';

export const isLocked = (key: EnrolledKey): boolean => key.wrongPins >= trustLimits.wrongPins || isBlocked(key);

export function assertUnlocked(key: EnrolledKey): void {
  if (!isLocked(key)) return;
  const what = isBlocked(key) ? 'codes' : 'PINs';
  throw new Refusal(
    'blocked',
    `The key "${key.name}" is locked after too many wrong ${what}. Unlock it with POST /trust/v1/keys/${key.id}/unlock.`,
  );
}

export function unlock(key: EnrolledKey): void {
  Object.assign(key, { wrongPins: 0, wrongCodes: 0, refusedPinHash: undefined });
}

export const pinRequired = ({ name }: EnrolledKey): Refusal =>
  new Refusal('pin_required', `The key "${name}" needs its PIN. Send it as "pin".`);

export const pinWrong = ({ wrongPins }: EnrolledKey): Refusal =>
  new Refusal('pin_wrong', `That PIN is wrong. Tries left: ${trustLimits.wrongPins - wrongPins}.`);

/** The PIN was compared with `pinHash` outside the lock, since that is slow. */
export function countPin(key: EnrolledKey, pinHash: string, isRight: boolean): void {
  assertUnlocked(key);
  if (key.guards.pinHash !== pinHash) throw wrongState("The key's PIN has just been changed. Send the new one.");
  key.wrongPins = isRight ? 0 : key.wrongPins + 1;
}

export function assertReason({ name, guards }: EnrolledKey, reason: string | undefined): void {
  if (guards.reason && reason === undefined) {
    throw new Refusal('reason_required', `The key "${name}" signs only with a reason. Send it as "reason".`);
  }
}

export function assertSession(key: EnrolledKey, sessionHash: string | null, now: Instant): void {
  if (!key.guards.code || passedBy(key, sessionHash, now).length > 0) return;
  const cause = sessionHash === null ? 'needs a one-time code' : 'does not know this session, or it has ended';
  throw new Refusal(
    'code_required',
    `The key "${key.name}" ${cause}. Ask for a code with POST /trust/v1/keys/${key.id}/otp, confirm it at .../otp/verify, and send the answer's "session".`,
  );
}

export function countCode(key: EnrolledKey, attempt: Omit<Try, 'session'>, now: Instant): void {
  assertUnlocked(key);
  judgeTry(key, { ...attempt, session: null }, now);
  if (attempt.isRight && key.session) key.session.expiresAt = plusSeconds(now, trustLimits.sessionSeconds);
}

/** What the digits of a code are good for. */
export const bindingOf = ({ id }: Pick<EnrolledKey, 'id'>): string => `key/${id}`;

/** Whatever was opened under the old guards is closed. */
export function setGuards(key: EnrolledKey, guards: Guards): void {
  Object.assign(key, { guards, code: null, session: null, codeProblem: null });
}

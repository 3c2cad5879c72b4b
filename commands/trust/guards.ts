import { Refusal } from '../../domain/errors.js';
import { readPhoneNumber } from '../../domain/phone.js';
import { sha256 } from '../../domain/sha256.js';
import { assertSession, assertUnlocked, countPin, pinRequired, pinWrong } from '../../domain/trust/guards.js';
import type { GuardsRequest, Proofs } from '../../domain/trust/key-schemas.js';
import type { EnrolledKey, Guards } from '../../domain/trust/key.js';
import type { CallerAttempt, Context } from '../context.js';
import { hashPin, isPin } from './pin.js';

function codeGuardOf({ who, sms }: CallerAttempt, to: NonNullable<GuardsRequest['code']>): Guards['code'] {
  const { email, phoneNumber = '', locale = null } = to;
  if (email !== undefined) return { method: 'otp_email', address: email, locale };
  if (!sms) throw new Refusal('sms_not_configured', 'This service has no SMS backend. Send the code by mail.');
  const address = readPhoneNumber(phoneNumber, who.organization.defaultCountry, 'guards.code.phoneNumber');
  return { method: 'otp_sms', address, locale };
}

export async function guardsOf(call: CallerAttempt, { pin, reason, code }: GuardsRequest = {}): Promise<Guards> {
  return {
    code: code ? codeGuardOf(call, code) : null,
    reason: reason ?? false,
    pinHash: pin === undefined ? null : await hashPin(pin),
  };
}

/** The session comes first, so that nobody without one can try PINs. A try is counted before its outcome is told. */
export async function passGuards({ records }: Context, key: EnrolledKey, { pin, session }: Proofs): Promise<void> {
  assertUnlocked(key);
  assertSession(key, session === undefined ? null : sha256(session), new Date().toISOString());
  const { pinHash } = key.guards;
  if (pinHash === null) return;
  if (pin === undefined) throw pinRequired(key);
  const isRight = await isPin(pin, pinHash);
  const counted = await records.enrolledKeys.change(key, (latest) => countPin(latest, pinHash, isRight));
  assertUnlocked(counted);
  if (!isRight) throw pinWrong(counted);
}

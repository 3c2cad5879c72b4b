/** A stamp's key signs with nobody at hand. */
import { Refusal } from '../../domain/errors.js';
import { type EnrolledKey, signingPair } from '../../domain/trust/key.js';
import type { CallerAttempt } from '../context.js';
import { openCredential } from '../trust/provider-keys.js';
import { openKey, type OpenKey } from '../trust/signing.js';

async function asksForSecret(attempt: CallerAttempt, key: EnrolledKey): Promise<boolean> {
  const pair = signingPair(key);
  if (pair.store !== 'csc') return key.guards.pinHash !== null || key.guards.code !== null;
  const { pin, code } = (await openCredential(attempt, key, pair)).credential.demands;
  return [pin, code].some((factor) => factor && !factor.optional);
}

/** Signs nothing yet. `key` is null for a seal that is no enrolled key. */
export async function openStampKey(
  attempt: CallerAttempt,
  key: EnrolledKey | null,
  reason: string | null,
): Promise<OpenKey> {
  if (key && (await asksForSecret(attempt, key))) {
    const cure = 'Take that guard off, or use another key.';
    throw new Refusal('wrong_state', `The key "${key.name}" asks for a PIN or a code, and a stamp has none. ${cure}`);
  }
  return openKey(attempt, { profile: null, choices: {}, key }, { reason: reason ?? undefined });
}

import { randomUUID } from 'node:crypto';
import type { Request } from 'express';
import { errorStatus, invalid, Refusal } from '../../domain/errors.js';
import { canonicalJson } from '../../domain/event-chain.js';
import type { Json } from '../../domain/lifecycle.js';
import { sha256 } from '../../domain/sha256.js';
import type { IdempotencyKeys } from '../../prisma/idempotency-keys.js';
import { refusalOf } from './problems.js';

/**
 * Runs a POST once for its key. There is no lock to wait on or to leak: every attempt gets the same seed and so makes
 * the same things, and the first answer to be stored is the one that all of them give.
 */
export async function once(
  keys: IdempotencyKeys,
  request: Request,
  scope: string | null,
  content: unknown,
  run: (seed: string) => Promise<unknown>,
): Promise<unknown> {
  const key = request.get('Idempotency-Key') ?? request.get('X-Idempotency-Key');
  if (request.method !== 'POST' || !key || scope === null) return run(randomUUID());
  if (key.length > 255) throw invalid([{ path: 'Idempotency-Key', message: 'Must be at most 255 characters.' }]);

  const text = canonicalJson(JSON.parse(JSON.stringify([request.path, content])) as Json);
  const fingerprint = sha256(text);
  const claim = await keys.claim({ scope, key, fingerprint });
  if (claim.fingerprint !== fingerprint) {
    throw new Refusal('idempotency_conflict', 'This Idempotency-Key was used for another request. Use a new key.');
  }
  if (claim.answer !== null) return JSON.parse(claim.answer);
  try {
    return JSON.parse(await keys.settle(claim, JSON.stringify(await run(claim.seed))));
  } catch (error) {
    // A refusal made nothing, so its key is free again. After a failure the work may have been done.
    const refusal = refusalOf(error);
    if (refusal && errorStatus[refusal.code] < 500) await keys.release(claim);
    throw error;
  }
}

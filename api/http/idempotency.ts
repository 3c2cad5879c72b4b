import { randomUUID } from 'node:crypto';
import type { Request } from 'express';
import { errorStatus, invalid, Refusal } from '../../domain/errors.js';
import { canonicalJson } from '../../domain/event-chain.js';
import type { Json } from '../../domain/lifecycle.js';
import { encloses } from '../../domain/organization/scopes.js';
import { sha256 } from '../../domain/sha256.js';
import type { IdempotencyKeys } from '../../prisma/idempotency-keys.js';
import { refusalOf } from './problems.js';

export interface Identity {
  /** Keeps one caller's idempotency keys apart from another's. With null, none is kept. */
  scope: string | null;
  /** The scopes of its credential, where they are limited. */
  powers?: string[] | null;
}

function fingerprintOf(request: unknown): string {
  try {
    return sha256(canonicalJson(JSON.parse(JSON.stringify(request)) as Json));
  } catch (error) {
    if (error instanceof RangeError) throw new Refusal('invalid_json', 'The body is nested too deeply. Flatten it.');
    throw error;
  }
}

/**
 * Runs a POST once for its key. There is no lock to wait on or to leak: every attempt gets the same seed and so makes
 * the same things, and the first answer to be stored is the one that all of them give.
 */
export async function once(
  keys: IdempotencyKeys,
  request: Request,
  { scope, powers = null }: Identity,
  content: unknown,
  run: (seed: string) => Promise<unknown>,
): Promise<unknown> {
  const key = request.get('Idempotency-Key') ?? request.get('X-Idempotency-Key');
  if (request.method !== 'POST' || !key || scope === null) return run(randomUUID());
  if (key.length > 255) throw invalid([{ path: 'Idempotency-Key', message: 'Must be at most 255 characters.' }]);

  const fingerprint = fingerprintOf([request.path, content]);
  const claim = await keys.claim({ scope, key, fingerprint });
  if (claim.fingerprint !== fingerprint) {
    throw new Refusal('idempotency_conflict', 'This Idempotency-Key was used for another request. Use a new key.');
  }
  const read = (stored: string): unknown => {
    const first = JSON.parse(stored) as { powers: string[] | null; answer: unknown };
    if (encloses(powers, first.powers)) return first.answer;
    // Its answer may hold a secret, and running it again might pay twice.
    throw new Refusal(
      'idempotency_conflict',
      'This request was done, with a credential of wider scopes. Repeat it with those for its answer.',
    );
  };
  if (claim.answer !== null) return read(claim.answer);
  try {
    return read(await keys.settle(claim, JSON.stringify({ powers, answer: await run(claim.seed) }), request.path));
  } catch (error) {
    // A refusal made nothing, so its key is free again. After a failure the work may have been done.
    const refusal = refusalOf(error);
    if (refusal && errorStatus[refusal.code] < 500) await keys.release(claim);
    throw error;
  }
}

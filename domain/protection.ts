/** An archive timestamp protects a file until its TSA's certificate expires, so a new one must come before that. */
import type { Failure, Problem } from './lifecycle.js';
import type { Revision } from './stored-file.js';
import { type Instant, plusSeconds, secondsBetween } from './time.js';

export interface Protection {
  until: Instant;
  /** No timer waits for this, years away as it is. The upkeep workflow wakes the record. */
  renewAt: Instant;
  problem: Problem | null;
}

export interface Protected {
  protection?: Protection;
}

export type RenewalReport =
  /** One revision for each of the record's finished files, in their order. It renews the protection that ends `after`. */
  | { type: 'renewed'; after: Instant; until: Instant; revisions: Revision[] }
  | { type: 'renewalFailed'; failure: Failure };

const HOUR = 3600;
const DAY = 24 * HOUR;
const LEAD_SECONDS = 180 * DAY;

export function protectionUntil(until: Instant, now: Instant): Protection {
  const lead = Math.min(LEAD_SECONDS, Math.max(secondsBetween(now, until), 0) / 2);
  return { until, renewAt: plusSeconds(until, -Math.ceil(lead)), problem: null };
}

/** A record's files are renewed together, when the first of them needs it. */
export function protect(record: Protected, until: Instant | null | undefined, now: Instant): void {
  if (until && (!record.protection || until < record.protection.until)) record.protection = protectionUntil(until, now);
}

/** Waits half as long as the problem has lasted, and never sleeps through the end. */
export function postpone({ protection }: Protected, failure: Failure, now: Instant): void {
  if (!protection) return;
  const since = protection.problem?.since ?? now;
  const left = protection.until > now ? secondsBetween(now, protection.until) : Infinity;
  const wait = Math.max(Math.min(secondsBetween(since, now) / 2, left / 2, 7 * DAY), Math.min(HOUR, left / 2), 60);
  protection.renewAt = plusSeconds(now, Math.ceil(wait));
  protection.problem = { code: failure.code, detail: failure.detail, since };
}

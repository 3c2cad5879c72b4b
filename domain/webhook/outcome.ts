/** What follows from an attempt, for its delivery and for its webhook. */
import type { Failure } from '../lifecycle.js';
import { type Instant, plusSeconds } from '../time.js';
import type { Attempt, Delivery } from './schemas.js';

const [MINUTE, HOUR] = [60, 3600];

/** In seconds. Together a little over three days. */
const GAPS = [2, 5, 15, MINUTE, 5 * MINUTE, 30 * MINUTE, ...[2, 5, 10, 14, 20, 24].map((hours) => hours * HOUR)];
const LONGEST_ASKED_GAP = 24 * HOUR;
const LONGEST_PAUSE = HOUR;

export interface Outcome extends Pick<Delivery, 'state' | 'nextAttemptAt'> {
  failure: Failure | null;
  /** The receiver has asked for no request at all until then. */
  pauseUntil: Instant | null;
  disables: boolean;
}

/** The header holds seconds or a date. */
export function readRetryAfter(header: string | string[] | undefined, now: Date): number | null {
  const text = String(header).trim();
  const seconds = /^\d+$/.test(text) ? Number(text) : Math.ceil((Date.parse(text) - now.getTime()) / 1000);
  return seconds > 0 ? Math.min(seconds, LONGEST_ASKED_GAP) : null;
}

/** `tries` counts this attempt. `chance`, from 0 to 1, spreads the retries of deliveries that failed together. */
export function outcomeOf(
  { at, durationMs, status, error }: Attempt,
  { tries, retryAfter, chance }: { tries: number; retryAfter: number | null; chance: number },
): Outcome {
  const last = { nextAttemptAt: null, pauseUntil: null, disables: false };
  if (error === null) return { ...last, state: 'delivered', failure: null };
  if (status === 410) {
    const detail = 'The receiver answered 410 Gone, which disabled this webhook. Set "enabled" to turn it on again.';
    return { ...last, state: 'failed', failure: { code: 'receiver_gone', detail }, disables: true };
  }

  const after = (seconds: number): Instant => plusSeconds(at, durationMs / 1000 + seconds);
  const gap = GAPS[tries - 1];
  const isBusy = retryAfter !== null && (status === 429 || status === 503);
  return {
    state: gap === undefined ? 'failed' : 'pending',
    nextAttemptAt: gap === undefined ? null : after(Math.max(gap * (1 + chance / 10), retryAfter ?? 0)),
    failure: { code: 'delivery_failed', detail: `The last attempt failed. ${error}` },
    pauseUntil: isBusy ? after(Math.min(retryAfter, LONGEST_PAUSE)) : null,
    disables: false,
  };
}

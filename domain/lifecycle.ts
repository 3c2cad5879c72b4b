/** The pattern that every lifecycle follows: plain state, governed by two pure functions. */
import { type Instant, plusSeconds, secondsBetween } from './time.js';

export type Json = string | number | boolean | null | Json[] | { [key: string]: Json };

/** Names one lifecycle's record. */
export interface Subject {
  id: string;
  organizationId: string;
}

export interface Snapshot extends Subject {
  /** Counts the recorded changes. A write must follow on the stored revision. */
  revision: number;
}

export interface NewEvent {
  type: string;
  at: Instant;
  data: Record<string, Json>;
}

export interface Decision<State> {
  state: State;
  events: NewEvent[];
}

export interface Deadline {
  at: Instant;
  /** Names the timer for operators. */
  reason: string;
}

/** One piece of work of each kind runs at a time, so that an outage delays only its own kind. */
export interface Pending<Work extends { kind: string }> {
  work: Work[];
  deadline: Deadline | null;
  /** It lives on for a command that may come, even with no deadline. */
  waits?: boolean;
}

export interface Rules<State extends Snapshot, Command, Work extends { kind: string }> {
  /** Gives null when the command changes nothing, and throws a `Refusal` when it is not allowed. */
  decide(state: State | null, command: Command, now: Instant): Decision<State> | null;
  pending(state: State, now: Instant): Pending<Work>;
}

export interface Failure {
  code: string;
  detail: string;
}

export interface Problem extends Failure {
  since: Instant;
}

/** A problem that holds a piece of work back until it is tried again. */
export interface Setback extends Problem {
  retryAt: Instant;
}

const LONGEST_BACKOFF_SECONDS = 300;

/** Waits half as long as the problem has lasted: a blip is over in seconds, and a long outage costs little. */
export function setBack(previous: Setback | null, { code, detail }: Failure, now: Instant): Setback {
  const since = previous?.since ?? now;
  const wait = Math.min(Math.max(secondsBetween(since, now) / 2, 1), LONGEST_BACKOFF_SECONDS);
  return { code, detail, since, retryAt: plusSeconds(now, Math.ceil(wait)) };
}

export const isDue = (setback: Setback | null, now: Instant): boolean => setback === null || setback.retryAt <= now;

export function soonest(deadlines: Deadline[]): Deadline | null {
  return deadlines.reduce<Deadline | null>((first, next) => (first && first.at <= next.at ? first : next), null);
}

/** The `dueAt` of a record that waits with no deadline. */
export const NEVER: Instant = '9999-01-01T00:00:00.000Z';

/** One change, as it is written in one transaction. */
export interface Commit<State> extends Decision<State> {
  /** Null for a change that the workflow makes by itself. */
  commandId: string | null;
  /** When the workflow must next act. Null once nothing is left to do. */
  dueAt: Instant | null;
}

/** `duplicate`: this command was recorded before. `stale`: the record is not what the workflow thought. */
export type CommitResult<State> = { outcome: 'recorded' } | { outcome: 'duplicate' | 'stale'; stored: State | null };

/** The type of an activity's failure whose first detail is a `Failure` that callers may read. */
export const KNOWN_FAILURE = 'KnownFailure';

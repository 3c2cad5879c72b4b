import {
  ActivityFailure,
  type ActivityOptions,
  ApplicationFailure,
  isCancellation,
  type LocalActivityOptions,
  proxyActivities,
  proxyLocalActivities,
} from '@temporalio/workflow';
import { type Failure, KNOWN_FAILURE } from '../domain/lifecycle.js';

/** Short histories replay quickly, and stay far from Temporal's 2,000 Updates a run. */
export const LONG_HISTORY = 500;

/** Nothing can go on without the record, so this waits for as long as Postgres is away. */
const RECORDING: LocalActivityOptions = {
  startToCloseTimeout: '30 seconds',
  retry: { initialInterval: '200 milliseconds', maximumInterval: '3 seconds' },
};

/** One attempt: the rules do the retrying, so that each failure shows in `problems` and outlives the run. */
export const WORKING: ActivityOptions = {
  startToCloseTimeout: '1 hour',
  heartbeatTimeout: '10 seconds',
  retry: { maximumAttempts: 1 },
};

/** A lifecycle's activities, each call under the summary that operators see. */
export const stepsOf = <Activities extends object>() => ({
  recording: (summary: string) => proxyLocalActivities<Activities>({ ...RECORDING, summary }),
  working: (summary: string, taskQueue?: string) => proxyActivities<Activities>({ ...WORKING, summary, taskQueue }),
});

/** An unforeseen error may name paths and hosts, so callers get `otherwise` in its place. */
export function failureOf(error: unknown, otherwise: Failure): Failure {
  if (isCancellation(error) || !(error instanceof ActivityFailure)) throw error;
  const { cause } = error;
  const known = cause instanceof ApplicationFailure && cause.type === KNOWN_FAILURE;
  return known ? (cause.details?.[0] as Failure) : otherwise;
}

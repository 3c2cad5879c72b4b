/** Sees to it that Temporal starts the `upkeep` workflow every hour, and once now. */
import { setTimeout as pause } from 'node:timers/promises';
import { ScheduleAlreadyRunning, ScheduleOverlapPolicy } from '@temporalio/client';
import type { Logger } from 'pino';
import { hasNoSchedules } from '../../commands/archive/no-schedules.js';
import { UPKEEP_WORKFLOW, upkeepIdOf } from '../../workflows/upkeep/messages.js';
import type { Recovery } from './recovery.js';

const RETRY_MS = 60_000;
const CHECK_MS = 3_600_000;

/** An operator's changes to a Schedule that is there, such as a pause, are left alone. */
async function ensure({ temporal, taskQueue }: Recovery, runNow: boolean): Promise<void> {
  const id = upkeepIdOf(taskQueue);
  try {
    await temporal.schedule.create({
      scheduleId: id,
      spec: { intervals: [{ every: '1 hour' }] },
      action: {
        type: 'startWorkflow',
        workflowType: UPKEEP_WORKFLOW,
        workflowId: id,
        taskQueue,
        staticSummary: 'Renewals, CRLs, warnings and old rows',
      },
      // After an outage one run does all that is due.
      policies: { overlap: ScheduleOverlapPolicy.SKIP, catchupWindow: '1 hour' },
      state: { triggerImmediately: true },
    });
  } catch (error) {
    if (!(error instanceof ScheduleAlreadyRunning)) throw error;
    const schedule = temporal.schedule.getHandle(id);
    if (runNow && !(await schedule.describe()).state.paused) await schedule.trigger(ScheduleOverlapPolicy.SKIP);
  }
}

/** It looks again every hour, since the Schedule goes with Temporal's store. Gives a function that stops that. */
export function scheduleUpkeep(recovery: Recovery, log: Logger): () => Promise<void> {
  const stop = new AbortController();
  const { signal } = stop;

  async function keep(): Promise<void> {
    for (let hasRun = false; !signal.aborted;) {
      try {
        await recovery.temporal.withAbortSignal(signal, () => ensure(recovery, !hasRun));
        hasRun = true;
      } catch (error) {
        if (hasNoSchedules(error))
          return log.warn(`This Temporal server has no Schedules. Start the workflow "${UPKEEP_WORKFLOW}" every hour`);
        if (!signal.aborted) log.warn({ err: error }, 'Could not schedule the upkeep workflow');
      }
      await pause(hasRun ? CHECK_MS : RETRY_MS, undefined, { signal }).catch(() => {});
    }
  }

  const keeping = keep();
  return () => {
    stop.abort();
    return keeping;
  };
}

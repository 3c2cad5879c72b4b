import { condition, continueAsNew, proxyActivities, setHandler, workflowInfo } from '@temporalio/workflow';
import type { RetentionActivities } from '../../activities/retention/index.js';
import type { Progress, Target } from '../../domain/retention/rules.js';
import { LONG_HISTORY, WORKING } from '../activity-options.js';
import { now } from '../ledger.js';
import { wakeSignal } from '../messages.js';

const LONGEST_WAIT_MS = 300_000;

const step = (summary: string): RetentionActivities =>
  proxyActivities<RetentionActivities>({ ...WORKING, retry: { maximumInterval: '30 seconds' }, summary });

async function advance(target: Target): Promise<Progress> {
  const progress = await step('Erase the record').eraseRecord(target, now());
  return progress === 'done' ? step('Remove its files and histories').eraseRemains(target) : progress;
}

/**
 * Erases one record. How far it has come is in Postgres and each step can run twice, so it has no state of its own, and
 * its history holds only ids.
 */
export async function erasure(target: Target): Promise<string> {
  let woken = false;
  setHandler(wakeSignal, () => void (woken = true));

  for (let wait = 500; workflowInfo().historyLength < LONG_HISTORY; wait = Math.min(wait * 1.5, LONGEST_WAIT_MS)) {
    woken = false;
    const progress = await advance(target);
    if (progress === 'done') return 'erased';
    if (progress === 'stopped' && !woken) return 'stopped: it is on hold, or a party keeps it';
    await condition(() => woken, Math.round(wait), { summary: 'Try again' });
  }
  return continueAsNew<typeof erasure>(target);
}

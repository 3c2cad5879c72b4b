import { condition, continueAsNew, proxyActivities, setHandler, workflowInfo } from '@temporalio/workflow';
import type { WebhookActivities } from '../../activities/webhook/index.js';
import type { Subject } from '../../domain/lifecycle.js';
import { describe } from '../../domain/webhook/backlog.js';
import { LONG_HISTORY, stepsOf, WORKING } from '../activity-options.js';
import { now } from '../ledger.js';
import { outboundQueueOf, wakeSignal } from '../messages.js';
import { operatorDisplay } from '../operator-view.js';

const { loadBacklog } = stepsOf<WebhookActivities>().recording('Read the record');

/** A receiver's faults are outcomes, and on record. The activity itself fails only with its worker or Postgres. */
const sending = (): WebhookActivities =>
  proxyActivities<WebhookActivities>({
    ...WORKING,
    retry: { maximumInterval: '30 seconds' },
    taskQueue: outboundQueueOf(workflowInfo().taskQueue),
    summary: 'Deliver what is due',
  });

/**
 * Delivers one webhook's events. Its queue is in Postgres, so it has no state of its own and starts from the record,
 * whether new, continued or recovered. It runs one activity at a time, so a slow receiver holds one slot.
 */
export async function webhook(subject: Subject): Promise<string> {
  const show = operatorDisplay();
  let woken = false;
  setHandler(wakeSignal, () => void (woken = true));

  while (workflowInfo().historyLength < LONG_HISTORY) {
    woken = false;
    const backlog = await loadBacklog(subject, now());
    if (!backlog) return 'deleted';
    show(describe(backlog));

    if (!backlog.enabled) {
      if (!woken) return 'disabled';
    } else if (backlog.dueAt === null) {
      // Events come in bursts, and one run for each would bury the dossiers in the operator's list.
      await condition(() => woken, '1 hour', { summary: 'Wait for more events' });
      if (!woken) return 'nothing left to deliver';
    } else if (backlog.dueAt > now()) {
      await condition(() => woken, Date.parse(backlog.dueAt) - Date.now(), { summary: 'Wait for the next attempt' });
    } else {
      await sending().deliverDue(subject, now());
    }
  }
  return continueAsNew<typeof webhook>(subject);
}

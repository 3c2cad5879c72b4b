import { continueAsNew, proxyActivities, proxyLocalActivities, workflowInfo } from '@temporalio/workflow';
import type { BatchActivities } from '../../activities/batch/index.js';
import { type Command, decide, describe, pending } from '../../domain/batch/rules.js';
import type { Subject } from '../../domain/lifecycle.js';
import { failureOf, RECORDING, WORKING } from '../activity-options.js';
import { live } from '../lifecycle.js';
import { outboundQueueOf } from '../messages.js';

/** Sends a batch's rows, a few at a time. It knows only counts: the rows and their results are in the record. */
export async function batch(subject: Subject): Promise<string> {
  const { loadBatch } = proxyLocalActivities<BatchActivities>({ ...RECORDING, summary: 'Read the record' });
  const { recordBatch } = proxyLocalActivities<BatchActivities>({ ...RECORDING, summary: 'Record the progress' });
  const { done, state } = await live({
    rules: { decide, pending },
    describe,
    load: () => loadBatch(subject),
    record: recordBatch,
    perform: () => send(subject),
  });
  return done ? (state?.state ?? 'never created') : continueAsNew<typeof batch>(subject);
}

async function send(subject: Subject): Promise<Command> {
  // On the outbound queue, a batch takes none of the slots in which signatures are made.
  const taskQueue = outboundQueueOf(workflowInfo().taskQueue);
  const { sendRows } = proxyActivities<BatchActivities>({ ...WORKING, taskQueue, summary: 'Send the next rows' });
  try {
    return { type: 'progressed', ...(await sendRows(subject)) };
  } catch (error) {
    const detail = "The next row could not be sent yet. It is tried again; the worker's log has the cause.";
    return { type: 'failed', failure: failureOf(error, { code: 'sending_failed', detail }) };
  }
}

import { continueAsNew, workflowInfo } from '@temporalio/workflow';
import type { BatchActivities } from '../../activities/batch/index.js';
import { type Command, decide, describe, pending } from '../../domain/batch/rules.js';
import type { Subject } from '../../domain/lifecycle.js';
import { failureOf, stepsOf } from '../activity-options.js';
import { live } from '../lifecycle.js';
import { outboundQueueOf } from '../messages.js';

const { recording, working } = stepsOf<BatchActivities>();

/** Sends a batch's rows, a few at a time. It knows only counts: the rows and their results are in the record. */
export async function batch(subject: Subject): Promise<string> {
  const { done, state } = await live({
    rules: { decide, pending },
    describe,
    load: () => recording('Read the record').loadBatch(subject),
    record: (commit) => recording('Record the progress').recordBatch(commit),
    perform: () => send(subject),
  });
  return done ? (state?.state ?? 'never created') : continueAsNew<typeof batch>(subject);
}

async function send(subject: Subject): Promise<Command> {
  // On the outbound queue, a batch takes none of the slots in which signatures are made.
  const { sendRows } = working('Send the next rows', outboundQueueOf(workflowInfo().taskQueue));
  try {
    return { type: 'progressed', ...(await sendRows(subject)) };
  } catch (error) {
    const detail = "The next row could not be sent yet. It is tried again; the worker's log has the cause.";
    return { type: 'failed', failure: failureOf(error, { code: 'sending_failed', detail }) };
  }
}

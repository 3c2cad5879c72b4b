import { continueAsNew, proxyActivities, proxyLocalActivities, workflowInfo } from '@temporalio/workflow';
import type { ProofActivities } from '../../activities/proof/index.js';
import type { Subject } from '../../domain/lifecycle.js';
import { summaryOf } from '../../domain/operator-view.js';
import { decide, describe, pending } from '../../domain/proof/rules.js';
import type { Report } from '../../domain/proof/state.js';
import { failureOf, RECORDING, WORKING } from '../activity-options.js';
import { live } from '../lifecycle.js';
import { outboundQueueOf } from '../messages.js';

const recording = (summary: string): ProofActivities => proxyLocalActivities({ ...RECORDING, summary });

/** Submits one hash to the calendars, and comes back until they have put it into a block. */
export async function proof(subject: Subject): Promise<string> {
  const { done, state } = await live({
    rules: { decide, pending },
    describe,
    load: () => recording('Read the record').loadProof(subject),
    record: (commit) => recording(summaryOf(commit)).recordProof(commit),
    perform: () => ask(subject),
  });
  return done ? (state?.state ?? 'erased') : continueAsNew<typeof proof>(subject);
}

async function ask(subject: Subject): Promise<Report | null> {
  const options = { ...WORKING, summary: 'Ask the calendars', taskQueue: outboundQueueOf(workflowInfo().taskQueue) };
  try {
    return await proxyActivities<ProofActivities>(options).askCalendars(subject);
  } catch (error) {
    const detail = "The calendars could not be asked. That is tried again; the worker's log has the cause.";
    return { type: 'asked', failure: failureOf(error, { code: 'calendar_unavailable', detail }) };
  }
}

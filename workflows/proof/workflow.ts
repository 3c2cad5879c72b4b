import { continueAsNew, workflowInfo } from '@temporalio/workflow';
import type { ProofActivities } from '../../activities/proof/index.js';
import type { Subject } from '../../domain/lifecycle.js';
import { summaryOf } from '../../domain/operator-view.js';
import { decide, describe, pending } from '../../domain/proof/rules.js';
import type { Report } from '../../domain/proof/state.js';
import { failureOf, stepsOf } from '../activity-options.js';
import { live } from '../lifecycle.js';
import { outboundQueueOf } from '../messages.js';

const { recording, working } = stepsOf<ProofActivities>();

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
  try {
    return await working('Ask the calendars', outboundQueueOf(workflowInfo().taskQueue)).askCalendars(subject);
  } catch (error) {
    const detail = "The calendars could not be asked. That is tried again; the worker's log has the cause.";
    return { type: 'asked', failure: failureOf(error, { code: 'calendar_unavailable', detail }) };
  }
}

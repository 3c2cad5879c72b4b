import { continueAsNew, proxyActivities, setHandler } from '@temporalio/workflow';
import type { ArchiveActivities } from '../../activities/archive/index.js';
import { decide, describe, pending, stateOf, type Work } from '../../domain/archive/rules.js';
import type { Report } from '../../domain/archive/state.js';
import type { Subject } from '../../domain/lifecycle.js';
import { summaryOf } from '../../domain/operator-view.js';
import { failureOf, stepsOf, WORKING } from '../activity-options.js';
import { now } from '../ledger.js';
import { live } from '../lifecycle.js';
import { wakeSignal } from '../messages.js';

const { recording } = stepsOf<ArchiveActivities>();

/** Listing years of records may take longer than any signature, and the heartbeat tells of a dead worker. */
const working = (summary: string, retry = WORKING.retry): ArchiveActivities =>
  proxyActivities<ArchiveActivities>({ ...WORKING, startToCloseTimeout: '1 day', retry, summary });

/** Lists what belongs to a period, then seals and stores it a part at a time. */
export async function archive(subject: Subject): Promise<string> {
  const { done, state } = await live({
    rules: { decide, pending },
    describe,
    load: () => recording('Read the record').loadArchive(subject),
    record: (commit) => recording(summaryOf(commit)).recordArchive(commit),
    perform: (work) => perform(subject, work),
  });
  if (!done) return continueAsNew<typeof archive>(subject);
  return state ? stateOf(state) : 'never created';
}

async function perform(subject: Subject, work: Work): Promise<Report | null> {
  try {
    if (work.kind === 'plan') return await working('List the records').planArchive(subject);
    return await working(`Seal and store part ${work.number}`).packArchive(subject, work.number);
  } catch (error) {
    const detail = "The archive could not be made yet. It is tried again; the worker's log has the cause.";
    return { type: 'failed', failure: failureOf(error, { code: 'archiving_failed', detail }) };
  }
}

/** One run of an organization's schedule. The record says what is due, so a run too many or too few does no harm. */
export async function scheduledArchives({ organizationId }: Subject): Promise<string[]> {
  // Each try reads the record anew, so there is nothing to wake.
  setHandler(wakeSignal, () => {});
  const run = working('Start the archives that are due', { maximumInterval: '5 minutes' });
  return run.startDueArchives(organizationId, now());
}

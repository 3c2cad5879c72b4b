import { continueAsNew } from '@temporalio/workflow';
import type { ConsentActivities } from '../../activities/consent/index.js';
import { decide, describe, pending, type Work } from '../../domain/consent/rules.js';
import type { Report } from '../../domain/consent/state.js';
import type { Subject } from '../../domain/lifecycle.js';
import { summaryOf } from '../../domain/operator-view.js';
import { failureOf, stepsOf } from '../activity-options.js';
import { live } from '../lifecycle.js';
import { renew } from '../renew.js';

const { recording, working } = stepsOf<ConsentActivities>();

/** Waits for one person's answer, and seals it if they agree. Years later it is started again to renew the seal. */
export async function consent(subject: Subject): Promise<string> {
  const { done, state } = await live({
    rules: { decide, pending },
    describe,
    load: () => recording('Read the record').loadConsent(subject),
    record: (commit) => recording(summaryOf(commit)).recordConsent(commit),
    perform: (work) => perform(subject, work),
  });
  return done ? (state?.state ?? 'never created') : continueAsNew<typeof consent>(subject);
}

async function perform(subject: Subject, { kind }: Work): Promise<Report | null> {
  if (kind === 'tick') return { type: 'tick' };
  if (kind === 'renew') return renew(working('Renew the archive timestamp').renewConsent(subject));
  try {
    return await working('Seal the record').sealConsent(subject);
  } catch (error) {
    const detail = "The record could not be sealed yet. It is tried again; the worker's log has the cause.";
    return { type: 'sealingFailed', failure: failureOf(error, { code: 'sealing_failed', detail }) };
  }
}

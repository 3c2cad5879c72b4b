import { continueAsNew, workflowInfo } from '@temporalio/workflow';
import type { SignerActivities } from '../../activities/signer/index.js';
import type { Subject } from '../../domain/lifecycle.js';
import { summaryOf } from '../../domain/operator-view.js';
import type { Report } from '../../domain/signer/commands.js';
import { decide } from '../../domain/signer/decide.js';
import { describe } from '../../domain/signer/describe.js';
import { pending, type Work } from '../../domain/signer/pending.js';
import { failureOf, stepsOf } from '../activity-options.js';
import { deliver } from '../deliver.js';
import { live } from '../lifecycle.js';
import { outboundQueueOf } from '../messages.js';

const { recording, working } = stepsOf<SignerActivities>();

/** Carries one identification through its review, and on to the deletion of its images. */
export async function identification(subject: Subject): Promise<string> {
  const { done, state } = await live({
    rules: { decide, pending },
    describe,
    load: () => recording('Read the record').loadIdentification(subject),
    record: (commit) => recording(summaryOf(commit)).recordIdentification(commit),
    perform: (work) => perform(subject, work),
  });
  return done ? (state?.state ?? 'never created') : continueAsNew<typeof identification>(subject);
}

async function perform(subject: Subject, work: Work): Promise<Report | null> {
  switch (work.kind) {
    case 'refer': {
      const queue = outboundQueueOf(workflowInfo().taskQueue);
      return reported(work, working('Ask the provider for a review', queue).referToProvider(subject, work.submission));
    }
    case 'tell':
      return reported(work, working('Tell the dossiers that wait').tellOfIdentification(subject));
    case 'deleteImages':
      return reported(work, working('Delete the images').deleteIdentificationImages(subject));
    case 'email':
      return deliver(work.messageIds, (queue) =>
        working('Mail the signer', queue).mailSigner(subject, work.messageIds),
      );
    case 'tick':
      return { type: 'tick' };
  }
}

async function reported(
  { kind: chore, submission }: Extract<Work, { submission: number }>,
  step: Promise<void>,
): Promise<Report> {
  try {
    await step;
    return { type: 'done', chore, submission };
  } catch (error) {
    const detail = "A step could not be done yet. It is tried again; the worker's log has the cause.";
    return { type: 'failed', chore, submission, failure: failureOf(error, { code: 'step_failed', detail }) };
  }
}

import { continueAsNew } from '@temporalio/workflow';
import type { GuaranteeActivities } from '../../activities/guarantee/index.js';
import type { Report } from '../../domain/guarantee/commands.js';
import { decide } from '../../domain/guarantee/decide.js';
import { describe } from '../../domain/guarantee/describe.js';
import { pending, type Work } from '../../domain/guarantee/pending.js';
import type { Subject } from '../../domain/lifecycle.js';
import { summaryOf } from '../../domain/operator-view.js';
import { failureOf, stepsOf } from '../activity-options.js';
import { deliver } from '../deliver.js';
import { live } from '../lifecycle.js';
import { renew } from '../renew.js';

const { recording, working } = stepsOf<GuaranteeActivities>();

/** Carries one guarantee from its request to its end, years later. */
export async function guarantee(subject: Subject): Promise<string> {
  const { done, state } = await live({
    rules: { decide, pending },
    describe,
    load: () => recording('Read the record').loadGuarantee(subject),
    record: (commit) => recording(summaryOf(commit)).recordGuarantee(commit),
    perform: (work) => perform(subject, work),
  });
  return done ? (state?.status ?? state?.request.status ?? 'never created') : continueAsNew<typeof guarantee>(subject);
}

async function perform(subject: Subject, work: Work): Promise<Report | null> {
  switch (work.kind) {
    case 'invite':
      return issuing(work.seed, working("Invite the bank's signatories").inviteSignatories(subject, work.seed));
    case 'seal':
      return issuing(work.seed, working('Seal the guarantee').sealGuarantee(subject, work.seed));
    case 'renew':
      return renew(working('Renew the archive timestamp').renewGuarantee(subject));
    case 'email':
      return deliver(work.messageIds, (queue) =>
        working('Mail the beneficiary', queue).mailBeneficiary(subject, work.messageIds),
      );
    case 'tick':
      return { type: 'tick' };
  }
}

async function issuing(seed: string, step: Promise<Report | null>): Promise<Report | null> {
  try {
    return await step;
  } catch (error) {
    const detail = "The guarantee could not be issued yet. It is tried again; the worker's log has the cause.";
    return { type: 'issuingFailed', seed, failure: failureOf(error, { code: 'issuing_failed', detail }) };
  }
}

import { continueAsNew, workflowInfo } from '@temporalio/workflow';
import type { DossierActivities } from '../../activities/dossier/index.js';
import type { Report } from '../../domain/dossier/commands.js';
import { decide } from '../../domain/dossier/decide.js';
import { describe } from '../../domain/dossier/describe.js';
import { pending, type SignWork, type StepWork, type Work } from '../../domain/dossier/pending.js';
import type { Subject } from '../../domain/lifecycle.js';
import { summarize, summaryOf } from '../../domain/operator-view.js';
import { failureOf, stepsOf } from '../activity-options.js';
import { deliver } from '../deliver.js';
import { live } from '../lifecycle.js';
import { outboundQueueOf } from '../messages.js';
import { renew } from '../renew.js';

const { recording, working } = stepsOf<DossierActivities>();

/** Carries one dossier from its draft to its end. It starts from the record, whether new, continued or recovered. */
export async function dossier(subject: Subject): Promise<string> {
  const ending = await live({
    rules: { decide, pending },
    describe,
    load: () => recording('Read the record').loadDossier(subject),
    record: (commit) => recording(summaryOf(commit)).recordDossier(commit),
    perform: (work) => perform(subject, work),
  });
  return ending.done ? (ending.state?.state ?? 'never created') : continueAsNew<typeof dossier>(subject);
}

async function perform(subject: Subject, work: Work): Promise<Report | null> {
  switch (work.kind) {
    case 'sign':
      return sign(subject, work);
    case 'stamp':
      return stamp(subject, work);
    case 'approval':
      return ask(subject, work);
    case 'lookUp':
      return recording('Look up who is identified').lookUpInvitees(subject);
    case 'email':
    case 'sms':
      return deliver(work.messageIds, (queue) =>
        working(`Send ${work.messageIds.length} by ${work.kind}`, queue).sendMessages(subject, work.messageIds),
      );
    case 'parent':
      return tell(subject);
    case 'report':
      return report(subject);
    case 'renew':
      return renew(working('Renew the archive timestamps').renewDossier(subject));
    case 'tick':
      return { type: 'tick' };
  }
}

async function sign(subject: Subject, { round, inviteeId, name }: SignWork): Promise<Report | null> {
  try {
    const outcome = await working(summarize(`Sign for ${name}`)).signFiles(subject, round, inviteeId);
    if (outcome && 'fault' in outcome) return { type: 'signingRefused', round, inviteeId, refusal: outcome };
    return outcome && { type: 'signed', round, inviteeId, signature: outcome };
  } catch (error) {
    const detail = `The signature of ${name} could not be made yet. It is tried again; the worker's log has the cause.`;
    return { type: 'signingFailed', round, inviteeId, failure: failureOf(error, { code: 'signing_failed', detail }) };
  }
}

async function stamp(subject: Subject, { id: stampId, name }: StepWork): Promise<Report | null> {
  try {
    const stamping = await working(summarize(`Stamp: ${name}`)).stampFiles(subject, stampId);
    return stamping && { type: 'stamped', stampId, ...stamping };
  } catch (error) {
    const detail = `The stamp "${name}" could not be made yet. It is tried again; the worker's log has the cause.`;
    return { type: 'stampFailed', stampId, failure: failureOf(error, { code: 'stamp_failed', detail }) };
  }
}

async function ask(subject: Subject, { id: approvalId, name }: StepWork): Promise<Report | null> {
  const detail = `The approval for ${name} could not be asked for yet. It is tried again; the worker's log has the cause.`;
  const outcome = await working(summarize(`Ask whether ${name} may sign`), outboundQueueOf(workflowInfo().taskQueue))
    .askForApproval(subject, approvalId)
    .catch((error: unknown) => failureOf(error, { code: 'approval_unanswered', detail }));
  if (outcome && 'code' in outcome) return { type: 'approvalFailed', approvalId, failure: outcome };
  return outcome && { type: 'judged', approvalId, verdict: outcome };
}

async function report(subject: Subject): Promise<Report> {
  try {
    return { type: 'reportSealed', report: await working('Seal the audit report').sealReport(subject) };
  } catch (error) {
    const detail = "The audit report could not be made yet. It is tried again; the worker's log has the cause.";
    return { type: 'reportFailed', failure: failureOf(error, { code: 'report_failed', detail }) };
  }
}

async function tell(subject: Subject): Promise<Report> {
  try {
    await working('Tell the guarantee').tellParent(subject);
    return { type: 'parentTold' };
  } catch (error) {
    const detail = 'Its guarantee has not been told of the outcome yet. That is tried again.';
    return { type: 'parentNotTold', failure: failureOf(error, { code: 'guarantee_not_told', detail }) };
  }
}

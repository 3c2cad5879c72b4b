import { continueAsNew, proxyActivities, proxyLocalActivities } from '@temporalio/workflow';
import type { DossierActivities } from '../../activities/dossier/index.js';
import type { Report } from '../../domain/dossier/commands.js';
import { decide } from '../../domain/dossier/decide.js';
import { describe } from '../../domain/dossier/describe.js';
import { type MailWork, pending, type SignWork, type Work } from '../../domain/dossier/pending.js';
import type { Subject } from '../../domain/lifecycle.js';
import { summarize } from '../../domain/operator-view.js';
import { failureOf, RECORDING, WORKING } from '../activity-options.js';
import { live } from '../lifecycle.js';

const { loadDossier, recordDossier } = proxyLocalActivities<DossierActivities>(RECORDING);

const named = (summary: string): DossierActivities => proxyActivities<DossierActivities>({ ...WORKING, summary });

/** Carries one dossier from its draft to its end. It starts from the record, whether new, continued or recovered. */
export async function dossier(subject: Subject): Promise<string> {
  const ending = await live({
    rules: { decide, pending },
    describe,
    load: () => loadDossier(subject),
    record: recordDossier,
    perform: (work) => perform(subject, work),
  });
  return ending.done ? (ending.state?.state ?? 'never created') : continueAsNew<typeof dossier>(subject);
}

async function perform(subject: Subject, work: Work): Promise<Report | null> {
  switch (work.kind) {
    case 'sign':
      return sign(subject, work);
    case 'mail':
      return mail(subject, work);
    case 'tick':
      return { type: 'tick' };
  }
}

async function sign(subject: Subject, { round, inviteeId, name }: SignWork): Promise<Report | null> {
  try {
    const signature = await named(summarize(`Sign for ${name}`)).signFiles(subject, round, inviteeId);
    return signature && { type: 'signed', round, inviteeId, signature };
  } catch (error) {
    const detail = `The signature of ${name} could not be made yet. It is tried again; the worker's log has the cause.`;
    return { type: 'signingFailed', round, inviteeId, failure: failureOf(error, { code: 'signing_failed', detail }) };
  }
}

async function mail(subject: Subject, { messageIds }: MailWork): Promise<Report | null> {
  try {
    const count = messageIds.length === 1 ? 'a message' : `${messageIds.length} messages`;
    const deliveries = await named(`Send ${count}`).sendMail(subject, messageIds);
    return deliveries.length > 0 ? { type: 'mailed', deliveries } : null;
  } catch (error) {
    const unknown = "Mail could not be sent yet. It is tried again; the worker's log has the cause.";
    const { detail } = failureOf(error, { code: 'mail_unavailable', detail: unknown });
    return { type: 'mailed', deliveries: messageIds.map((id) => ({ id, outcome: 'failed', detail })) };
  }
}

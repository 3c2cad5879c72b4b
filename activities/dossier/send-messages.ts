import type { SendResult } from '../../backends/send-result.js';
import type { Dossier, Message } from '../../domain/dossier/state.js';
import type { Subject } from '../../domain/lifecycle.js';
import { limits } from '../../domain/limits.js';
import type { Organization } from '../../domain/organization/schemas.js';
import type { Delivery } from '../../domain/outbox.js';
import { deliverAll } from '../deliver-all.js';
import { type Dependencies, readDossier } from '../dependencies.js';
import { composeMail, composeSms } from '../mail/index.js';
import { noticeOf } from './notices.js';
import { signedCopy } from './signed-copy.js';

interface Sending extends Dependencies {
  dossier: Dossier;
  organization: Organization;
}

/** The messages are all of one channel. */
export async function sendMessages(
  dependencies: Dependencies,
  subject: Subject,
  messageIds: string[],
): Promise<Delivery[]> {
  const sending = { ...dependencies, ...(await readDossier(dependencies.records, subject)) };
  return deliverAll(dependencies.records, sending.dossier.outbox, messageIds, (message) =>
    (message.channel === 'email' ? sendMail : sendSms)(sending, message),
  );
}

async function sendMail(sending: Sending, message: Message): Promise<SendResult> {
  const { dossier, organization, mailer, looks } = sending;
  const { id, to, topic } = message;
  const owner = dossier.owners.find(({ cc }) => !cc);
  const wording = await looks.wordingOf(organization.id, to.locale);

  async function attempt(copy: Awaited<ReturnType<typeof signedCopy>>): Promise<SendResult> {
    const mail = composeMail(wording, await noticeOf(sending, dossier, organization, message, copy.length > 0));
    return mailer.send({
      ...mail,
      id,
      senderName: organization.name,
      to: { name: to.name, address: to.address },
      replyTo: owner && to.inviteeId !== null ? { name: owner.name, address: owner.email } : undefined,
      attachments: [...(mail.attachments ?? []), ...copy],
    });
  }

  const copy = topic.kind === 'completed' ? await signedCopy(sending.files, dossier, to.address) : [];
  const result = await attempt(copy);
  // A server that refuses the files may still take the link.
  return result.outcome === 'rejected' && copy.length > 0 ? attempt([]) : result;
}

async function sendSms(sending: Sending, message: Message): Promise<SendResult> {
  const { dossier, organization, sms, looks, records } = sending;
  const { id, to, topic } = message;
  if (!sms) return { outcome: 'failed', reason: 'no SMS backend is set up' };
  const wording = await looks.wordingOf(organization.id, to.locale);
  const text = composeSms(wording, await noticeOf(sending, dossier, organization, message, false));
  // Codes are counted where they are asked for, so that the signer hears of the limit.
  if (topic.kind === 'code') return sms.send({ id, to: to.address, text, validSeconds: limits.codeSeconds });

  const counter = `sms/${organization.id}/${to.address}`;
  if ((await records.counters.hit(counter, 3600)).count > limits.smsPerHour) {
    return { outcome: 'deferred', reason: `a number gets at most ${limits.smsPerHour} messages an hour` };
  }
  const result = await sms.send({ id, to: to.address, text });
  if (result.outcome !== 'sent') await records.counters.refund(counter);
  return result;
}

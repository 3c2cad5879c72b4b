import { log } from '@temporalio/activity';
import type { MailResult } from '../../backends/mail/mailer.js';
import type { Delivery } from '../../domain/dossier/commands.js';
import type { Dossier, Message } from '../../domain/dossier/state.js';
import { inviteeOf } from '../../domain/dossier/turn.js';
import type { Subject } from '../../domain/lifecycle.js';
import { type Dependencies, readDossier } from '../dependencies.js';
import { composeMail, type Notice } from '../mail/index.js';

export async function sendMail(
  dependencies: Dependencies,
  subject: Subject,
  messageIds: string[],
): Promise<Delivery[]> {
  const { records, mailer } = dependencies;
  const [{ dossier, organization }, sent] = await Promise.all([
    readDossier(records, subject),
    records.sentMessages.among(messageIds),
  ]);
  const owner = dossier.owners.find(({ cc }) => !cc);

  async function send(message: Message): Promise<MailResult> {
    const { id, to } = message;
    const result = await mailer.send({
      id,
      senderName: organization.name,
      to: { name: to.name, address: to.email },
      replyTo: owner && to.inviteeId !== null ? { name: owner.name, address: owner.email } : undefined,
      ...composeMail(await noticeOf(dependencies, dossier, organization.name, message)),
    });
    if (result.outcome === 'sent') await records.sentMessages.add(id);
    else log.warn('Mail was not sent', { messageId: id, ...result });
    return result;
  }

  const deliveries: Delivery[] = [];
  let outage: MailResult | undefined;
  for (const message of dossier.outbox.filter(({ id }) => messageIds.includes(id))) {
    const result: MailResult = sent.has(message.id) ? { outcome: 'sent' } : (outage ?? (await send(message)));
    if (result.outcome === 'failed') outage = result;
    deliveries.push(deliveryOf(message, result));
  }
  return deliveries;
}

function deliveryOf({ id, to }: Message, result: MailResult): Delivery {
  if (result.outcome === 'sent') return { id, outcome: 'sent' };
  const detail = {
    rejected: `The mail server refused ${to.email} (${result.reason}). Check the address.`,
    deferred: `The mail server does not take mail for ${to.email} yet (${result.reason}).`,
    failed: `The mail server cannot be used (${result.reason}). Mail goes out once it is back.`,
  }[result.outcome];
  return { id, outcome: result.outcome, detail };
}

async function noticeOf(
  { records, publicUrl }: Dependencies,
  dossier: Dossier,
  organization: string,
  { to, topic }: Message,
): Promise<Notice> {
  const heading = { to, organization, dossier: dossier.name, locale: to.locale, timeZone: dossier.timeZone };
  if (!('inviteId' in topic)) return { ...heading, ...topic };

  const invite = dossier.invites.find(({ id }) => id === topic.inviteId);
  const link = invite ? `${publicUrl}/s/${await records.links.tokenOf(dossier, invite)}` : null;
  if (topic.kind === 'completed') return { ...heading, kind: topic.kind, link };
  if (!invite || link === null) throw new Error(`Invite ${topic.inviteId} is not on record`);
  return {
    ...heading,
    kind: topic.kind,
    link,
    readOnly: inviteeOf(dossier, invite).readOnly,
    message: invite.message ?? dossier.message,
    expiresAt: invite.expiresAt ?? dossier.expiresAt,
    round: dossier.round.number,
  };
}

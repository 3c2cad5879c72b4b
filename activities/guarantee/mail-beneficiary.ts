import { bindingOf } from '../../domain/guarantee/rules/beneficiary.js';
import type { Guarantee, Message } from '../../domain/guarantee/state.js';
import type { Subject } from '../../domain/lifecycle.js';
import { limits } from '../../domain/limits.js';
import type { Delivery } from '../../domain/outbox.js';
import { deliverAll } from '../deliver-all.js';
import type { Dependencies } from '../dependencies.js';
import { type BeneficiaryNotice, writeToBeneficiary } from '../mail/beneficiary-letter.js';
import { layOut } from '../mail/index.js';

/** Adds what the workflow must not hold: links and codes. */
async function noticeOf(
  { records, publicUrl }: Dependencies,
  guarantee: Guarantee,
  { to, topic, linkId }: Message,
): Promise<BeneficiaryNotice> {
  const heading = { name: to.name, organization: guarantee.guarantor.name, ref: guarantee.request.issuance?.ref ?? '' };
  if (topic.kind === 'code') {
    const code = await records.oneTimeCodes.digitsOf(topic.codeId, bindingOf(guarantee));
    return { ...heading, kind: topic.kind, code, minutes: limits.codeSeconds / 60 };
  }
  const link = linkId && publicUrl + (await records.links.pathOf(guarantee, 'beneficiary', linkId));
  return { ...heading, ...topic, link };
}

export async function mailBeneficiary(
  dependencies: Dependencies,
  subject: Subject,
  messageIds: string[],
): Promise<Delivery[]> {
  const { records, mailer, looks } = dependencies;
  const guarantee = await records.guarantees.find(subject);
  if (!guarantee) throw new Error(`Guarantee ${subject.id} is not on record`);
  return deliverAll(records, guarantee.outbox, messageIds, async (message) => {
    const { name, address, locale } = message.to;
    const wording = await looks.wordingOf(guarantee.organizationId, locale ?? undefined);
    const notice = await noticeOf(dependencies, guarantee, message);
    return mailer.send({
      ...layOut(wording, (show) => writeToBeneficiary(wording, notice, show)),
      id: message.id,
      senderName: notice.organization,
      to: { name, address },
      replyTo: undefined,
    });
  });
}

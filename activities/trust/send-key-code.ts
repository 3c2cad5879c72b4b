import { ApplicationFailure } from '@temporalio/activity';
import type { SendResult } from '../../backends/send-result.js';
import type { Subject } from '../../domain/lifecycle.js';
import { limits } from '../../domain/limits.js';
import { bindingOf } from '../../domain/trust/guards.js';
import type { EnrolledKey, Guards } from '../../domain/trust/key.js';
import { fill, fillPlural } from '../../domain/wording/index.js';
import { deliverAll } from '../deliver-all.js';
import type { Dependencies } from '../dependencies.js';
import { layOut } from '../mail/index.js';
import { oneLine } from '../mail/users-text.js';

async function send(
  { records, looks, mailer, sms }: Dependencies,
  key: EnrolledKey,
  { method, address, locale }: NonNullable<Guards['code']>,
  id: string,
): Promise<SendResult> {
  const organization = oneLine((await records.organizations.find(key.organizationId))?.name ?? '');
  const wording = await looks.wordingOf(key.organizationId, locale ?? undefined);
  const code = await records.oneTimeCodes.digitsOf(id, bindingOf(key));
  // An organization's own wording of a phrase that signers get too may name the dossier or the reader.
  const valuesWith = (show: (line: string) => string) => {
    const names = { organization: show(organization), key: show(key.name), dossier: show(key.name), name: '' };
    return { ...names, code, count: limits.codeSeconds / 60 };
  };

  if (method === 'otp_sms') {
    if (!sms) return { outcome: 'failed', reason: 'no SMS backend is set up' };
    const values = valuesWith((line) => line);
    const text = `${fill(wording.sms.keyCode, values)} ${fillPlural(wording.locale, wording.sms.valid, values)}`;
    return sms.send({ id, to: address, text, validSeconds: limits.codeSeconds });
  }
  const mail = layOut(wording, (show) => {
    const values = valuesWith(show);
    const say = (phrase: string): string => fill(phrase, values);
    const { subject, title, text, keyPurpose, valid, warning } = wording.mail.code;
    return {
      subject: say(subject),
      sender: values.organization,
      title: say(title),
      greeting: null,
      paragraphs: [say(text), say(keyPurpose), fillPlural(wording.locale, valid, values), say(warning)],
      code,
      footer: say(wording.mail.footer),
    };
  });
  return mailer.send({ ...mail, id, senderName: organization, to: { name: '', address }, replyTo: undefined });
}

/** A failure shows in the key's `problems`. One that may pass is thrown too, so that it is tried again. */
export async function sendKeyCode(dependencies: Dependencies, subject: Subject, id: string): Promise<string> {
  const { records } = dependencies;
  const key = await records.enrolledKeys.find(subject);
  const to = key?.guards.code;
  if (!to || key.code?.id !== id) return 'no longer needed';

  const channel = to.method === 'otp_sms' ? ('sms' as const) : ('email' as const);
  const [delivery] = await deliverAll(records, [{ id, channel, to }], [id], () => send(dependencies, key, to, id));
  if (!delivery) throw new Error('A message had no outcome');
  await records.enrolledKeys.change(key, (latest) => {
    if (latest.code?.id !== id) return;
    const since = latest.codeProblem?.since ?? new Date().toISOString();
    latest.codeProblem =
      delivery.outcome === 'sent' ? null : { code: 'sending_failed', detail: delivery.detail, since };
  });
  if (delivery.outcome === 'sent' || delivery.outcome === 'rejected') return delivery.outcome;
  throw ApplicationFailure.retryable(delivery.detail);
}

/** Twilio's Messages API. */
import { type HttpAnswer, type HttpClient, isSuccess } from '../http/client.js';
import type { SendResult } from '../send-result.js';
import type { SmsSender } from './sms.js';

export interface TwilioSettings {
  kind: 'twilio';
  baseUrl: string;
  accountSid: string;
  authToken: string;
  /** A number, a sender's name, or the SID of a messaging service. */
  from: string;
}

/** In our words, because Twilio's own quote the account. What an operator can mend is not final. */
const ERRORS: Record<number, [Exclude<SendResult['outcome'], 'sent'>, string]> = {
  20003: ['failed', 'the credentials are refused'],
  21211: ['rejected', 'the number is not valid'],
  21212: ['failed', 'the sender is not valid'],
  21408: ['deferred', 'the account may not send to this country'],
  21606: ['failed', 'the sender cannot send SMS'],
  21608: ['deferred', 'a trial account sends only to verified numbers'],
  21610: ['rejected', 'the recipient has opted out'],
  21612: ['rejected', 'the number cannot be reached from this sender'],
  21614: ['rejected', 'the number cannot receive SMS'],
  21617: ['rejected', 'the text is too long'],
};

function errorCodeOf(body: Buffer): number | undefined {
  try {
    const { code } = JSON.parse(String(body)) as { code?: unknown };
    return typeof code === 'number' ? code : undefined;
  } catch {
    return undefined;
  }
}

function classify({ status, body }: HttpAnswer): SendResult {
  if (isSuccess(status)) return { outcome: 'sent' };
  const code = errorCodeOf(body);
  const known = code === undefined ? undefined : ERRORS[code];
  if (known) return { outcome: known[0], reason: `error ${code}: ${known[1]}` };
  const reason = `HTTP ${status}${code === undefined ? '' : `, error ${code}`}`;
  return { outcome: status === 400 || status === 429 ? 'deferred' : 'failed', reason };
}

export function createTwilioSender(settings: TwilioSettings, http: HttpClient): SmsSender {
  const { baseUrl, accountSid, authToken, from } = settings;
  return {
    async send({ to, text, validSeconds }) {
      const form = new URLSearchParams({ To: to, Body: text });
      form.set(/^MG[\da-f]{32}$/i.test(from) ? 'MessagingServiceSid' : 'From', from);
      if (validSeconds !== undefined) form.set('ValidityPeriod', String(validSeconds));
      const result = await http.send({
        method: 'POST',
        url: `${baseUrl}/2010-04-01/Accounts/${accountSid}/Messages.json`,
        headers: {
          authorization: `Basic ${Buffer.from(`${accountSid}:${authToken}`).toString('base64')}`,
          'content-type': 'application/x-www-form-urlencoded',
        },
        body: form.toString(),
        seconds: 15,
        answerBytes: 65_536,
      });
      return 'fault' in result ? { outcome: 'failed', reason: result.fault } : classify(result);
    },
  };
}

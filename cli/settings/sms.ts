// The variables that are set choose the SMS backend: Twilio, a gateway by template, or none.
import { z } from 'zod';
import type { GatewaySettings } from '../../backends/sms/gateway.js';
import { bodyFormatOf, fillRequest, PLACEHOLDERS, placeholdersIn } from '../../backends/sms/template.js';
import type { TwilioSettings } from '../../backends/sms/twilio.js';
import { baseUrl, isUrl, setting } from './setting.js';

export type SmsSettings = TwilioSettings | GatewaySettings;

function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

const headers = z.record(z.string().regex(/^[\w-]+$/), z.string().regex(/^[ -~]*$/));

const twilio = z.object({
  COUNTERSIGN_SMS_TWILIO_ACCOUNT_SID: setting('the account\'s SID: "AC" and 32 hex digits', (text) =>
    /^AC[\da-f]{32}$/i.test(text),
  ),
  COUNTERSIGN_SMS_TWILIO_AUTH_TOKEN: setting("the account's auth token"),
  COUNTERSIGN_SMS_TWILIO_FROM: setting(
    'a number such as +12025550100, a name of at most 11 letters and digits, or the SID of a messaging service',
    (text) => /^(?:\+\d{5,15}|[a-z\d &._-]{1,11}|MG[\da-f]{32})$/i.test(text),
  ),
  COUNTERSIGN_SMS_TWILIO_URL: baseUrl('a URL such as https://api.twilio.com').default('https://api.twilio.com'),
});

const gateway = z.object({
  COUNTERSIGN_SMS_URL: setting(
    'an http or https URL with no placeholder, user or password before its path',
    (text) => isUrl(text, 'http:', 'https:') && /^\w+:\/\/[^/?@{]+(?:[/?][^#]*)?$/.test(text),
  ),
  COUNTERSIGN_SMS_METHOD: z
    .string()
    .toUpperCase()
    .pipe(z.enum(['GET', 'POST', 'PUT'], 'must be GET, POST or PUT'))
    .optional(),
  COUNTERSIGN_SMS_HEADERS: setting(
    'a JSON object of ASCII strings, such as {"Authorization": "Bearer abc"}',
    (text) => headers.safeParse(parseJson(text)).success,
  )
    .transform((text) => Object.entries(headers.parse(parseJson(text))))
    .default([]),
  COUNTERSIGN_SMS_BODY: z.string().optional(),
  COUNTERSIGN_SMS_SUCCESS: z.string().optional(),
});

export const SMS_VARIABLE_NAMES = [twilio, gateway].flatMap(({ shape }) => Object.keys(shape));

function* faultsOfTemplate(template: GatewaySettings): Generator<[variable: string, fault: string]> {
  const { url, method, body } = template;
  const parts = { URL: url, HEADERS: Object.values(template.headers).join(' '), BODY: body ?? '' };
  for (const [part, text] of Object.entries(parts)) {
    if (placeholdersIn(text).every((name) => PLACEHOLDERS.includes(name))) continue;
    yield [part, 'has a placeholder that is not {to}, {digits}, {text} or {id}'];
  }
  const used = Object.values(parts).flatMap(placeholdersIn);
  if (!used.includes('text') || !(used.includes('to') || used.includes('digits'))) {
    yield ['URL', 'or COUNTERSIGN_SMS_BODY must hold {text}, and {to} or {digits}'];
  }
  if (body === undefined) return;
  if (method === 'GET') yield ['METHOD', 'must be POST or PUT, since there is a COUNTERSIGN_SMS_BODY'];
  const format = bodyFormatOf(template);
  if (!format) yield ['HEADERS', 'must have a Content-Type for JSON, XML, a form or plain text, or none'];
  const sample = fillRequest(template, { id: 'id', to: '+12025550100', text: 'Text' });
  if (format === 'json' && parseJson(sample.body ?? '') === undefined) {
    yield ['BODY', 'must be JSON with its placeholders in strings, such as {"to": "{to}", "text": "{text}"}'];
  }
  if (format === 'xml' && /<!\[CDATA\[(?:(?!\]\]>).)*\{text\}/s.test(body)) {
    yield ['BODY', 'must not have {text} in a CDATA section, since the text is escaped already'];
  }
}

const twilioSettings = twilio.transform((data): SmsSettings => ({
  kind: 'twilio',
  baseUrl: data.COUNTERSIGN_SMS_TWILIO_URL,
  accountSid: data.COUNTERSIGN_SMS_TWILIO_ACCOUNT_SID,
  authToken: data.COUNTERSIGN_SMS_TWILIO_AUTH_TOKEN,
  from: data.COUNTERSIGN_SMS_TWILIO_FROM,
}));

const gatewaySettings = gateway.transform((data, context): SmsSettings => {
  const settings: GatewaySettings = {
    kind: 'gateway',
    url: data.COUNTERSIGN_SMS_URL,
    method: data.COUNTERSIGN_SMS_METHOD ?? (data.COUNTERSIGN_SMS_BODY === undefined ? 'GET' : 'POST'),
    headers: Object.fromEntries(data.COUNTERSIGN_SMS_HEADERS.map(([name, value]) => [name.toLowerCase(), value])),
    body: data.COUNTERSIGN_SMS_BODY,
    success: data.COUNTERSIGN_SMS_SUCCESS,
  };
  for (const [variable, message] of faultsOfTemplate(settings)) {
    context.addIssue({ code: 'custom', path: [`COUNTERSIGN_SMS_${variable}`], message });
  }
  return settings;
});

export function smsSchemaFor(given: Record<string, unknown>): z.ZodType<SmsSettings | null> {
  const [ofTwilio, ofGateway] = [twilio, gateway].map(({ shape }) => Object.keys(shape).find((name) => name in given));
  if (ofTwilio && !ofGateway) return twilioSettings;
  if (ofGateway && !ofTwilio) return gatewaySettings;
  return z
    .unknown()
    .refine(() => !ofTwilio, { path: [ofTwilio ?? ''], message: `and ${ofGateway} are for two SMS backends. Keep one` })
    .transform(() => null);
}

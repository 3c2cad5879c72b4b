// Both adapters, set up from their variables, against local stand-ins for the gateways.
import { afterAll, expect, test } from '@jest/globals';
import fc from 'fast-check';
import { addressGuard } from '../../backends/http/addresses.js';
import { createHttpClient } from '../../backends/http/client.js';
import { createGatewaySender } from '../../backends/sms/gateway.js';
import { fillRequest } from '../../backends/sms/template.js';
import { createTwilioSender } from '../../backends/sms/twilio.js';
import { smsSchemaFor } from '../../cli/settings/sms.js';
import { receiver } from './receiver.js';

const http = createHttpClient(addressGuard(['127.0.0.1']));
afterAll(() => http.close());
const SID = `AC${'0'.repeat(32)}`;
const sms = { id: 'm.1', to: '+12025550100', text: 'Ärger & "Co" <1+1>\n{to} 100%' };

function parse(variables: Record<string, string>) {
  const given = Object.fromEntries(Object.entries(variables).map(([name, text]) => [`COUNTERSIGN_SMS_${name}`, text]));
  return smsSchemaFor(given).safeParse(given);
}

function senderFor(variables: Record<string, string>) {
  const settings = parse(variables).data!;
  return settings.kind === 'twilio' ? createTwilioSender(settings, http) : createGatewaySender(settings, http);
}

const twilio = (url: string, from = '+12025550111') => ({
  TWILIO_URL: url,
  TWILIO_ACCOUNT_SID: SID,
  TWILIO_AUTH_TOKEN: 'hunter2',
  TWILIO_FROM: from,
});

test("Twilio gets a form with the account's login", async () => {
  const { url, requests } = await receiver(() => 201);
  const service = `MG${'a'.repeat(32)}`;
  expect(await senderFor(twilio(`${url}/`)).send({ ...sms, validSeconds: 900 })).toEqual({ outcome: 'sent' });
  await senderFor(twilio(url, service)).send(sms);
  expect(requests[0]).toMatchObject({
    method: 'POST',
    url: `/2010-04-01/Accounts/${SID}/Messages.json`,
    headers: { authorization: `Basic ${btoa(`${SID}:hunter2`)}`, 'content-type': 'application/x-www-form-urlencoded' },
  });
  expect(requests.map(({ body }) => Object.fromEntries(new URLSearchParams(body)))).toEqual([
    { To: sms.to, Body: sms.text, From: '+12025550111', ValidityPeriod: '900' },
    { To: sms.to, Body: sms.text, MessagingServiceSid: service },
  ]);
});

test.each([
  [400, 21211, 'rejected', 'rejected'],
  [400, 21610, 'rejected', 'rejected'],
  [400, 21408, 'deferred', 'rejected'],
  [400, 21606, 'failed', 'rejected'],
  [400, 99999, 'deferred', 'rejected'],
  [401, 20003, 'failed', 'failed'],
  [429, 20429, 'deferred', 'deferred'],
  [302, null, 'failed', 'failed'],
  [503, null, 'failed', 'failed'],
])('%i with error %s is %s by Twilio and %s by a gateway, and tells no secret', async (status, code, ...outcomes) => {
  const { url } = await receiver((request, response) => {
    const message = `${url}${request.url} hunter2`;
    response.writeHead(status).end(code ? JSON.stringify({ code, message }) : message);
  });
  const senders = [twilio(url), { URL: `${url}/?key=hunter2&to={to}&text={text}` }].map(senderFor);
  const results = await Promise.all(senders.map((sender) => sender.send(sms)));
  expect(results.map(({ outcome }) => outcome)).toEqual(outcomes);
  expect(JSON.stringify(results)).not.toMatch(/hunter2|127\.0|AC0/);
});

test('a gateway that answers 200 to everything is judged by its words, and one that is away has failed', async () => {
  const server = await receiver(({ url }, response) => response.end(url.includes('0100') ? 'OK 1' : 'ERR'));
  const sender = senderFor({
    URL: `${server.url}/send/{digits}`,
    HEADERS: '{"X-Message": "{id} {text}"}',
    BODY: '<sms to="{to}">{text}</sms>',
    SUCCESS: 'OK',
  });
  expect(await sender.send(sms)).toEqual({ outcome: 'sent' });
  expect(server.requests[0]).toMatchObject({
    method: 'POST',
    url: '/send/12025550100',
    headers: {
      'content-type': 'application/xml; charset=utf-8',
      'x-message': 'm.1 %C3%84rger & "Co" <1+1>%0A{to} 100%25',
    },
    body: '<sms to="+12025550100">Ärger &#38; &#34;Co&#34; &#60;1+1&#62;&#10;{to} 100%</sms>',
  });
  expect(await sender.send({ ...sms, to: '+12025550101' })).toMatchObject({ outcome: 'deferred' });
  server.stop();
  expect(await sender.send(sms)).toMatchObject({ outcome: 'failed' });
});

test('any text comes out of a URL, a header, JSON and a form as it went in', () => {
  const pieces = fc.oneof(
    fc.string({ unit: 'binary' }),
    fc.constantFrom('{id}', '$&', '"', '\\', '&to=1', '\r\n', '#'),
  );
  const property = fc.property(fc.array(pieces), (parts) => {
    const text = parts.join('');
    const fill = (body: string) =>
      fillRequest(
        { method: 'POST', url: 'https://sms.test/?t={text}', headers: { t: '{text}' }, body },
        { ...sms, text },
      );
    const { url, headers, body } = fill('{"to":"{to}","text":"{text}"}');
    expect([...new URL(url).searchParams]).toEqual([['t', text]]);
    expect(headers.t).toMatch(/^[ -~]*$/);
    expect(decodeURIComponent(headers.t)).toBe(text);
    expect(JSON.parse(body!)).toEqual({ to: sms.to, text });
    expect(Object.fromEntries(new URLSearchParams(fill('to={to}&text={text}').body))).toEqual({ to: sms.to, text });
  });
  fc.assert(property, { seed: 7, numRuns: 300 });
});

const GOOD = { URL: 'https://sms.test/send', BODY: 'to={to}&text={text}' };

test.each([
  ['URL', { BODY: GOOD.BODY }],
  ['URL', { URL: GOOD.URL }],
  ['URL', { ...GOOD, URL: 'https://{to}.sms.test/' }],
  ['URL', { ...GOOD, URL: 'https://user:secret@sms.test/' }],
  ['METHOD', { ...GOOD, METHOD: 'get' }],
  ['METHOD', { ...GOOD, METHOD: 'SEND' }],
  ['HEADERS', { ...GOOD, HEADERS: 'Authorization: secret' }],
  ['HEADERS', { ...GOOD, HEADERS: '{"Content-Type": "multipart/form-data"}' }],
  ['BODY', { ...GOOD, BODY: `${GOOD.BODY}&from={sender}` }],
  ['BODY', { ...GOOD, BODY: '{"to": "{to}", "text": {text}}' }],
  ['BODY', { ...GOOD, BODY: '<sms to="{to}"><![CDATA[{text}]]></sms>' }],
  ['TWILIO_AUTH_TOKEN', { TWILIO_ACCOUNT_SID: SID, TWILIO_FROM: 'Example' }],
  ['TWILIO_FROM', twilio('https://sms.test', 'A name that is too long')],
  ['TWILIO_FROM', { ...GOOD, TWILIO_FROM: 'Example' }],
])('COUNTERSIGN_SMS_%s is named for %j', (name, variables) => {
  expect(parse(variables).error?.issues.map(({ path }) => path[0])).toEqual([`COUNTERSIGN_SMS_${name}`]);
});

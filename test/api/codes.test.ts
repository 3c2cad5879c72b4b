import { X509Certificate } from 'node:crypto';
import { expect, test } from '@jest/globals';
import { unzipSync } from 'fflate';
import { bearer, call, codeIn, field, linkIn, newOrganization, ok, person, sign, until } from '../support/client.js';
import { judgeWithPyhanko } from '../support/judges.js';
import { sharedStack } from '../support/shared-stack.js';
import { historyText } from '../support/temporal.js';
import { testWith } from '../support/tools.js';

const shared = sharedStack();
const byMail = { authenticationMethods: ['otp_email'] };
const verify = (link: string, code: string, headers = {}) => call('POST', `${link}/otp/verify`, { code }, headers);
const signWith = (link: string, session: string) => call('POST', `${link}/sign`, { consent: true }, bearer(session));
const other = (code: string, by = 1) => String((Number(code) + by) % 1_000_000).padStart(6, '0');

async function codeFor(link: string, address: string, headers = {}) {
  const before = (await shared.stack.messages(address)).length;
  await ok(call('POST', `${link}/otp`, {}, headers));
  return until('a code', async () => (await shared.stack.messages(address)).slice(before).map(codeIn).find(Boolean));
}

async function sessionFor(link: string, address: string) {
  return (await ok(verify(link, await codeFor(link, address)))).session;
}

test('no document is shown and nothing is signed until the code is confirmed, and it works once', async () => {
  const { api, stack } = shared;
  const [ada, bo] = [person('Ada Quill', byMail), person('Bo Quill', byMail)];
  const { dossier, links } = await api.start({ invitees: [ada, bo], message: 'Private terms' });
  const [link] = links;
  const file = `${link}/files/${dossier.files[0].id}`;

  expect(String(await ok(call('GET', link)))).not.toContain('Private terms');
  expect(await ok(call('GET', `${link}/dossier`))).toMatchObject({
    files: [],
    message: null,
    authentication: { method: 'otp_email', destination: 'a•••@example.com', code: null },
  });
  for (const refused of [call('GET', file), sign(link), call('POST', `${link}/decline`, { reason: 'No' })]) {
    expect((await refused).body).toMatchObject({ status: 401, code: 'code_required' });
  }
  expect(await stack.messages(ada.email)).toEqual([]);

  const code = await codeFor(link, ada.email);
  const again = await call('POST', `${link}/otp`, {});
  expect([again.status, Number(again.headers.get('Retry-After')) <= 60]).toEqual([429, true]);
  expect((await verify(links[1], code)).body.code).toBe('code_expired');
  expect((await verify(link, other(code))).body).toMatchObject({
    code: 'code_wrong',
    detail: expect.stringContaining('4'),
  });
  const { session } = await ok(verify(link, ` ${code.slice(0, 3)} ${code.slice(3)}`));
  expect((await verify(link, code)).body.code).toBe('code_expired');

  expect((await signWith(links[1], session)).status).toBe(401);
  await ok(call('GET', file, undefined, bearer(session)));
  await ok(signWith(link, session));
  expect((await call('GET', file)).status).toBe(401);
  const kept = (await historyText(stack, dossier.workflowId)) + JSON.stringify(await api.events(dossier));
  expect(kept).toContain('invitee.authenticated');
  for (const secret of [`"${code}"`, session]) expect(kept).not.toContain(secret);
});

test('of twenty wrong tries at once five count, and the block holds until the owner lifts it', async () => {
  const { api } = shared;
  const [ada, owner] = [person('Ada Quill', byMail), person('Olive Owner')];
  const { dossier, links } = await api.start({ invitees: [ada], owners: [owner] });
  const code = await codeFor(links[0], ada.email);
  const answers = await Promise.all(Array.from({ length: 20 }, (_, index) => verify(links[0], other(code, index + 1))));
  expect(answers.filter(({ body }) => !['code_wrong', 'blocked'].includes(body.code))).toEqual([]);
  expect((await api.events(dossier)).filter(({ type }) => type === 'invitee.codeWrong')).toHaveLength(5);
  expect((await verify(links[0], code)).body).toMatchObject({ status: 403, code: 'blocked' });
  expect((await call('POST', `${links[0]}/otp`)).body.code).toBe('blocked');
  expect((await api.get(`/dossiers/${dossier.id}`)).invitees[0].progress).toBe('blocked');
  expect((await api.mail(owner.email))[0].text).toContain('Ada Quill');

  await ok(api.request('POST', `/dossiers/${dossier.id}/invitees/${dossier.invitees[0].id}/unblock`));
  expect((await verify(links[0], code)).body.code).toBe('code_expired');
  await ok(signWith(links[0], await sessionFor(links[0], ada.email)));
  await api.reaches(dossier, 'completed');
});

test('an invite, a reminder and a code go by SMS, to a number as it was typed, and two methods are both needed', async () => {
  const api = await newOrganization(shared.stack, { defaultCountry: 'gb' });
  const ada = person('Ada Quill', { phoneNumber: '07700 900-123', authenticationMethods: ['otp_sms', 'otp_email'] });
  const dossier = await api.create({ invitees: [ada] });
  const number = '+447700900123';
  expect(dossier.invitees[0].phoneNumber).toBe(number);
  await api.invite(dossier, { channel: 'sms' });
  const link = /http\S+\/s\/\w+/.exec((await api.mail(number))[0].text)![0];
  await ok(api.request('POST', `/dossiers/${dossier.id}/invitees/${dossier.invitees[0].id}/remind`));
  expect((await api.mail(number, 2))[1]).toMatchObject({ channel: 'sms', text: expect.stringContaining(link) });

  const first = await ok(verify(link, await codeFor(link, number)));
  expect(first.next).toBe('otp_email');
  expect((await signWith(link, first.session)).status).toBe(401);
  const headers = bearer(first.session);
  const second = await ok(verify(link, await codeFor(link, ada.email, headers), headers));
  await ok(signWith(link, second.session));
  await api.reaches(dossier, 'completed');
});

test('a number gets ten codes an hour, from however many links', async () => {
  const { api } = shared;
  const invitee = { name: 'Ada Quill', phoneNumber: '+44 7700 900456', authenticationMethods: ['otp_sms'] };
  const { links } = await api.start({ invitees: Array.from({ length: 12 }, () => invitee) });
  // Those of a burst on one link that are refused use nothing up.
  const burst = await Promise.all([1, 2, 3, 4].map(() => call('POST', `${links[0]}/otp`)));
  const answers = [...burst, ...(await Promise.all(links.slice(1).map((link: string) => call('POST', `${link}/otp`))))];
  expect(answers.filter(({ status }) => status === 200)).toHaveLength(10);
  expect(answers.filter(({ body }) => body.code === 'too_many_sms')).toHaveLength(2);
  expect(await api.mail('+447700900456', 10)).toHaveLength(10);
});

test('one code opens what was waiting for the same person from the same organization, and nothing else', async () => {
  const { api, stack } = shared;
  const ada = person('Ada Quill', byMail);
  const start = (name: string, invitee: object, client = api) => client.start({ name, invitees: [invitee] });
  const [first, second] = [await start('First', ada), await start('Second', ada)];
  const outside = [
    await start('Guarded by the caller', { ...ada, authenticationMethods: [] }),
    await start('A namesake', person('Ada Quill', byMail)),
    await start('The same mailbox', { ...ada, name: 'Bo Quill' }),
    await start('More proof', {
      ...ada,
      phoneNumber: '+447700900789',
      authenticationMethods: ['otp_email', 'otp_sms'],
    }),
    await start('Another organization', ada, await newOrganization(stack)),
  ];
  const code = await codeFor(first.links[0], ada.email);
  outside.push(await start('After the code', ada));
  const confirm = () => ok(verify(first.links[0], code, { 'Idempotency-Key': 'once' }));
  const [{ session }, twin] = await Promise.all([confirm(), confirm()]);
  expect(twin.session).toBe(session);

  expect((await call('POST', `${first.links[0]}/waiting`)).status).toBe(401);
  const waiting = await ok(call('POST', `${first.links[0]}/waiting`, {}, bearer(session)));
  expect(waiting).toMatchObject([
    { name: 'First', current: true },
    { name: 'Second', status: 'open' },
  ]);
  for (const { url } of waiting) await ok(signWith(stack.url + url, session));
  for (const { links } of outside.slice(1)) expect((await signWith(links[0], session)).status).toBe(401);
  await api.reaches(second.dossier, 'completed');
  expect((await api.events(second.dossier)).find(({ type }) => type === 'invitee.authenticated').data).toMatchObject({
    method: 'otp_email',
    fromDossierId: first.dossier.id,
  });
});

testWith('pyhanko')(
  "an advanced signature is made with a short-lived certificate in the signer's own name",
  async () => {
    const { api, stack } = shared;
    const file = await api.upload();
    const body = { name: 'Loan', files: [file], signatureLevel: 'aes' };
    const unproven = await api.request('POST', '/dossiers', { ...body, invitees: [person('Ada Quill')] });
    expect(unproven.body.errors).toMatchObject([{ path: 'invitees[0].authenticationMethods' }]);

    const names = ["Bo O'Brien (CEO)", '山田 太郎', 'דנה כהן'];
    const invitees = names.map((name, index) => ({
      ...person('Signer', { ...byMail, fields: [field('signature', file.id, { y: 200 + 100 * index })] }),
      name,
    }));
    const dossier = await api.create({ ...body, invitees });
    await api.invite(dossier, { channel: 'email' });
    for (const { email } of invitees) {
      const link = linkIn((await api.mail(email))[0]);
      await ok(signWith(link, await sessionFor(link, email)));
    }
    await api.reaches(dossier, 'completed');

    const rootPem = String(await ok(call('GET', `${stack.url}/pki/root.pem`)));
    expect(await judgeWithPyhanko(await api.download(dossier), { rootPem })).toMatchObject(
      names.map((name) => ({ intact: true, trusted: true, changesAllowed: true, certificateName: name })),
    );
    const zip = Object.entries(unzipSync(await api.get(`/dossiers/${dossier.id}/download`)));
    const certificates = zip.filter(([name]) => name.endsWith('.pem')).map(([, pem]) => new X509Certificate(pem));
    const own = certificates.filter(({ subject }) => names.includes(subject.replace('CN=', '')));
    expect(
      own.map(({ validFrom, validTo }) => Math.floor((Date.parse(validTo) - Date.parse(validFrom)) / 3_600_000)),
    ).toEqual([24, 24, 24]);
  },
);

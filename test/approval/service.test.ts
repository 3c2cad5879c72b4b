import { expect, test } from '@jest/globals';
import { Webhook } from 'standardwebhooks';
import { type Received, receiver } from '../delivery/receiver.js';
import { accessibilityFaults, buttonNamed, consentAndSubmit, PHONE, sees, useBrowser } from '../support/browser.js';
import { call, newOrganization, ok, person, sign, until } from '../support/client.js';
import { startProvider } from '../support/csc.js';
import { pdfText } from '../support/judges.js';
import { testWith } from '../support/tools.js';

const world = useBrowser();
const PATH = '/approval-endpoint';
const [ALLOW, DENY] = [
  { decision: 'allow', reason: 'Within the limit' },
  { decision: 'deny', reason: 'Over <b>9</b>' },
];

/** An organization whose endpoint gives whatever `desk.answer` is at the time: JSON, a text or a status. */
async function withDesk(answer: unknown) {
  const api = await newOrganization(world.stack);
  const desk = { answer };
  const { url, requests } = await receiver((_request, response) => {
    if (typeof desk.answer === 'number') return desk.answer;
    return void response.end(typeof desk.answer === 'string' ? desk.answer : JSON.stringify(desk.answer));
  });
  const { secret } = await ok(api.request('PUT', PATH, { url }));
  return { api, desk, url, requests, secret };
}

const viewOf = (link: string) => ok(call('GET', `${link}/dossier`));
const denied = (link: string) => until('a denial', () => viewOf(link).then((view) => view.denial && view));
const opened = (secret: string, { body, headers }: Received): any => new Webhook(secret).verify(body, headers);

testWith('pdftotext')('a signature waits for a clear answer, and a denial takes the consent back', async () => {
  const { api, desk, requests, secret } = await withDesk(503);
  const invitees = [person('Ada Quill', { position: 1 }), person('Cy Reader', { position: 2, readOnly: true })];
  const { dossier, links } = await api.start({ invitees, reference: 'L-1' });
  const problem = (cause: string) => api.when(dossier, cause, ({ problems }) => problems[0]?.detail.includes(cause));
  expect(await ok(sign(links[0]))).toMatchObject({ status: 'signing', awaitsApproval: true });
  await problem('answered 503');
  desk.answer = { decision: 'yes' };
  expect(await problem('not JSON with a "decision"')).toMatchObject({
    problems: [{ code: 'approval_unanswered' }],
    files: [{ signedHash: null }],
    invitees: [{ state: null, progress: 'signing' }, { progress: 'waiting' }],
  });
  await ok(sign(links[0]));
  expect((await sign(links[1])).body.code).toBe('not_your_turn');

  desk.answer = DENY;
  expect(await denied(links[0])).toMatchObject({ status: 'open', denial: { reason: DENY.reason } });
  expect(new Set(requests.map(({ headers, body }) => headers['webhook-id'] + body)).size).toBe(1);
  expect(opened(secret, requests[0])).toMatchObject({
    type: 'signature.requested',
    data: {
      dossierId: dossier.id,
      reference: 'L-1',
      signer: { name: 'Ada Quill', email: invitees[0].email },
      authentication: { methods: [], ip: expect.stringContaining('127.0.0.1') },
      files: [{ name: 'Contract.pdf', hash: dossier.files[0].hash }],
    },
  });

  desk.answer = ALLOW;
  await ok(sign(links[0]));
  await until('their turn', async () => (await sign(links[1])).status === 200);
  expect((await api.reaches(dossier, 'completed')).invitees[0].denial).toBeNull();
  expect(new Set(requests.map(({ headers }) => headers['webhook-id'])).size).toBe(2);
  const theirs = (await api.events(dossier)).filter(({ data }) => data.name === 'Ada Quill');
  expect(theirs.map(({ type }) => type.split('.')[1]).join(' ')).toBe(
    'invited consented denied consented allowed approved signed',
  );
  const report = await pdfText(await api.get(`/dossiers/${dossier.id}/download?type=auditReport`));
  for (const words of [DENY.reason, ALLOW.reason, 'The organization allowed']) expect(report).toContain(words);
});

test("the endpoint is one organization's, its secret rotates, and removing it lets signatures through", async () => {
  const { api, url, requests, secret } = await withDesk('');
  expect((await world.api.request('GET', PATH)).status).toBe(404);
  expect((await world.api.request('POST', `${PATH}/rotate`, {})).status).toBe(404);
  expect(await ok(api.request('PUT', PATH, { url: `${url}/v2` }))).toMatchObject({ url: `${url}/v2`, secret: null });
  expect(await api.get(PATH)).not.toHaveProperty('secret');
  const rotated = await ok(api.request('POST', `${PATH}/rotate`, {}));
  expect(rotated.secret).not.toBe(secret);

  const { dossier, links } = await api.start({ invitees: [person('Ada Quill')] });
  await ok(sign(links[0]));
  await api.when(dossier, 'a problem', ({ problems }) => problems.length > 0);
  for (const one of [secret, rotated.secret]) expect(opened(one, requests[0]).data.dossierId).toBe(dossier.id);
  await ok(api.request('DELETE', PATH));
  await api.reaches(dossier, 'completed');
  expect((await api.events(dossier)).map(({ type }) => type)).toContain('invitee.approvalWaived');
});

test('at qes no PIN is presented before the organization has allowed it', async () => {
  const [{ api, desk }, provider] = [await withDesk(DENY), await startProvider()];
  try {
    await provider.enrol('ada', { name: 'Ada Quill', pin: '482913' });
    const headers = { Authorization: `Bearer ${api.apiKey}` };
    const { id } = await ok(call('POST', `${world.stack.url}/trust/v1/providers`, provider.terms(2), headers));
    const invitees = [person('Ada Quill', { credential: { provider: id, id: 'ada' } })];
    const { dossier, links } = await api.start({ signatureLevel: 'qes', invitees, stamps: [{ when: 'after' }] });
    const consent = () => ok(call('POST', `${links[0]}/sign`, { consent: true, authorization: { pin: '482913' } }));
    await consent();
    expect((await denied(links[0])).qualified).toMatchObject({ triesLeft: 3, failure: null });
    expect(provider.count('credentials/authorize', 'ada')).toBe(0);
    desk.answer = ALLOW;
    await consent();
    await api.reaches(dossier, 'completed');
    expect(provider.count('credentials/authorize', 'ada')).toBe(1);
  } finally {
    await provider.stop();
  }
});

testWith('chromium')('the page shows the reason, and does not go on before the signature is allowed', async () => {
  const { api, desk } = await withDesk(DENY);
  const { links } = await api.start({ invitees: [person('Ada Quill')] });
  const page = await world.open(links[0], PHONE);
  await consentAndSubmit(page);
  await page.getByRole('dialog').getByText(`Their reason: ${DENY.reason}`).waitFor();
  await page.reload();
  await page.getByRole('alert').getByText(`Their reason: ${DENY.reason}`).waitFor();
  await buttonNamed(page, 'Finish').waitFor();
  expect(await accessibilityFaults(page)).toEqual([]);

  desk.answer = 503;
  await ok(sign(links[0]));
  await page.reload();
  await sees(page, 'Your signature awaits approval');
  desk.answer = ALLOW;
  await page.getByRole('link', { name: 'Download' }).waitFor();
});

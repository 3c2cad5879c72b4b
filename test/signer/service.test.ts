import { createHash, createHmac, randomUUID } from 'node:crypto';
import { expect, test } from '@jest/globals';
import { extendChain } from '../../domain/event-chain.js';
import { receiver } from '../delivery/receiver.js';
import { call, newOrganization, ok, person, sign, until } from '../support/client.js';
import { withPostgres } from '../support/postgres.js';
import { sharedStack } from '../support/shared-stack.js';
import { historyText, withTemporal } from '../support/temporal.js';
import { identify, PASSPORT, photo, withPhotos } from './support.js';

const world = sharedStack();
const byApi = (more = {}, images?: Record<string, Buffer>) =>
  withPhotos({ method: 'api', ...PASSPORT, ...more }, images);
const vouched = { method: 'vouched', vouchedBy: 'Victor Vale', ground: 'Showed passport XK4471902 at the branch.' };
const verdict = (decision: string, submission = 1, more = {}) => ({
  decision,
  submission,
  reviewer: 'Rita Reed',
  ...more,
});
const codeOf = async (answer: Promise<any>) => (await answer).body.code;
const rows = (sql: string) => withPostgres(world.stack, async (client) => (await client.query(sql)).rows);

test('the directory is searched and paged, and knows each address once', async () => {
  const api = await newOrganization(world.stack, { defaultCountry: 'NL' });
  const people = [person('Ada Quill'), person('Bo 100% Quill'), person('Cy Marsh', { phoneNumber: '06 1234 5678' })];
  for (const one of people) await ok(api.request('POST', '/signers', one));
  const names = async (query: string) => (await api.get(`/signers?${query}`)).signers.map(({ name }: any) => name);
  const { nextCursor } = await api.get('/signers?search=quill&limit=1');
  expect(await names(`search=quill&cursor=${nextCursor}`)).toEqual(['Ada Quill']);
  expect(await names('search=%25')).toEqual(['Bo 100% Quill']);
  expect(await names('search=31612345678')).toEqual(['Cy Marsh']);

  const email = people[0]!.email.toUpperCase();
  const [cy] = (await api.get('/signers?limit=1')).signers;
  expect(await names(`email=${email}`)).toEqual(['Ada Quill']);
  expect(await codeOf(api.request('POST', '/signers', { name: 'Twin', email }))).toBe('signer_exists');
  expect(await codeOf(api.request('PATCH', `/signers/${cy.id}`, { email }))).toBe('signer_exists');
  expect(
    (await ok(api.request('PUT', `/signers/${cy.id}`, { name: cy.name, email: cy.email }))).phoneNumber,
  ).toBeNull();
  expect((await api.request('POST', '/signers', { name: 'Nobody' })).status).toBe(400);
});

test('a change of personal data needs a new identification, and the earlier one keeps the data as it was', async () => {
  const { api } = world;
  const { own, path } = await identify(api, vouched);
  const change = (body: object) => ok(api.request('PATCH', own, body));
  const start = (body: object) => api.request('POST', `${own}/identifications`, body);
  expect(await change({ locale: 'de', name: 'Ada Quill' })).toMatchObject({ identified: true });
  const open = await ok(start({ method: 'hosted' }));
  expect(await codeOf(start({ method: 'hosted' }))).toBe('wrong_state');
  expect(await change({ name: 'Ada Marsh' })).toMatchObject({ identified: false });
  expect((await call('GET', open.url)).status).toBe(410);
  expect(await api.get(path)).toMatchObject({ ...vouched, state: 'approved', person: { name: 'Ada Quill' } });

  await ok(start(vouched));
  const again = await ok(start(vouched));
  expect(await api.get(own)).toMatchObject({ identified: true, identificationId: again.id });
  await ok(api.request('DELETE', `${own}/identifications/${again.id}`));
  expect(await api.get(own)).toMatchObject({ identified: false });
  const { body } = await start({ method: 'vouched', channel: 'email' });
  expect(body.errors.map((error: any) => error.path)).toEqual(['vouchedBy', 'ground', 'channel']);
});

test('nobody signs on an approval that was taken back, though a later one of another method stands', async () => {
  const { api } = world;
  const { signer, own, path } = await identify(api, byApi());
  await ok(api.request('POST', `${path}/review`, verdict('approve')));
  async function start() {
    const invitees = [{ name: signer.name, email: signer.email, identificationMethods: ['api'] }];
    const { links } = await api.start({ invitees });
    await until('the look-up', async () => (await ok(call('GET', `${links[0]}/dossier`))).status === 'open');
    return links[0];
  }
  const [early, late] = await Promise.all([start(), start()]);
  await ok(api.request('POST', `${own}/identifications`, vouched));
  await ok(sign(early));
  await ok(api.request('DELETE', path));
  expect(await api.get(own)).toMatchObject({ identified: true });
  expect(await codeOf(sign(late))).toBe('not_identified');
});

test('by API: a return, a correction and an approval, with nothing personal in the clear; then erasure', async () => {
  const { api, stack } = world;
  const hook = await receiver();
  await ok(api.request('POST', '/webhooks', { url: hook.url, events: ['identification.*'] }));
  const images = { document: photo(), selfie: photo() };
  const { signer, own, path, identification } = await identify(api, byApi({}, images), { locale: 'nl' });
  expect(await api.get(`${path}/submissions/1/images/selfie`)).toEqual(images.selfie);

  const why = { reasons: ['document_expired'], note: 'XK4471902 ran out in May.' };
  const returned = await ok(api.request('POST', `${path}/review`, verdict('return', 1, why)));
  expect(returned.submissions[0].verdict.reasons).toEqual([
    { code: 'document_expired', text: 'Het document is verlopen.' },
  ]);
  const correction = withPhotos(PASSPORT);
  for (const _ of [1, 2]) await ok(api.request('POST', `${path}/submissions`, correction, { 'Idempotency-Key': path }));
  expect(await codeOf(api.request('POST', `${path}/review`, verdict('approve', 1)))).toBe('request_changed');
  const link = await ok(api.request('POST', `${path}/review-links`, { reviewer: 'Rita Reed', expiresIn: 1 }));
  await until('the review link to expire', async () => (await call('GET', link.url)).status === 410);
  expect((await call('GET', `${link.url}/images/selfie`)).status).toBe(410);
  expect(await codeOf(call('POST', `${link.url}/verdict`, { decision: 'approve' }))).toBe('link_expired');

  const other = await newOrganization(stack);
  const gets = [own, `${own}/identifications`, path, `${path}/events`, `${path}/submissions/1/images/selfie`];
  const foreign = [
    ...gets.map((one) => other.request('GET', one)),
    ...[own, path].map((one) => other.request('DELETE', one)),
    other.request('PATCH', own, {}),
    other.request('POST', `${own}/identifications`, vouched),
    other.request('POST', `${path}/review`, verdict('approve', 2)),
    other.request('POST', `${path}/review-links`, { reviewer: 'Eve' }),
  ];
  expect(new Set((await Promise.all(foreign)).map(({ status }) => status))).toEqual(new Set([404]));
  expect((await other.get('/identifications')).identifications).toEqual([]);

  await ok(api.request('POST', `${path}/review`, verdict('approve', 2)));
  expect((await api.get(path)).submissions.map(({ details }: any) => details.documentNumber)).toEqual([
    'XK4471902',
    'XK4471902',
  ]);
  await until('the webhook', async () => hook.requests.some(({ body }) => body.includes('identification.approved')));
  const history = await historyText(stack, identification.workflowId);
  const parts = await rows(`SELECT content FROM "IdentificationPart" WHERE "signerId" = '${signer.id}'`);
  const told = JSON.stringify([await api.get(`${path}/events`), hook.requests, stack.output()]);
  const everything = Buffer.concat([Buffer.from(history), ...parts.map(({ content }) => content), Buffer.from(told)]);
  expect(history).toContain('document_expired');
  for (const secret of ['XK4471902', signer.email, 'Ada Quill', images.selfie.subarray(0, 24)])
    expect(everything.includes(secret)).toBe(false);

  const hold = await ok(
    api.request('POST', '/holds', { reason: 'A dispute', kind: 'identification', recordId: identification.id }),
  );
  expect(await codeOf(api.request('DELETE', own))).toBe('on_hold');
  await ok(api.request('DELETE', `/holds/${hold.id}`));
  for (const _ of [1, 2]) await ok(api.request('DELETE', own));
  expect(await codeOf(api.request('GET', own))).toBe('erased');
  expect(await rows(`SELECT 1 FROM "IdentificationPart" WHERE "signerId" = '${signer.id}'`)).toEqual([]);
  const left = JSON.stringify([await rows(`SELECT * FROM "Signer" WHERE id = '${signer.id}'`), await api.get(path)]);
  expect(left).not.toMatch(/Quill|XK4471902|example\.com/);
  const events = await api.get(`${path}/events`);
  expect(events.at(-1).type).toBe('identification.dataErased');
  expect(extendChain(identification.id, null, events)).toEqual(events);
});

test('links expire and images go on the timer, also when the workflow was lost, and the hashes stay', async () => {
  const api = await newOrganization(world.stack);
  await ok(api.request('PUT', '/identification-settings', { keepImagesFor: 1 }));
  const hosted = await identify(api, { method: 'hosted', expiresIn: 1 });
  const selfie = photo();
  const { path, when, identification } = await identify(api, byApi({}, { document: photo(), selfie }));
  await withTemporal(world.stack, (client) => client.workflow.getHandle(identification.workflowId).terminate());
  await ok(api.request('POST', `${path}/review`, verdict('reject', 1, { reasons: ['not_verifiable'] })));

  const { submissions } = await when('the images to go', (now) => now.imagesDeletedAt);
  expect(submissions[0].images[1]).toMatchObject({
    url: null,
    sha256: createHash('sha256').update(selfie).digest('hex'),
  });
  expect(await codeOf(api.request('GET', `${path}/submissions/1/images/selfie`))).toBe('erased');
  await ok(api.request('POST', '/holds', { reason: 'An audit' }));
  const held = await identify(api, byApi());
  await ok(api.request('DELETE', held.path));
  expect((await held.when('the hold to show', (now) => now.problems.length)).problems[0].code).toBe('on_hold');
  await ok(api.request('GET', `${held.path}/submissions/1/images/selfie`));

  await hosted.when('the expiry', (now) => now.state === 'expired');
  const late = call('POST', `${hosted.identification.url}/submit`, withPhotos({ ...PASSPORT, consent: true }));
  expect(await codeOf(late)).toBe('link_expired');
});

test('a provider that was down is asked again, and its callback takes no forgery, replay or stale verdict', async () => {
  const api = await newOrganization(world.stack);
  let isUp = false;
  const asked: any[] = [];
  const provider = await receiver((request) => (isUp ? asked.push(request) && 202 : 503));
  const settings = { name: 'Example Checks', url: provider.url };
  let { secret, callbackUrl } = await ok(api.request('POST', '/identification-settings/provider', settings));
  const signatureOf = (id: string, time: string, body: string) =>
    `v1,${createHmac('sha256', Buffer.from(secret.slice(6), 'base64'))
      .update(`${id}.${time}.${body}`)
      .digest('base64')}`;
  function message(identificationId: string, fields: object) {
    const [id, time] = [randomUUID(), String(Math.floor(Date.now() / 1000))];
    const body = JSON.stringify({ identificationId, ...fields });
    const headers = { 'webhook-id': id, 'webhook-timestamp': time, 'webhook-signature': signatureOf(id, time, body) };
    return (sent = body) => call('POST', callbackUrl, sent, headers);
  }

  const selfie = photo();
  const { own, path, when, identification } = await identify(
    api,
    byApi({ review: 'provider' }, { document: photo(), selfie }),
  );
  const { id } = identification;
  expect((await when('a problem', (now) => now.problems.length)).problems[0].detail).toContain('answered 503');
  isUp = true;
  const { headers, body } = await until('the request', async () => asked[0]);
  expect(headers['webhook-signature']).toBe(signatureOf(headers['webhook-id'], headers['webhook-timestamp'], body));
  const { data } = JSON.parse(body);
  expect(data).toMatchObject({ submission: 1, callbackUrl, details: { documentNumber: 'XK4471902' } });
  expect(await ok(call('GET', data.images[1].url))).toEqual(selfie);
  expect((await call('GET', data.images[1].url.slice(0, -4))).status).toBe(404);

  const giveBack = message(id, { submission: 1, decision: 'return', reasons: ['selfie_unclear'] });
  const forged = JSON.stringify({ identificationId: id, submission: 1, decision: 'approve' });
  expect((await giveBack(forged)).status).toBe(401);
  expect(await ok(giveBack())).toEqual({ state: 'returned' });
  await ok(api.request('POST', `${path}/submissions`, withPhotos(PASSPORT)));
  expect(await ok(giveBack())).toEqual({ state: 'submitted' });
  expect((await call('GET', data.images[1].url)).status).toBe(410);
  expect(await codeOf(message(id, { submission: 1, decision: 'approve' })())).toBe('request_changed');
  const second = await until('the second request', async () =>
    asked.map((one) => JSON.parse(one.body).data).find(({ submission }) => submission === 2),
  );
  await ok(call('GET', second.images[0].url));
  await ok(api.request('DELETE', '/identification-settings/provider'));
  expect((await call('GET', second.images[0].url)).status).toBe(410);
  const approval = { submission: 2, decision: 'approve' };
  const underTheOldSecret = message(id, approval);
  ({ secret } = await ok(api.request('POST', '/identification-settings/provider', settings)));
  expect((await underTheOldSecret()).status).toBe(401);
  await ok(message(id, approval)());
  expect(await api.get(own)).toMatchObject({ identified: true });

  const forStaff = (await identify(api, byApi())).identification;
  expect((await message(forStaff.id, { submission: 1, decision: 'approve' })()).status).toBe(403);
});

test('erasing a rejection brings no earlier approval back, and the signer goes with their last identification', async () => {
  const { api } = world;
  const { own, identification: approved } = await identify(api, vouched);
  const later = await ok(api.request('POST', `${own}/identifications`, byApi()));
  const rejection = verdict('reject', 1, { reasons: ['person_differs'] });
  await ok(api.request('POST', `${own}/identifications/${later.id}/review`, rejection));
  async function erase({ id }: any) {
    await ok(api.request('POST', '/erasures', { kind: 'identification', recordId: id }));
    await until('the erasure', async () => (await api.request('GET', `${own}/identifications/${id}`)).status === 410);
  }
  await erase(later);
  expect(await api.get(own)).toMatchObject({ identified: false });
  expect(await rows(`SELECT 1 FROM "IdentificationPart" WHERE "identificationId" = '${later.id}'`)).toEqual([]);
  await erase(approved);
  expect(await codeOf(api.request('GET', own))).toBe('erased');
  expect((await api.get(`${own}/identifications/${later.id}/events`)).at(-1).type).toBe('identification.erased');
});

// As record.ts, for the workflows beside dossiers and guarantees. A proof needs a service that has a calendar.
import { randomUUID } from 'node:crypto';
import { afterAll, beforeAll, test } from '@jest/globals';
import { listen } from '../../identity/server.js';
import { blockAnswer, pendingAnswer } from '../../proof/calendar.js';
import { identify, PASSPORT, withPhotos } from '../../signer/support.js';
import { bearer, call, type Client, newOrganization, ok, person, sign, until } from '../../support/client.js';
import { type Infrastructure, startInfrastructure } from '../../support/stack.js';
import { withTemporal } from '../../support/temporal.js';
import { saveHistory } from './save.js';

let world: Infrastructure;
let api: Client;
let answer: Buffer = blockAnswer;
/** The calendar, and the provider that reviews identifications. */
const outside = await listen((_, response) => response.end(answer));
const outsideUrl = outside.url.replace('localhost', '127.0.0.1');

beforeAll(async () => {
  world = await startInfrastructure();
  await world.run('serve', { COUNTERSIGN_OUTBOUND_ALLOW: '127.0.0.1', COUNTERSIGN_OTS_CALENDARS: outsideUrl });
  api = await newOrganization(world);
});
afterAll(() => world.stop().finally(() => outside.close()));

const save = (name: string, workflowId: string, options?) => saveHistory(world, name, workflowId, options);
const post = (path: string, body?: unknown) => ok(api.request('POST', path, body));
const trust = (method: string, path: string, body?: unknown) =>
  ok(call(method, `${world.url}/trust/v1${path}`, body, bearer(api.apiKey)));
const ask = (more: object = {}) =>
  post('/consents', { name: 'Terms', html: 'The fee is 10 euros.', signer: person('Ada Quill'), ...more });

/** For a workflow whose id no answer gives. */
const idOfOne = (type: string) =>
  withTemporal(world, (client) =>
    until(type, async () => {
      for await (const { workflowId } of client.workflow.list({ query: `WorkflowType = '${type}'` })) return workflowId;
    }),
  );

test('a consent that is viewed, sealed, archived and erased; one that expires; a scheduled archive', async () => {
  const from = new Date().toISOString();
  const { id, url, workflowId } = await ask();
  await ok(call('GET', (await ok(call('GET', `${url}/consent`))).shownUrl));
  await save('consent-pending', workflowId, { ended: false });
  await ok(sign(url));
  await save('consent-completed', workflowId);
  await save('consent-expired', (await ask({ expiresIn: 2 })).workflowId);
  await save('archive-completed', (await post('/archives', { from, to: new Date().toISOString() })).workflowId);
  await save('erasure-erased', (await post('/erasures', { kind: 'consent', recordId: id })).workflowId);
  await ok(api.request('PUT', '/archive-schedule', { frequency: 'daily' }));
  await save('scheduledArchives-started', await idOfOne('scheduledArchives'));
});

test('a proof that is confirmed after an outage, and one that waits for its block', async () => {
  const prove = async () => (await trust('POST', '/open-timestamps', { hash: 'ab'.repeat(32) })).id;
  const when = (id, what, holds) => until(what, async () => holds(await trust('GET', `/open-timestamps/${id}`)));
  outside.isDown = true;
  const first = await prove();
  await when(first, 'the problem', ({ problems }) => problems.length > 0);
  outside.isDown = false;
  await save('proof-confirmed', `proof/${first}`);
  answer = pendingAnswer(outsideUrl);
  const second = await prove();
  await when(second, 'the calendar', ({ state }) => state === 'pending');
  await save('proof-pending', `proof/${second}`, { ended: false });
});

test('an identification that is mailed, referred, returned and approved, until its images go', async () => {
  await ok(api.request('PUT', '/identification-settings', { keepImagesFor: 2 }));
  await post('/identification-settings/provider', { name: 'Example Checks', url: outsideUrl });
  const { signer, identification, path } = await identify(api, {
    method: 'hosted',
    channel: 'email',
    review: 'provider',
  });
  const workflowId = `identification/${identification.id}`;
  const verdicts = [{ decision: 'return', reasons: ['selfie_unclear'] }, { decision: 'approve' }];
  for (const [index, verdict] of verdicts.entries()) {
    await api.mail(signer.email, index + 1);
    await ok(call('POST', `${identification.url}/submit`, withPhotos({ ...PASSPORT, consent: true })));
    await until(
      'the referral',
      async () => (await api.get(`${path}/events`)).at(-1).type === 'identification.referred',
    );
    if (index === 0) await save('identification-submitted', workflowId, { ended: false });
    await post(`${path}/review`, { ...verdict, submission: index + 1, reviewer: 'Rita Reed' });
  }
  await save('identification-approved', workflowId);
});

test("a key's code, and a round of upkeep", async () => {
  const guards = { code: { email: person('Bo Quill').email } };
  const terms = { name: 'Treasury', algorithm: 'P-256', subject: [{ attribute: 'CN', value: 'Treasury' }], guards };
  const { id } = await trust('POST', '/keys', terms);
  await trust('POST', `/keys/${id}/certify`);
  await trust('POST', `/keys/${id}/otp`);
  await save('keyCode-sent', await idOfOne('keyCode'));

  const upkeep = { taskQueue: 'countersign', workflowId: randomUUID() };
  await withTemporal(world, (client) => client.workflow.start('upkeep', upkeep));
  await save('upkeep-completed', upkeep.workflowId);
});

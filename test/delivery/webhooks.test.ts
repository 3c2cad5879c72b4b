// The standard's own library is the receiver. The server has one clock, so the tests that move it come last.
import { afterAll, afterEach, beforeAll, beforeEach, expect, test } from '@jest/globals';
import pg from 'pg';
import { Webhook } from 'standardwebhooks';
import { REFUSED_NUMBER } from '../../cli/mailbox/sms-gateway.js';
import { type Client, clientFor, newOrganization, ok, person, sign, until } from '../support/client.js';
import { type Infrastructure, startInfrastructure } from '../support/stack.js';
import { type Received, receiver } from './receiver.js';

let world: Infrastructure;
let api: Client;

beforeAll(async () => {
  world = await startInfrastructure({ timeSkipping: true });
  await world.run('serve', { COUNTERSIGN_OUTBOUND_ALLOW: '127.0.0.1' });
});
afterAll(() => world?.stop());
beforeEach(async () => void (api = await newOrganization(world)));
// Retries must not outlive their receivers.
afterEach(async () => {
  for (const { id } of await api.get('/webhooks')) await ok(api.request('DELETE', `/webhooks/${id}`));
});

async function subscribe(answer?: Parameters<typeof receiver>[0], events?: string[]) {
  const server = await receiver(answer);
  const { id, secret } = await ok(api.request('POST', '/webhooks', { url: `${server.url}/hook?token=t0k3n`, events }));
  const path = `/webhooks/${id}`;
  const log = async (query = '') => (await api.get(`${path}/deliveries${query}`)).deliveries;
  return {
    ...server,
    id,
    secret,
    path,
    log,
    /** Waits for so many requests. */
    got: (count: number) =>
      until(`${count} requests`, async () => (server.requests.length >= count ? server.requests : null)),
    /** Waits until the newest delivery is so. */
    logs: (holds: (delivery: any) => boolean) =>
      until('the log', () => log().then(([last]) => (last && holds(last) ? last : null))),
  };
}

const verified = (secret: string, { body, headers }: Received): any => new Webhook(secret).verify(body, headers);
const draft = (rest = {}) => api.create({ invitees: [person('Ada Quill')], ...rest });
const isDelivered = ({ state }) => state === 'delivered';
const triedTimes = (count: number) => (delivery: any) => delivery.attempts.length === count;
const skip = (seconds: number) => world.testEnvironment!.sleep(seconds * 1000);

test('with SMTP down, every event of a dossier arrives signed and in order, and a silent receiver holds up nothing', async () => {
  const silent = await subscribe(() => {});
  const all = await subscribe();
  const some = await subscribe(undefined, ['dossier.completed', 'invite.*']);
  await world.mailbox.stop();
  const metadata = { flat: 'Wohnung Ü-7' };
  const { dossier, links } = await api.start({ invitees: [person('Ada Quill')], reference: 'L-42', metadata });
  await ok(sign(links[0]));
  await api.when(dossier, 'the mail problem', (now) => now.state === 'completed' && now.problems.length > 0);

  const events = await api.events(dossier);
  expect((await all.got(events.length)).map((request) => verified(all.secret, request))).toEqual(
    events.map(({ type, at, sequence, data }) => ({
      type,
      timestamp: at,
      data: { ...data, dossierId: dossier.id, reference: 'L-42', metadata, sequence },
    })),
  );
  const types = (await some.got(2)).map((request) => verified(some.secret, request).type);
  expect(types).toEqual(['invite.created', 'dossier.completed']);
  expect(verified(silent.secret, (await silent.got(1))[0]).data.sequence).toBe(1);
  expect(() => verified(some.secret, all.requests[0])).toThrow('No matching signature');
  const { headers } = all.requests[0];
  for (const name of ['id', 'timestamp', 'signature']) expect(headers[`svix-${name}`]).toBe(headers[`webhook-${name}`]);
  await world.mailbox.start();

  const first = await api.get(`${all.path}/deliveries?limit=2&dossierId=${dossier.id}`);
  const listed = [...first.deliveries, ...(await all.log(`?cursor=${first.nextCursor}`))];
  expect(listed.map(({ id }) => id).reverse()).toEqual(all.requests.map((request) => request.headers['webhook-id']));
});

test("a request that hangs holds back its own dossier's next event, and no other dossier's", async () => {
  let release;
  const released = new Promise((resolve) => (release = resolve));
  const hook = await subscribe(({ body }) => (body.includes('"SLOW"') ? released.then(() => 200) : 200));
  const file = await api.upload();
  const slow = await draft({ reference: 'SLOW', files: [file] });
  await Promise.all([hook.got(1), ok(api.request('DELETE', `/dossiers/${slow.id}`))]);
  await draft({ reference: 'QUICK', files: [file] });
  const told = async (count: number) => (await hook.got(count)).map(({ body }) => JSON.parse(body).data.reference);
  expect(await told(2)).toEqual(['SLOW', 'QUICK']);
  release();
  expect(await told(3)).toEqual(['SLOW', 'QUICK', 'SLOW']);
});

test('a secret is rotated with both signatures for a while, and is stored only encrypted', async () => {
  const hook = await subscribe();
  await draft();
  const { id } = await hook.logs(isDelivered);
  async function rotateAndRedeliver(graceSeconds: number) {
    const rotate = () =>
      ok(api.request('POST', `${hook.path}/rotate`, { graceSeconds }, { 'Idempotency-Key': `r${graceSeconds}` }));
    const [{ secret }] = await Promise.all([rotate(), rotate()]);
    const count = hook.requests.length + 1;
    await ok(api.request('POST', `${hook.path}/deliveries/${id}/redeliver`));
    await hook.logs(triedTimes(count));
    return { secret, request: hook.requests.at(-1)! };
  }
  const second = await rotateAndRedeliver(3600);
  expect(verified(second.secret, second.request)).toEqual(verified(hook.secret, second.request));
  const third = await rotateAndRedeliver(0);
  expect(verified(third.secret, third.request).type).toBe('dossier.draft');
  expect(() => verified(second.secret, third.request)).toThrow('No matching signature');
  expect(hook.requests.map(({ headers }) => headers['webhook-id'])).toEqual([id, id, id]);

  const key = Buffer.from(third.secret.slice('whsec_'.length), 'base64');
  const database = new pg.Client(world.databaseUrl);
  await database.connect();
  const { rows } = await database.query('SELECT w::text FROM "Webhook" w').finally(() => database.end());
  const history = await world.testEnvironment!.client.workflow.getHandle(`webhook/${hook.id}`).fetchHistory();
  const payloads = JSON.stringify(history.events, (name, value) =>
    name === 'data' && typeof value === 'string' ? atob(value) : value,
  );
  expect(payloads).toContain(`127.0.0.1:${hook.port}`);
  expect(payloads).not.toContain('t0k3n');
  for (const place of [payloads, JSON.stringify(rows), JSON.stringify(await api.get('/webhooks'))]) {
    for (const encoding of ['hex', 'base64'] as const) expect(place).not.toContain(key.toString(encoding));
  }
});

test('410 disables a webhook until it is turned on again, at a new address', async () => {
  const gone = await subscribe(() => 410);
  await draft();
  const { id } = await gone.logs(({ state }) => state === 'failed');
  expect(await api.get(gone.path)).toMatchObject({ enabled: false, problems: [{ code: 'receiver_gone' }] });
  await draft();
  expect((await api.request('POST', `${gone.path}/redeliver`, {})).body.code).toBe('wrong_state');

  const moved = await receiver();
  const changed = await ok(api.request('PATCH', gone.path, { url: moved.url, enabled: true }));
  expect(changed).toMatchObject({ enabled: true, events: ['*'], problems: [] });
  expect(await ok(api.request('POST', `${gone.path}/redeliver`, {}))).toEqual({ count: 1 });
  expect(await gone.logs(isDelivered)).toMatchObject({ id, attempts: [{ status: 410 }, { status: 204, error: null }] });
  expect([gone.requests.length, moved.requests.length]).toEqual([1, 1]);
});

test("webhooks are their organization's alone, under any of its keys, and bad ones are refused", async () => {
  const hook = await subscribe();
  const other = await newOrganization(world);
  const under = ({ apiKey }: Client) => `/clients/${apiKey.split('.')[0]}/webhooks`;
  expect(await api.get(under(api))).toMatchObject([{ id: hook.id }]);
  expect((await api.request('GET', under(other))).status).toBe(404);
  expect((await other.request('DELETE', hook.path)).status).toBe(404);
  await other.create({ invitees: [person('Ada Quill')] });
  expect(await hook.log()).toEqual([]);

  const create = async (body: object, client = api) => (await client.request('POST', under(api), body)).body;
  expect((await create({ url: hook.url, events: ['dossier.complete'] })).errors).toEqual([
    { path: 'events[0]', message: 'Is not an event type: did you mean "dossier.completed"?' },
  ]);
  for (const url of ['hooks', hook.url.replace('http', 'ftp'), hook.url.replace('//', '//user:pw@')]) {
    expect((await create({ url })).errors).toMatchObject([{ path: 'url' }]);
  }
  const made = await Promise.all(Array.from({ length: 21 }, () => create({ url: hook.url })));
  expect(made.flatMap(({ code }) => code ?? [])).toEqual(['too_many', 'too_many']);

  const strict = await world.run('api', { COUNTERSIGN_PORT: '0' });
  const url = /listening on (\S+)/.exec(strict.output())![1];
  expect((await create({ url: hook.url }, clientFor({ ...world, url }, api.apiKey))).code).toBe('address_not_allowed');
  await strict.kill();
});

test('an invite goes by SMS, and a refused number shows on the dossier', async () => {
  const hook = await subscribe(undefined, ['invitee.undeliverable']);
  const invitees = ['+12025550100', REFUSED_NUMBER].map((phoneNumber) => person('Ada Quill', { phoneNumber }));
  const dossier = await api.create({ invitees });
  await api.invite(dossier, { channel: 'sms' });
  expect(await api.mail('+12025550100')).toMatchObject([{ channel: 'sms', text: expect.stringContaining('/s/') }]);
  expect(verified(hook.secret, (await hook.got(1))[0]).data.address).toBe(REFUSED_NUMBER);
  expect(JSON.stringify((await api.get(`/dossiers/${dossier.id}`)).problems)).toContain('HTTP 422');
});

test('Retry-After holds everything back until its time', async () => {
  let isBusy = true;
  const hook = await subscribe((_request, response) =>
    isBusy ? response.writeHead(429, { 'Retry-After': 1800 }).end() : 200,
  );
  await draft();
  await hook.logs(triedTimes(1));
  isBusy = false;
  await draft();

  await skip(1500);
  expect(hook.requests).toHaveLength(1);
  await skip(400);
  await until('both', async () => (await hook.log('?state=delivered')).length === 2);
  expect(hook.requests).toHaveLength(3);
  expect((await api.get(hook.path)).problems).toEqual([]);
});

test('a failing delivery is retried within seconds and then for three days, with each attempt logged', async () => {
  const hook = await subscribe((_request, response) => response.writeHead(500).end('Out of\0order'.padEnd(9000)));
  await draft();
  await hook.logs(({ attempts }) => attempts.length > 0);
  await skip(4 * 86_400);
  const { id, attempts, nextAttemptAt } = await hook.logs(({ state }) => state === 'failed');
  expect([attempts.length, hook.requests.length, nextAttemptAt]).toEqual([13, 13, null]);
  expect(attempts[12]).toMatchObject({ status: 500, response: 'Out of order'.padEnd(500) });
  const after = (index: number) => (Date.parse(attempts[index].at) - Date.parse(attempts[0].at)) / 1000;
  expect(after(1)).toBeLessThan(60);
  expect(after(12)).toBeGreaterThan(3 * 86_400);
  for (const request of hook.requests) {
    expect([request.headers['webhook-id'], verified(hook.secret, request).type]).toEqual([id, 'dossier.draft']);
  }
  expect((await api.get(hook.path)).problems).toMatchObject([{ code: 'delivery_failed', since: attempts[0].at }]);
  const { searchAttributes } = await world.testEnvironment!.client.workflow.getHandle(`webhook/${hook.id}`).describe();
  expect(searchAttributes).toMatchObject({ State: ['failing'], WaitingFor: [`127.0.0.1:${hook.port}`] });
});

import { randomUUID } from 'node:crypto';
import { expect, test } from '@jest/globals';
import { SignJWT, UnsecuredJWT } from 'jose';
import { bearer, call, clientFor, form, newOrganization, ok, person } from '../support/client.js';
import { plainPdf } from '../support/pdfs.js';
import { withPostgres } from '../support/postgres.js';
import { sharedStack } from '../support/shared-stack.js';

const shared = sharedStack();
const list = (headers: object) => call('GET', `${shared.stack.url}/sign/v1/dossiers`, undefined, headers);

function token(apiKey: string, claims: (now: number) => object = () => ({}), alg = 'HS256') {
  const [kid, secret] = apiKey.split('.');
  const now = Math.floor(Date.now() / 1000);
  return new SignJWT({ iat: now, nbf: now, exp: now + 60, ...claims(now) })
    .setProtectedHeader({ alg, typ: 'JWT', kid })
    .sign(Buffer.from(secret));
}

test('a key works as a bearer, a header, HTTP Basic or an HS256 token', async () => {
  const { apiKey } = shared.api;
  const ways = [
    bearer(apiKey),
    { 'X-API-Key': apiKey },
    { Authorization: `Basic ${btoa(apiKey.replace('.', ':'))}` },
    { Authorization: `Basic ${btoa(`${apiKey}:`)}` },
    bearer(await token(apiKey)),
    bearer(await token(apiKey, (now) => ({ iat: now + 45, nbf: now + 45, exp: now + 105 }))),
  ];
  for (const headers of ways) expect((await list(headers)).status).toBe(200);
});

test('anything else is refused', async () => {
  const { apiKey } = shared.api;
  const wrongSecret = `${apiKey.split('.')[0]}.${'0'.repeat(64)}`;
  const credentials = [
    'nonsense',
    'a.b.c',
    wrongSecret,
    apiKey.split('.')[0],
    shared.stack.operatorKey,
    await token(wrongSecret),
    await token(apiKey, (now) => ({ exp: now - 90 })),
    await token(apiKey, (now) => ({ nbf: now + 300, exp: now + 360 })),
    await token(apiKey, () => ({ exp: undefined })),
    await token(apiKey, undefined, 'HS512'),
    new UnsecuredJWT({}).encode(),
  ];
  for (const headers of [{}, ...credentials.map(bearer)]) {
    expect((await list(headers)).body).toMatchObject({ status: 401, code: 'unauthorized' });
  }
  expect((await list({ ...bearer(apiKey), 'X-Impersonate-User': 'someone' })).status).toBe(403);
});

test('a revoked key and its tokens stop working, and the last key stays', async () => {
  const first = await newOrganization(shared.stack);
  const second = clientFor(shared.stack, (await ok(first.request('POST', '/clients', { name: 'Second' }))).apiKey);
  const earlier = await token(first.apiKey);
  const [one, two] = await second.get('/clients');
  expect(JSON.stringify([one, two])).not.toContain(first.apiKey.split('.')[1]);
  await ok(second.request('DELETE', `/clients/${one.id}`));
  for (const credential of [first.apiKey, earlier]) expect((await list(bearer(credential))).status).toBe(401);
  expect((await second.request('DELETE', `/clients/${two.id}`)).body.code).toBe('last_key');
});

test('a key does only what its scopes allow, and cannot widen them', async () => {
  const api = await newOrganization(shared.stack);
  const keyWith = async (...scopes: string[]) =>
    clientFor(shared.stack, (await ok(api.request('POST', '/clients', { scopes }))).apiKey);
  const [reader, manager] = [await keyWith('dossiers:read'), await keyWith('keys:write', 'dossiers:read')];
  const { dossier } = await api.start({ invitees: [person('Ada Quill')] });

  expect(await reader.get(`/dossiers/${dossier.id}/invites`)).toMatchObject([{ state: 'open', inviteUri: null }]);
  const refusal = await reader.request('DELETE', `/dossiers/${dossier.id}`);
  expect(refusal.body).toMatchObject({ status: 403, detail: expect.stringContaining('dossiers:write') });
  for (const path of ['/clients', '/seal', '/webhooks', '/templates', '/branding']) {
    expect([path, (await reader.request('GET', path)).status]).toEqual([path, 403]);
  }

  const full = `/clients/${api.apiKey.split('.')[0]}`;
  const widenings = [
    manager.request('POST', '/clients', { scopes: ['dossiers:write'] }),
    manager.request('POST', `${full}/rotate`),
    manager.request('DELETE', full),
  ];
  expect((await Promise.all(widenings)).map(({ status }) => status)).toEqual([403, 403, 403]);
  expect((await ok(manager.request('POST', '/clients'))).scopes).toEqual(['keys:write', 'dossiers:read']);
});

test("a repeat with another of the organization's credentials is not done twice, nor told more than it may know", async () => {
  const api = await newOrganization(shared.stack);
  const narrow = clientFor(
    shared.stack,
    (await ok(api.request('POST', '/clients', { scopes: ['keys:write'] }))).apiKey,
  );
  const create = (client: typeof api, key: string) =>
    client.request('POST', '/clients', {}, { 'Idempotency-Key': key });
  const first = await ok(create(narrow, 'a'));
  expect(await ok(create(api, 'a'))).toEqual(first);
  await ok(create(api, 'b'));
  expect((await create(narrow, 'b')).body.code).toBe('idempotency_conflict');
  expect(await api.get('/clients')).toHaveLength(4);
});

test('after a rotation the old secret works for its grace, and no longer', async () => {
  const first = await newOrganization(shared.stack);
  const path = `/clients/${first.apiKey.split('.')[0]}/rotate`;
  const rotate = () => ok(first.request('POST', path, {}, { 'Idempotency-Key': 'once' }));
  const [second, repeated] = await Promise.all([rotate(), rotate()]);
  expect(repeated).toEqual(second);
  const statuses = async (...credentials: string[]) =>
    (await Promise.all(credentials.map((one) => list(bearer(one))))).map(({ status }) => status);
  expect(await statuses(first.apiKey, await token(first.apiKey), second.apiKey)).toEqual([200, 200, 200]);

  for (const taking of [path, '/clients']) expect((await first.request('POST', taking)).status).toBe(403);
  const third = await ok(clientFor(shared.stack, second.apiKey).request('POST', path, { graceSeconds: 0 }));
  expect(await statuses(first.apiKey, second.apiKey, await token(third.apiKey))).toEqual([401, 401, 200]);
});

test('a request with an idempotency key takes effect once, in turn and at once', async () => {
  const api = await newOrganization(shared.stack);
  const pdf = await plainPdf();
  async function thrice(path: string, body: unknown, key: string) {
    const post = (header = 'Idempotency-Key') => ok(api.request('POST', path, body, { [header]: key }));
    const answers = [...(await Promise.all([post(), post()])), await post('X-Idempotency-Key')];
    expect(answers).toEqual([answers[0], answers[0], answers[0]]);
    return answers[0];
  }
  const body = { name: 'Lease', files: [await thrice('/upload', form(pdf), 'a')], invitees: [person('Ada Quill')] };
  expect(
    (await api.request('POST', '/dossiers', { ...body, files: [{ id: randomUUID() }] }, { 'Idempotency-Key': 'b' }))
      .status,
  ).toBe(404);
  const dossier = await thrice('/dossiers', body, 'b');
  await thrice(`/dossiers/${dossier.id}/invites`, [{ inviteeId: dossier.invitees[0].id }], 'c');

  expect((await api.get('/dossiers')).dossiers).toHaveLength(1);
  expect(await api.get(`/dossiers/${dossier.id}/invites`)).toHaveLength(1);
  expect(await thrice('/dossiers', body, 'b')).toEqual(dossier);
  const other = await api.request('POST', '/dossiers', { ...body, name: 'Other' }, { 'Idempotency-Key': 'b' });
  expect(other.body).toMatchObject({ status: 409, code: 'idempotency_conflict' });
  const stranger = await shared.api.request('POST', '/upload', form(pdf), { 'Idempotency-Key': 'a' });
  expect(stranger.body.id).not.toBe(body.files[0].id);
});

test('the database holds no key, link or password in the clear', async () => {
  const { api, stack } = shared;
  const dossier = await api.create({ invitees: [person('Ada Quill')] });
  const invites = [{ inviteeId: dossier.invitees[0].id }];
  const [{ inviteUri }] = await ok(
    api.request('POST', `/dossiers/${dossier.id}/invites`, invites, { 'Idempotency-Key': 'k' }),
  );
  const dump = await withPostgres(stack, async (client) => {
    await client.query("SET bytea_output = 'escape'");
    const { rows } = await client.query("SELECT tablename FROM pg_tables WHERE schemaname = 'public'");
    let text = '';
    for (const { tablename } of rows)
      text += JSON.stringify((await client.query(`SELECT t::text FROM "${tablename}" t`)).rows);
    return text;
  });
  expect(dump).toContain('Ada Quill');
  for (const secret of [api.apiKey.split('.')[1], inviteUri.split('/').at(-1)]) expect(dump).not.toContain(secret);
});

test('the service says that it is ready, and counts requests without their secrets', async () => {
  const { links } = await shared.api.start({ invitees: [person('Ada Quill')] });
  await ok(call('GET', `${links[0]}/dossier`));
  const get = (path: string) => ok(call('GET', shared.stack.url + path));
  expect([await get('/healthz'), await get('/readyz')]).toEqual([{ status: 'ok' }, { status: 'ok' }]);
  const metrics = String(await get('/metrics'));
  expect(metrics).toContain('route="/s/:token/dossier"');
  expect(metrics).not.toContain(links[0].split('/').at(-1));
});

import { randomUUID } from 'node:crypto';
import { expect, test } from '@jest/globals';
import { SignJWT, UnsecuredJWT } from 'jose';
import { bearer, call, clientFor, field, form, newOrganization, ok, person, sign } from '../support/client.js';
import { plainPdf } from '../support/pdfs.js';
import { testPkcs12 } from '../support/pki.js';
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

test('after a rotation the old secret works for its grace, and no longer', async () => {
  const first = await newOrganization(shared.stack);
  const path = `/clients/${first.apiKey.split('.')[0]}/rotate`;
  const rotate = () => ok(first.request('POST', path, {}, { 'Idempotency-Key': 'once' }));
  const [second, repeated] = await Promise.all([rotate(), rotate()]);
  expect(repeated).toEqual(second);
  const statuses = async (...credentials: string[]) =>
    (await Promise.all(credentials.map((one) => list(bearer(one))))).map(({ status }) => status);
  expect(await statuses(first.apiKey, await token(first.apiKey), second.apiKey)).toEqual([200, 200, 200]);

  const third = await ok(first.request('POST', path, { graceSeconds: 0 }));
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

test('no route lets one organization read or change what another has', async () => {
  const { stack } = shared;
  const [victim, stranger] = [await newOrganization(stack, { name: 'Victim Ltd' }), await newOrganization(stack)];
  const file = await victim.upload();
  const invitees = [person('Ada Quill', { fields: [field('signature', file.id)] }), person('Bo Quill')];
  const { dossier, invites, links } = await victim.start({ files: [file], invitees, reference: 'SECRET' });
  await ok(sign(links[0]));
  await victim.when(dossier, 'the signature', (now) => now.invitees[0].progress === 'done');
  const own = await stranger.start({ invitees: [person('Eve Other')] });
  const draft = await stranger.create({ invitees: [person('Eve Other')] });
  const returned = await stranger.start({ invitees: [person('Eve Other')] });
  await ok(call('POST', `${returned.links[0]}/return`, { reason: 'No' }));

  const organizations = await ok(
    call('GET', `${stack.url}/admin/v1/organizations`, undefined, bearer(stack.operatorKey)),
  );
  const theirs: Record<string, string> = {
    dossierId: dossier.id,
    inviteId: invites[0].id,
    fieldId: dossier.invitees[0].fields[0].id,
    fileId: file.id,
    keyId: victim.apiKey.split('.')[0],
    organizationId: organizations.find(({ name }: any) => name === 'Victim Ltd').id,
    token: own.links[0].split('/').at(-1),
  };
  const terms = (files: unknown) => ({ name: 'Mine', files, invitees: [person('Eve Other')] });
  const { bytes: pkcs12 } = await testPkcs12({ password: 'x' });

  // For each operation, what the stranger tries and the status that it gets. A new route must be added here.
  type Attempt = { status: number; body?: unknown; dossierId?: string; query?: string };
  const attempts: Record<string, Attempt[]> = {
    upload: [{ status: 201, body: form(await plainPdf()) }],
    createDossier: [{ status: 404, body: terms([file]) }],
    listDossiers: [{ status: 200 }, { status: 200, query: '?reference=SECRET' }],
    getDossier: [{ status: 404 }],
    replaceDraft: [
      { status: 404, body: terms(draft.files) },
      { status: 404, body: terms([file]), dossierId: draft.id },
    ],
    cancelDossier: [{ status: 404 }],
    resubmitDossier: [{ status: 404 }, { status: 404, body: { files: [file] }, dossierId: returned.dossier.id }],
    invite: [
      { status: 404, body: [{ inviteeId: dossier.invitees[1].id }] },
      { status: 400, body: [{ inviteeId: dossier.invitees[1].id }], dossierId: own.dossier.id },
    ],
    listInvites: [{ status: 404 }],
    getInvite: [{ status: 404 }, { status: 404, dossierId: own.dossier.id }],
    revokeInvite: [{ status: 404 }, { status: 404, dossierId: own.dossier.id }],
    download: [
      { status: 404, query: '?round=1' },
      { status: 404, query: `?round=1&file=${file.id}`, dossierId: own.dossier.id },
    ],
    listEvents: [{ status: 404 }],
    getFieldValue: [{ status: 404 }, { status: 404, dossierId: own.dossier.id }],
    getSignerView: [{ status: 200 }],
    getSignerFile: [{ status: 404 }],
    sign: [{ status: 400, body: { consent: true, values: { [theirs.fieldId]: 'Eve' } } }],
    decline: [{ status: 200, body: { reason: 'No', dossierId: dossier.id } }],
    return: [{ status: 409, body: { reason: 'No', dossierId: dossier.id } }],
    createKey: [{ status: 201, body: { organizationId: theirs.organizationId } }],
    listKeys: [{ status: 200 }],
    revokeKey: [{ status: 404 }],
    getSeal: [{ status: 200 }],
    setSeal: [{ status: 200, body: form(pkcs12, { password: 'x' }) }],
    resetSeal: [{ status: 200 }],
    getRootCertificate: [{ status: 200 }],
    createOrganization: [{ status: 401, body: { name: 'Mine' } }],
    listOrganizations: [{ status: 401 }],
    createKeyForOrganization: [{ status: 401 }],
  };

  await ok(
    victim.request(
      'PUT',
      '/seal',
      form((await testPkcs12({ password: 'x', name: 'Victim Ltd' })).bytes, { password: 'x' }),
    ),
  );
  const paths = ['/dossiers', `/dossiers/${dossier.id}/invites`, `/dossiers/${dossier.id}/events`, '/clients', '/seal'];
  const before = await Promise.all(paths.map(victim.get));
  const document = await ok(call('GET', `${stack.url}/openapi.json`));
  const operations = Object.entries<any>(document.paths).flatMap(([path, methods]) =>
    Object.entries<any>(methods).map(([method, { operationId }]) => ({ path, method, operationId })),
  );
  expect(new Set(operations.map(({ operationId }) => operationId))).toEqual(new Set(Object.keys(attempts)));

  for (const { path, method, operationId } of operations) {
    for (const { status, body, query = '', ...ids } of attempts[operationId]) {
      const url = stack.url + path.replaceAll(/\{(\w+)\}/g, (_, name) => ({ ...theirs, ...ids })[name]) + query;
      const answer = await call(method.toUpperCase(), url, body, bearer(stranger.apiKey));
      expect([operationId, answer.status]).toEqual([operationId, status]);
      for (const leak of ['Ada Quill', 'Victim', dossier.id, theirs.keyId])
        expect(String(answer.bytes)).not.toContain(leak);
    }
  }
  expect(await Promise.all(paths.map(victim.get))).toEqual(before);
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

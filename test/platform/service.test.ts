import { once } from 'node:events';
import { createServer } from 'node:http';
import { expect, test } from '@jest/globals';
import { sha256 } from '../../domain/sha256.js';
import { bearer, call, clientFor, form, newOrganization, ok, person, sign, until } from '../support/client.js';
import { judgeWithPyhanko, pdfText } from '../support/judges.js';
import { plainPdf } from '../support/pdfs.js';
import { sharedStack } from '../support/shared-stack.js';
import { testWith } from '../support/tools.js';

const shared = sharedStack();
const as = (user) => ({ 'X-Impersonate-User': user });

testWith('pyhanko', 'pdftotext')('a platform sends for a sub-account, and the evidence says so', async () => {
  const platform = await newOrganization(shared.stack, { name: 'Example Rentals', platform: true });
  const rival = await newOrganization(shared.stack, { platform: true });
  const quill = (method, path, body?) => ok(platform.request(method, path, body, as('quill@17')));

  const seals = await Promise.all([1, 2, 3].map(() => quill('GET', '/seal')));
  expect(new Set(seals.map(({ subject }) => subject))).toEqual(new Set(['CN=quill@17, O=quill@17']));
  const account = await ok(platform.request('PUT', '/accounts/quill@17', { name: 'Quill Lettings' }));
  const file = await quill('POST', '/upload', form(await plainPdf()));
  const dossier = await quill('POST', '/dossiers', { name: 'Lease', files: [file], invitees: [person('Ada Quill')] });
  const path = `/dossiers/${dossier.id}`;
  const [{ inviteUri }] = await quill('POST', `${path}/invites`, [{ inviteeId: dossier.invitees[0].id }]);
  await ok(sign(inviteUri));
  await until('the end', async () => (await quill('GET', path)).completed);

  const signed = await quill('GET', `${path}/download?type=file`);
  expect(await judgeWithPyhanko(signed)).toMatchObject([{ intact: true, certificateName: 'Quill Lettings' }]);
  const events = await quill('GET', `${path}/events`);
  const users = Object.fromEntries(events.map(({ type, data }) => [type, data.impersonation?.user]));
  expect(users).toMatchObject({
    'dossier.draft': 'quill@17',
    'invite.created': 'quill@17',
    'invitee.approved': undefined,
  });
  expect(await pdfText(await quill('GET', `${path}/download?type=auditReport`))).toMatch(/By the platform[^]*quill@17/);

  for (const [client, headers] of [
    [platform, {}],
    [platform, as('other')],
    [rival, as('quill@17')],
  ] as const) {
    expect((await client.request('GET', path, undefined, headers)).status).toBe(404);
  }
  const first = await platform.get('/accounts?limit=1');
  expect(first.accounts).toMatchObject([{ user: 'other' }]);
  expect(await platform.get(`/accounts?limit=1&cursor=${first.nextCursor}`)).toEqual({
    accounts: [account],
    nextCursor: null,
  });

  const own = clientFor(shared.stack, (await quill('POST', '/clients', {})).apiKey);
  expect((await own.get(path)).id).toBe(dossier.id);
  expect((await own.request('GET', path, undefined, as('other'))).status).toBe(403);
  await quill('DELETE', `/clients/${own.apiKey.split('.')[0]}`);
  expect((await platform.request('GET', '/dossiers', undefined, as('two words'))).body.errors[0].path).toBe(
    'X-Impersonate-User',
  );

  const { platformId } = events[0].data.impersonation;
  const admin = (id, platform) =>
    call('PATCH', `${shared.stack.url}/admin/v1/organizations/${id}`, { platform }, bearer(shared.stack.operatorKey));
  expect((await admin(account.id, true)).status).toBe(409);
  await ok(admin(platformId, false));
  expect((await platform.request('GET', path, undefined, as('quill@17'))).status).toBe(403);
});

test('a role is a set of scopes, also when it acts for an account', async () => {
  const platform = await newOrganization(shared.stack, { platform: true });
  const keyWith = async (role) =>
    clientFor(shared.stack, (await ok(platform.request('POST', '/clients', { role }))).apiKey);
  const clients = { reader: await keyWith('reader'), sender: await keyWith('sender'), admin: await keyWith('admin') };
  const statuses = {};
  for (const [role, client] of Object.entries(clients)) {
    const answers = [
      await client.request('GET', '/dossiers'),
      await client.request('GET', '/dossiers', undefined, as(`new-to-${role}`)),
      await client.request('POST', '/upload', form(await plainPdf())),
      await client.request('POST', '/clients', {}),
      await client.request('GET', '/webhooks', undefined, as('new-to-sender')),
    ];
    statuses[role] = answers.map(({ status }) => status);
  }
  expect(statuses).toEqual({
    reader: [200, 404, 403, 403, 403],
    sender: [200, 200, 201, 403, 403],
    admin: [200, 200, 201, 201, 200],
  });
  expect((await platform.get('/clients')).slice(0, 3).map(({ role }) => role)).toEqual(['admin', 'reader', 'sender']);
  expect((await platform.request('POST', '/clients', { role: 'reader', scopes: ['seal:read'] })).status).toBe(400);
  const manager = await ok(platform.request('POST', '/clients', { scopes: ['keys:write'] }));
  expect((await clientFor(shared.stack, manager.apiKey).request('POST', '/clients', { role: 'admin' })).status).toBe(
    403,
  );
});

test('a file comes by its address or in base64', async () => {
  const pdf = Buffer.from(await plainPdf());
  let fetches = 0;
  const server = createServer(({ url }, response) => {
    if (url === '/moved') return void response.writeHead(302, { location: '/a.pdf' }).end();
    if (url === '/cut')
      return void response.writeHead(200, { 'content-length': 9999 }).write(pdf, () => response.destroy());
    if (url === '/gone') return void response.writeHead(404).end();
    fetches++;
    response.end(pdf);
  });
  await once(server.listen(0, '127.0.0.1').unref(), 'listening');
  const site = `http://127.0.0.1:${server.address().port}`;
  const upload = async (body, headers?) => (await shared.api.request('POST', '/upload', body, headers)).body;

  const request = [{ url: `${site}/files/Our%20lease.pdf?token=x` }, { 'Idempotency-Key': 'once' }] as const;
  const fetched = await upload(...request);
  expect(fetched).toMatchObject({ name: 'Our lease', hash: sha256(pdf), pages: 1 });
  expect([await upload(...request), fetches]).toEqual([fetched, 1]);

  const base64 = pdf.toString('base64');
  const spellings = [
    base64.replaceAll(/.{76}/g, '$&\r\n'),
    pdf.toString('base64url'),
    `data:application/pdf;base64,${base64}`,
  ];
  for (const given of spellings) expect((await upload({ base64: given })).hash).toBe(sha256(pdf));
  const attached = await ok(shared.api.request('POST', '/attachments', { base64: btoa('Notes'), name: 'notes.txt' }));
  expect(attached).toMatchObject({ name: 'notes.txt', size: 5 });

  const refusals = [
    [{ url: `${site}/moved` }, 'download_failed', /redirects/],
    [{ url: `${site}/gone` }, 'download_failed', /404/],
    [{ url: `${site}/cut` }, 'download_failed', /broken off/],
    [{ url: 'file:///lease.pdf' }, 'invalid_request', /http or https/],
    [{ base64: `${base64.slice(0, 40)}…` }, 'invalid_request', /not base64/],
    [{ base64: 'data:application/pdf;base64,' }, 'file_empty', /empty/],
    [{ base64, url: site }, 'invalid_request', /one way/],
    [{}, 'invalid_request', /one way/],
  ] as const;
  for (const [body, code, detail] of refusals) {
    expect(await upload(body)).toMatchObject({ code, detail: expect.stringMatching(detail) });
  }
  server.close();
});

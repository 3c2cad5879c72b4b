import { spawnSync } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as pause } from 'node:timers/promises';
import { expect, test } from '@jest/globals';
import { sha256 } from '../../domain/sha256.js';
import { identify, PASSPORT, withPhotos } from '../signer/support.js';
import {
  call,
  type Client,
  clientFor,
  codeIn,
  bearer,
  field,
  form,
  newOrganization,
  ok,
  person,
  sign,
  until,
} from '../support/client.js';
import { connectParties, issuance, termsFor, unregistered } from '../support/guarantees.js';
import { plainPdf } from '../support/pdfs.js';
import { withPostgres } from '../support/postgres.js';
import { sharedStack } from '../support/shared-stack.js';
import { ROOT } from '../support/stack.js';
import { withTemporal } from '../support/temporal.js';
import { storedFiles, tracesOf } from './traces.js';

const shared = sharedStack();
const since = new Date().toISOString();

const uniquePdf = async () => Buffer.concat([await plainPdf(), Buffer.from(`\n% ${randomUUID()}\n`)]);
const isStored = (bytes: Buffer) => storedFiles(shared.stack).has(sha256(bytes));
const sql = (text: string, ...values: unknown[]) => withPostgres(shared.stack, (client) => client.query(text, values));
const codeOf = async (answer: ReturnType<typeof call>) => answer.then(({ status, body }) => `${status} ${body?.code}`);

const erase = (api: Client, kind: string, recordId: string) => api.request('POST', '/erasures', { kind, recordId });
const hold = (api: Client, on = {}) => ok(api.request('POST', '/holds', { reason: 'Case 12/34', ...on }));
const erasure = (api: Client, id: string, holds: (erasure: any) => unknown) =>
  until('the erasure', async () => {
    const { body } = await api.request('GET', `/erasures/${id}`);
    if (body.problems?.[0]?.code === 'erasure_failed') throw new Error(shared.stack.output());
    return holds(body) ? body : null;
  });
const isGone = ({ erasedAt }: any) => erasedAt;
/** All but Temporal's part, which it does in its own time. */
const swept = async (api: Client, id: string) => {
  await erasure(api, id, isGone);
  await until('the files', async () => !(await sql('SELECT FROM "Discard" WHERE holder = $1', id)).rowCount);
};
const settled = (api: Client, id: string) =>
  withTemporal(shared.stack, ({ workflow }) => workflow.getHandle(`erasure/${id}`).result());
const upkeep = () =>
  withTemporal(shared.stack, ({ workflow }) =>
    workflow.execute('upkeep', { workflowId: `upkeep/${randomUUID()}`, taskQueue: 'countersign' }),
  );

async function cancelled(api: Client, file?: object) {
  const dossier = await api.create({ invitees: [person('Ada Quill')], ...(file && { files: [file] }) });
  await ok(api.request('DELETE', `/dossiers/${dossier.id}`));
  return dossier;
}

/** Runs the program in docs/retention.md. */
function checkChain(id: string, events: object[]) {
  const [, program] = /```js\n(.*?)```/s.exec(readFileSync(join(ROOT, 'docs/retention.md'), 'utf8'))!;
  const args = ['--input-type=module', '-e', program, 'check-chain.mjs', id];
  return spawnSync(process.execPath, args, { input: JSON.stringify(events), encoding: 'utf8' });
}

const people = {
  signer: person('Zephyrine Quillfeather', { phoneNumber: '+31612340987' }),
  beneficiary: unregistered({ name: 'Thessaly Marrowgate' }),
};
const signatory = person('Oriel Vantongeren');
const inBatch = person('Ignatius Pellowmere');
const customer = person('Marisol Thistlewood');
const words = [people.signer, people.beneficiary, signatory, inBatch, customer].flatMap(({ name, email }) => [
  name,
  email,
]);
words.push(people.signer.phoneNumber);
const erased: [Client, string][] = [];

test('an erased dossier leaves a chain that verifies, and answers 410 everywhere else', async () => {
  const { api, stack } = shared;
  const before = storedFiles(stack);
  await ok(api.request('POST', '/webhooks', { url: `${stack.url}/healthz`, events: ['dossier.*'] }));
  const file = await api.upload(await uniquePdf(), { name: `Lease of ${people.signer.name}.pdf` });
  const fields = [
    field('signature', file.id),
    field('text', file.id, { y: 500 }, { label: `Address of ${people.signer.name}` }),
    field('attachment', file.id, { y: 400 }),
  ];
  const invitee = { ...people.signer, authenticationMethods: ['otp_sms'], fields };
  const request = { name: 'Lease', signatureLevel: 'aes', files: [file], invitees: [invitee] };
  const create = () => api.request('POST', '/dossiers', request, { 'Idempotency-Key': 'lease' });
  const { id } = await ok(create());
  // The draft's first fields are then named by no snapshot.
  const dossier = await ok(api.request('PUT', `/dossiers/${id}`, request));
  const [{ inviteUri: link }] = await api.invite(dossier);
  await ok(call('POST', `${link}/otp`, {}));
  const code = codeIn((await api.mail(invitee.phoneNumber))[0]);
  const session = bearer((await ok(call('POST', `${link}/otp/verify`, { code }))).session);
  const fieldId = dossier.invitees[0].fields[2].id;
  const passport = form(await uniquePdf(), { name: `${invitee.name}.pdf` });
  passport.set('fieldId', fieldId);
  const { id: attachment } = await ok(call('POST', `${link}/attachments`, passport, session));
  expect(await codeOf(erase(api, 'dossier', id))).toBe('409 wrong_state');
  const values = { [fieldId]: { attachment }, [dossier.invitees[0].fields[1].id]: invitee.email };
  await ok(call('POST', `${link}/sign`, { consent: true, values }, session));
  const { verificationCode } = await api.reaches(dossier, 'completed');
  const signed = await api.download(dossier);
  await until('the report', async () => (await api.request('GET', `/dossiers/${id}/download`)).status === 200);
  const events = await api.events(dossier);
  const [{ serialNumber }] = (await trust('/issued-certificates?kind=signer')).certificates;
  expect(await tracesOf(stack, words, since)).toEqual(
    expect.arrayContaining([
      'Dossier',
      'Event',
      'Layout',
      'Upload',
      'SignerAttachment',
      'Delivery',
      'IssuedCertificate',
      'Counter',
      'Temporal: dossier',
      'files',
    ]),
  );

  const other = await newOrganization(stack);
  expect(await codeOf(erase(other, 'dossier', id))).toBe('404 not_found');
  expect(await ok(erase(api, 'dossier', id))).toMatchObject({ recordId: id, state: 'waiting', waitingFor: [] });
  await swept(api, id);
  erased.push([api, id]);

  const gone = [
    ...['', '/download', '/invites'].map((path) => api.request('GET', `/dossiers/${id}${path}`)),
    api.request('DELETE', `/dossiers/${id}`),
    api.request('POST', '/holds', { reason: 'Too late', kind: 'dossier', recordId: id }),
    call('GET', `${link}/dossier`),
    create(),
  ];
  expect(new Set(await Promise.all(gone.map(codeOf)))).toEqual(new Set(['410 erased']));
  expect((await call('GET', link)).status).toBe(410);
  const foreign = [`/dossiers/${id}`, `/dossiers/${id}/events`, `/erasures/${id}`];
  for (const path of foreign) expect(await codeOf(other.request('GET', path))).toBe('404 not_found');
  for (const query of [`code=${verificationCode}`, `hash=${sha256(signed)}`])
    expect(await codeOf(call('GET', `${stack.url}/verify/record?${query}`))).toBe('404 not_found');

  // Work of earlier test files may have stored something meanwhile, which their records then need.
  const made = [...storedFiles(stack).keys()].filter((hash) => !before.has(hash));
  const { rows } = await sql('SELECT thing FROM "Need" WHERE thing = ANY($1) AND holder <> $2', made, id);
  expect(made.filter((hash) => !rows.some(({ thing }) => thing === hash))).toEqual([]);

  const left = await api.events(dossier);
  expect(left.slice(0, -1)).toEqual(events.map((event) => ({ ...event, data: {}, erased: true })));
  expect(left.at(-1)).toMatchObject({ type: 'dossier.erased', data: { cause: 'request' } });
  expect(checkChain(id, left)).toMatchObject({ status: 0, stdout: expect.stringContaining(left.at(-1).hash) });
  expect(checkChain(id, left.with(2, { ...left[2], at: since })).status).toBe(1);
  expect(checkChain(id, left.slice(0, -1)).status).toBe(1);
  expect((await sql('SELECT type FROM "Delivery" WHERE "subjectId" = $1', id)).rows).toEqual([
    { type: 'dossier.erased' },
  ]);

  expect(await trust(`/issued-certificates/${serialNumber}`)).toMatchObject({ status: 'erased' });
  const revoked = await trust(`/issued-certificates/${serialNumber}/revoke`, { reason: 'keyCompromise' });
  expect(revoked).toMatchObject({ serialNumber, status: 'revoked' });
});

const trust = (path: string, body?: object) =>
  ok(call(body ? 'POST' : 'GET', `${shared.stack.url}/trust/v1${path}`, body, bearer(shared.api.apiKey)));

test('a guarantee goes, with its signatories, only when each party has let go and none holds it', async () => {
  const parties = await connectParties(shared.stack);
  const { applicant, guarantor } = parties;
  const [builder, bank] = [applicant, guarantor].map(({ apiKey }) => clientFor(shared.stack, apiKey));
  const terms = termsFor(parties, { beneficiary: people.beneficiary });
  const { guaranteeRequestId: id } = await applicant.post('/guarantee-requests', terms);
  const pdf = await uniquePdf();
  await guarantor.post(`/guarantee-requests/${id}/issue`, await issuance({ signatories: [signatory] }, pdf));
  const [link] = /^http\S+\/s\/\w+$/m.exec((await bank.mail(signatory.email))[0].text)!;
  await ok(call('POST', `${link}/sign`, { consent: true }));
  const path = `/guarantees/${id}`;
  await guarantor.reaches(path, 'ISSUED');
  expect(await codeOf(erase(bank, 'guarantee', id))).toBe('409 wrong_state');
  await guarantor.post(`${path}/close`);
  const [dossier] = (await bank.get('/dossiers')).dossiers;
  expect(await codeOf(erase(bank, 'dossier', dossier.id))).toBe('409 wrong_state');
  const heard = await applicant.get(`${path}/events`);

  expect(await ok(erase(bank, 'guarantee', id))).toMatchObject({ state: 'waiting', waitingFor: ['applicant'] });
  expect(await settled(bank, id)).toMatch(/^stopped/);
  // The hold comes after the bank's own request, and before the last party's.
  const { id: holdId } = await hold(bank, { kind: 'dossier', recordId: dossier.id });
  expect(await ok(erase(builder, 'guarantee', id))).toMatchObject({ waitingFor: ['guarantor'] });
  expect(await settled(bank, id)).toMatch(/^stopped/);
  expect((await applicant.get(path)).status).toBe('CLOSED');
  expect((await builder.get('/holds')).holds).toEqual([]);
  expect(await codeOf(builder.request('DELETE', `/holds/${holdId}`))).toBe('404 not_found');
  expect(await tracesOf(shared.stack, [people.beneficiary.email], since)).toEqual(
    expect.arrayContaining(['Guarantee', 'Paper', 'AddressBookEntry', 'Temporal: guarantee']),
  );

  await ok(bank.request('DELETE', `/holds/${holdId}`));
  await swept(bank, id);
  await swept(bank, dossier.id);
  erased.push([bank, id], [bank, dossier.id]);
  expect(isStored(pdf)).toBe(false);
  for (const party of [applicant, guarantor]) expect(await codeOf(party.request('GET', path))).toBe('410 erased');
  expect(await codeOf(parties.beneficiary.request('GET', path))).toBe('404 not_found');
  expect(checkChain(id, await guarantor.get(`${path}/events`)).status).toBe(0);
  const hashes = (events: any[]) => events.map(({ hash }) => hash);
  expect(hashes(await applicant.get(`${path}/events`)).slice(0, -1)).toEqual(hashes(heard));
  const { notifications } = await applicant.get('/notifications/new?type=GUARANTEE');
  expect(notifications.map(({ event }) => event)).toEqual(['guarantee.erased']);
});

test('a consent record, an identification and an archive are erased alike, and an archive keeps its own copy', async () => {
  const api = await newOrganization(shared.stack);
  const post = (path: string, body: object) => ok(api.request('POST', path, body, { 'Idempotency-Key': path }));
  const completed = (path: string) =>
    until(path, () => api.get(path).then((now) => (now.state === 'completed' ? now : null)));
  const consent = await post('/consents', { name: 'Terms', payload: { to: customer.name }, signer: customer });
  await ok(call('POST', `${consent.url}/sign`, { consent: true }));
  await completed(`/consents/${consent.id}`);
  const record = await api.get(`/consents/${consent.id}/download`);
  const signer = await post('/signers', customer);
  const vouched = { method: 'vouched', vouchedBy: 'Victor Vale', ground: 'Known at the branch.' };
  const identification = await post(`/signers/${signer.id}/identifications`, vouched);
  const { id: archiveId } = await post('/archives', { from: since, to: new Date().toISOString() });
  const { parts } = await completed(`/archives/${archiveId}`);
  const part = () => call('GET', parts[0].url, undefined, bearer(api.apiKey));
  const zip = await ok(part());

  const records = [
    ['consent', consent.id, `/consents/${consent.id}`],
    ['identification', identification.id, `/signers/${signer.id}/identifications/${identification.id}`],
    ['archive', archiveId, `/archives/${archiveId}`],
  ];
  for (const [kind, id, path] of records) {
    expect((await ok(part())).equals(zip)).toBe(true);
    await ok(erase(api, kind, id));
    await swept(api, id);
    erased.push([api, id]);
    expect(await codeOf(api.request('GET', path))).toBe('410 erased');
    const events = await api.get(`${path}/events`);
    expect([events.at(-1).type, checkChain(id, events).status]).toEqual([`${kind}.erased`, 0]);
  }
  expect([record, zip].map(isStored)).toEqual([false, false]);
  expect(await codeOf(part())).toBe('410 erased');
  expect(await codeOf(api.request('POST', '/signers', customer, { 'Idempotency-Key': '/signers' }))).toBe('410 erased');
});

test('a file stays for as long as another organization, dossier or template needs it', async () => {
  const [one, two] = [shared.api, await newOrganization(shared.stack)];
  const [pdf, blank] = [await uniquePdf(), await uniquePdf()];
  const upload = await one.upload(pdf);
  const owners = [
    [one, await cancelled(one, upload)],
    [one, await cancelled(one, upload)],
    [two, await cancelled(two, await two.upload(pdf))],
  ];
  for (const [api, { id }] of owners) {
    expect((await api.get(`/dossiers/${id}/download?round=1`)).equals(pdf)).toBe(true);
    await ok(erase(api, 'dossier', id));
    await swept(api, id);
  }
  expect(isStored(pdf)).toBe(false);
  const again = one.request('POST', '/dossiers', { name: 'Lease', files: [upload], invitees: [person('Ada Quill')] });
  expect(await codeOf(again)).toBe('404 not_found');

  const roles = [{ name: 'Tenant' }];
  const template = await ok(
    two.request('POST', '/templates', { name: 'Lease', files: [await two.upload(blank)], roles }),
  );
  const csv = form(Buffer.from(`name,email\n${inBatch.name},${inBatch.email}\n`), { name: 'rows.csv' });
  csv.set('templateId', template.id);
  const batch = await ok(two.request('POST', '/batches', csv));
  const rows = async () => (await two.get(`/batches/${batch.id}/rows`)).rows;
  const id = await until('the row', async () => (await rows())[0].dossierId);
  await ok(two.request('DELETE', `/dossiers/${id}`));
  await ok(erase(two, 'dossier', id));
  await swept(two, id);
  erased.push([two, id]);
  expect(isStored(blank)).toBe(true);
  expect(await rows()).toMatchObject([{ state: 'sent', dossierId: id }]);
});

test('an erasure finds the earlier signatures of a dossier from the release, whose record names only the last', async () => {
  const { api } = shared;
  const { dossier, links } = await api.start({ invitees: [person('Ada Quill'), person('Bo Quill')] });
  for (const link of links) await ok(sign(link));
  await api.when(dossier, 'the report', (now) => now.protectedUntil);
  const { rows } = await sql(
    `DELETE FROM "Need" WHERE holder = $1 AND thing NOT IN (
       SELECT (regexp_matches(text, '[0-9a-f-]{36,64}', 'g'))[1] FROM (
         SELECT snapshot::text AS text FROM "Dossier" WHERE id = $1
         UNION ALL SELECT data::text FROM "Event" WHERE "subjectId" = $1) texts) RETURNING thing`,
    dossier.id,
  );
  const left = () => rows.filter(({ thing }) => storedFiles(shared.stack).has(thing));
  expect(left()).toHaveLength(1);
  await ok(erase(api, 'dossier', dossier.id));
  await swept(api, dossier.id);
  expect(left()).toEqual([]);
});

test('upkeep erases what has outlived its period and what was never used, but nothing on hold', async () => {
  const [api, untouched] = [await newOrganization(shared.stack), await newOrganization(shared.stack)];
  expect(await api.get('/retention')).toEqual({ periodSeconds: null, unusedUploadSeconds: 30 * 86_400 });
  expect((await api.request('PUT', '/retention', { periodSeconds: 0 })).status).toBe(400);
  expect((await api.request('POST', '/holds', { reason: 'Case', kind: 'dossier' })).status).toBe(400);
  const [unused, used] = [await uniquePdf(), await uniquePdf()];
  await api.upload(unused);
  const open = await api.create({ files: [await api.upload(used)], invitees: [person('Ada Quill')] });
  const [old, held, kept] = [await cancelled(api), await cancelled(api), await cancelled(untouched)];
  // Its images would be kept for 30 days more.
  const photographed = await identify(api, withPhotos({ method: 'api', ...PASSPORT }));
  await ok(api.request('DELETE', photographed.path));
  await hold(api, { kind: 'dossier', recordId: held.id });
  expect(await codeOf(erase(api, 'dossier', held.id))).toBe('409 on_hold');
  const all = await hold(api);
  expect(await codeOf(erase(api, 'dossier', old.id))).toBe('409 on_hold');
  await ok(api.request('PUT', '/retention', { periodSeconds: 1, unusedUploadSeconds: 1 }));
  await pause(1000);

  await upkeep();
  // As if upkeep had found it due just before the hold came.
  const { organizationId } = (await sql('SELECT "organizationId" FROM "Dossier" WHERE id = $1', old.id)).rows[0];
  const args = [{ kind: 'dossier', id: old.id, organizationId }];
  const run = withTemporal(shared.stack, ({ workflow }) =>
    workflow.execute('erasure', { workflowId: `erasure/${old.id}`, taskQueue: 'countersign', args }),
  );
  expect(await run).toMatch(/^stopped/);
  expect(isStored(unused)).toBe(true);

  expect(await ok(api.request('DELETE', `/holds/${all.id}`))).toMatchObject({ liftedAt: expect.any(String) });
  expect((await api.get('/holds?lifted=false')).holds).toMatchObject([{ recordId: held.id, reason: 'Case 12/34' }]);
  await upkeep();
  await swept(api, old.id);
  await erasure(api, photographed.identification.id, isGone);
  expect([isStored(unused), isStored(used)]).toEqual([false, true]);
  await Promise.all([open, held].map(({ id }) => api.get(`/dossiers/${id}`)));
  await untouched.get(`/dossiers/${kept.id}`);

  // Interrupted, and run again.
  await withTemporal(shared.stack, ({ workflow }) => workflow.getHandle(`erasure/${old.id}`).terminate()).catch(
    () => {},
  );
  await ok(erase(api, 'dossier', old.id));
  erased.push([api, old.id]);
  const erasures = (await api.events(old)).filter(({ type }) => type === 'dossier.erased');
  expect(erasures).toMatchObject([{ data: { cause: 'period' } }]);
});

test('in the end no name or address is in the database, the file folder or Temporal', async () => {
  expect(erased).toHaveLength(8);
  for (const [api, id] of erased) await erasure(api, id, ({ state }) => state === 'erased');
  expect(await tracesOf(shared.stack, words, since)).toEqual([]);
});

import { afterAll, beforeAll, expect, test } from '@jest/globals';
import { PDFDocument } from 'pdf-lib';
import { type Client, field, form, linkIn, newOrganization, ok, sign, until } from '../support/client.js';
import { plainPdf } from '../support/pdfs.js';
import { withPostgres } from '../support/postgres.js';
import { type Infrastructure, type Launched, startInfrastructure } from '../support/stack.js';
import { withTemporal } from '../support/temporal.js';

let world: Infrastructure;
let worker: Launched;
let api: Client;
let terms: any;

beforeAll(async () => {
  world = await startInfrastructure();
  [worker] = await Promise.all([world.run('worker'), world.run('api')]);
  api = await newOrganization(world);
  const { id } = await api.upload(await plainPdf({ text: 'Sign at {tenant}' }));
  const tenantFields = [
    { type: 'signature', file: id, tag: '{tenant}' },
    field('text', id, {}, { label: 'Rent', maxLength: 6 }),
  ];
  terms = {
    name: 'Lease',
    files: [{ id }],
    metadata: { office: 'Delft' },
    mandatoryMetadata: ['unit'],
    roles: [
      { name: 'Agent', position: 2, person: { name: 'Cy Marsh', email: 'cy@example.com' } },
      { name: 'Tenant', position: 1, fields: tenantFields },
    ],
  };
});
afterAll(() => world.stop());

const save = (changes = {}) => api.request('POST', '/templates', { ...terms, ...changes });
const pathsOf = async (answer: Promise<any>) => (await answer).body.errors.map(({ path }) => path);

function send(templateId: string, rows: string[], parts = {}, { query = '', headers = {} } = {}) {
  const data = form(Buffer.from(['name;email;unit;rent', ...rows].join('\r\n')), { name: 'tenants.csv' });
  for (const [name, value] of Object.entries({ templateId, ...parts })) data.set(name, value);
  return api.request('POST', `/batches${query}`, data, headers);
}
const tenants = (count: number, tag: string) =>
  Array.from({ length: count }, (_, index) => `Ada Quill ${index};${tag}.${index}@example.com;${tag};${index}`);
const when = (batch: any, holds: (now: any) => unknown) =>
  until('the batch', () => api.get(`/batches/${batch.id}`).then((now) => (holds(now) ? now : null)));
const dossiersOf = async (tag: string) => (await api.get(`/dossiers?limit=100&metadata[unit]=${tag}`)).dossiers;

/** Runs `during` in a transaction of its own, whose locks go when it ends. */
const holding = (during: (hold: (sql: string) => Promise<any>) => Promise<void>) =>
  withPostgres(world, async (client) => {
    await client.query('BEGIN');
    await during((sql) => client.query(sql));
  });

test('a template is checked as a dossier would be, with paths into its own request', async () => {
  const [agent, tenant] = terms.roles;
  const lost = { ...tenant, fields: [{ ...tenant.fields[0], tag: '{nowhere}' }] };
  expect(await pathsOf(save({ roles: [agent, lost] }))).toEqual(['roles[1].fields[0].tag']);
  expect(await pathsOf(save({ roles: [agent, { ...tenant, name: 'AGENT' }] }))).toEqual(['roles[1].name']);
  const unreachable = { ...agent, authenticationMethods: ['otp_sms'] };
  expect(await pathsOf(save({ roles: [unreachable, tenant] }))).toEqual(['roles[0].person.phoneNumber']);
});

test('a dossier is made from a template, and outlives it', async () => {
  const [older, template] = [await ok(save()), await ok(save())];
  const first = await api.get('/templates?limit=1');
  const second = await api.get(`/templates?limit=1&cursor=${first.nextCursor}`);
  expect([...first.templates, ...second.templates]).toEqual([template, older]);

  const create = (body: object) => api.request('POST', '/dossiers', { templateId: template.id, ...body });
  const ada = { role: 'tenant', name: 'Ada Quill', email: 'ada@example.com' };
  const metadata = { unit: '4B' };
  expect((await create({ invitees: [{ ...ada, role: 'Lodger' }] })).body.errors).toEqual([
    { path: 'invitees[0].role', message: expect.stringContaining('"Agent", "Tenant"') },
    { path: 'invitees', message: expect.stringContaining('"Tenant"') },
    { path: 'metadata.unit', message: expect.stringContaining('required') },
  ]);
  expect(await pathsOf(create({ metadata, invitees: [{ ...ada, email: 'ada' }] }))).toEqual(['invitees[0].email']);
  const mistaken = [
    { ...ada, value: {}, values: { Rent: '1234567', Rant: '1' } },
    { role: 'Agent', email: 'other@example.com' },
  ];
  expect(await pathsOf(create({ metadata, invitees: mistaken }))).toEqual([
    'invitees[0].value',
    'invitees[0].values.Rent',
    'invitees[0].values.Rant',
    'invitees[1].email',
  ]);

  const own = await api.upload(await plainPdf({ text: 'Another lease, for {tenant}' }));
  const invitees = [{ ...ada, values: { rent: 950 } }];
  const dossier = await ok(create({ name: null, reference: 'L-1', files: [own], metadata, invitees }));
  expect(dossier).toMatchObject({
    name: 'Lease',
    reference: 'L-1',
    templateId: template.id,
    metadata: { office: 'Delft', unit: '4B' },
    invitees: [
      { name: 'Ada Quill', position: 1, fields: [{ file: own.id, tag: '{tenant}' }, { defaultValue: '950' }] },
      { name: 'Cy Marsh', position: 2 },
    ],
  });

  const path = `/templates/${template.id}`;
  const header = 'Tenant name,Tenant email,Tenant phone,Tenant locale,reference,unit,office,Rent';
  expect(String(await api.get(`${path}/csv`))).toBe(`\uFEFF${header}\r\n`);
  expect((await ok(api.request('PUT', path, { ...template, name: 'Let' }))).name).toBe('Let');
  await ok(api.request('DELETE', path));
  expect((await create({ metadata, invitees })).status).toBe(404);
  expect(await api.get(`/dossiers/${dossier.id}`)).toEqual(dossier);
});

test('a dry run of 10,000 rows names the bad ones and makes nothing, and a real run is refused for them', async () => {
  const { id } = await ok(save());
  const rows = tenants(10_000, 'dry').with(9000, 'Bo Reed;bo@;dry;1');
  const fault = { row: 9002, column: 'email', value: 'bo@', message: expect.stringContaining('mail address') };
  expect(await ok(send(id, rows, { dryRun: 'true' }))).toMatchObject({
    file: { encoding: 'utf-8', delimiter: ';' },
    valid: 9999,
    invalid: 1,
    errors: [fault],
  });
  expect((await send(id, rows)).body).toMatchObject({ status: 400, code: 'csv_invalid', errors: [fault] });
  expect((await send(id, tenants(10_001, 'dry'))).body.detail).toContain('at most 10000 rows');
  for (const query of ['?dryRun', '?dryRun=true']) {
    expect(await ok(send(id, tenants(1, 'dry'), {}, { query }))).toMatchObject({ dryRun: true, valid: 1 });
  }
  expect((await api.get('/batches')).batches).toEqual([]);
  expect(await dossiersOf('dry')).toEqual([]);
});

test("a dry run holds a value to the terms of the PDF's own field", async () => {
  const document = await PDFDocument.create();
  const own = document.getForm().createDropdown('rent');
  own.addOptions(['Low', 'High']);
  own.addToPage(document.addPage());
  const { id: file } = await api.upload(await document.save());
  const roles = [{ name: 'Tenant', fields: [{ type: 'dropdown', file, name: 'rent', label: 'Rent' }] }];
  const { id } = await ok(save({ files: [{ id: file }], roles }));
  const rows = ['Ada Quill;ada@example.com;1;high', 'Bo Reed;bo@example.com;2;Free'];
  expect((await ok(send(id, rows, { dryRun: 'true' }))).errors).toEqual([
    { row: 3, column: 'rent', value: 'Free', message: 'Must be one of "Low", "High".' },
  ]);
  const invitees = [{ role: 'Tenant', name: 'Ada Quill', values: { Rent: 'high' } }];
  const dossier = await ok(api.request('POST', '/dossiers', { templateId: id, metadata: { unit: '1' }, invitees }));
  expect(dossier.invitees[0].fields).toMatchObject([{ defaultValue: 'High' }]);
});

test('each row is sent once, though the worker is killed and the template deleted halfway', async () => {
  const { id } = await ok(save());
  const rows = [...tenants(30, 'real'), '=1+1;nobody;real;1'];
  const start = () => ok(send(id, rows, { skipInvalid: 'true' }, { headers: { 'Idempotency-Key': 'march' } }));
  let batch: any;
  // The worker dies when row 16 has been sent and that is not yet noted.
  await holding(async (hold) => {
    await holding(async (holdBack) => {
      await holdBack('LOCK TABLE "Layout"');
      batch = await start();
      await hold(`SELECT 1 FROM "BatchRow" WHERE "batchId" = '${batch.id}' AND number = 16 FOR UPDATE`);
    });
    await ok(api.request('DELETE', `/templates/${id}`));
    expect((await start()).id).toBe(batch.id);
    const waiting = 'SELECT 1 FROM pg_locks WHERE NOT granted AND pg_backend_pid() = ANY(pg_blocking_pids(pid))';
    await until('row 16', async () => (await hold(waiting)).rowCount);
    await worker.kill('SIGKILL');
    // Postgres would otherwise carry out the dead worker's statement once the lock is gone.
    await withPostgres(world, (client) =>
      client.query("SELECT pg_terminate_backend(pid, 10000) FROM pg_stat_activity WHERE wait_event_type = 'Lock'"),
    );
  });
  expect((await api.get(`/batches/${batch.id}`)).progress.sent).toBeGreaterThan(0);
  expect(await dossiersOf('real')).toHaveLength(15);
  expect((await api.get(`/batches/${batch.id}/rows?state=waiting`)).rows[0].row).toBe(16);
  await withTemporal(world, async ({ workflow }) => {
    // These make the history long enough for the workflow to continue as new.
    const wake = () => workflow.getHandle(batch.workflowId).signal('wake');
    for (let round = 0; round < 25; round++) await Promise.all(Array.from({ length: 10 }, wake));
  });
  worker = await world.run('worker');

  const ended = await when(batch, ({ state }) => state === 'completed');
  expect(ended).toMatchObject({ total: 31, progress: { sent: 30, skipped: 1, failed: 0, waiting: 0 }, problems: [] });
  const page = await api.get(`/batches/${batch.id}/rows?limit=30`);
  expect((await api.get(`/batches/${batch.id}/rows?cursor=${page.nextCursor}`)).rows).toMatchObject([
    { row: 32, state: 'skipped', dossierId: null, error: { detail: expect.stringContaining('email') } },
  ]);
  const dossiers = await dossiersOf('real');
  expect(dossiers).toHaveLength(30);
  for (const [index, { dossierId }] of page.rows.entries()) {
    const email = `real.${index}@example.com`;
    const tenant = { email, fields: [{ tag: '{tenant}' }, { defaultValue: String(index) }] };
    expect(dossiers.find((one) => one.id === dossierId)).toMatchObject({ state: 'pending', invitees: [tenant, {}] });
    expect(await api.get(`/dossiers/${dossierId}/invites`)).toMatchObject([{ state: 'open' }, { state: 'held' }]);
  }
  await ok(sign(linkIn((await api.mail('real.29@example.com'))[0]!)));

  const lines = String(await api.get(`/batches/${batch.id}/csv`)).split('\r\n');
  expect(lines[1]).toBe(`2;sent;${page.rows[0].dossierId};;Ada Quill 0;real.0@example.com;real;0`);
  expect(lines[31]).toMatch(/^32;skipped;;".+";'=1\+1;nobody;real;1$/);
  expect((await api.request('DELETE', `/batches/${batch.id}`)).body.code).toBe('wrong_state');

  await withTemporal(world, async ({ workflow }) => {
    const last = await workflow.getHandle(batch.workflowId).fetchHistory();
    const firstRun = last.events![0]!.workflowExecutionStartedEventAttributes!.continuedExecutionRunId!;
    expect(firstRun).not.toBe('');
    const { events } = await workflow.getHandle(batch.workflowId, firstRun).fetchHistory();
    const payloads = JSON.stringify([events, last.events]).matchAll(/"data":"([^"]+)"/g);
    const history = Array.from(payloads, ([, data]) => Buffer.from(data!, 'base64').toString()).join();
    expect(history).toContain('"total":31');
    expect(history).not.toMatch(/Quill|example\.com/);
  });
}, 240_000);

test('a batch shows what holds it up, is recovered from its record, and leaves no draft when cancelled', async () => {
  const { id } = await ok(save());
  const seals = (sql: string) => withPostgres(world, (client) => client.query(sql));
  let batch: any;
  // The seal goes away between the check of the file and the first invite.
  await holding(async (hold) => {
    await hold('LOCK TABLE "Layout"');
    batch = await ok(send(id, tenants(3, 'held'), { channel: 'none' }));
    await seals('ALTER TABLE "SigningKey" RENAME TO "Away"');
  });
  try {
    await until('the draft', async () => (await dossiersOf('held')).length);
    const held = await when(batch, ({ problems }) => problems.length > 0);
    expect(held).toMatchObject({ state: 'running', progress: { waiting: 3 }, problems: [{ code: 'sending_failed' }] });
    await withTemporal(world, ({ workflow }) => workflow.getHandle(batch.workflowId).terminate());
    await world.run('recover');
    const { status } = await withTemporal(world, ({ workflow }) => workflow.getHandle(batch.workflowId).describe());
    expect(status.name).toBe('RUNNING');

    await ok(api.request('DELETE', `/batches/${batch.id}`));
    const ended = await when(batch, ({ state }) => state === 'cancelled');
    expect(ended).toMatchObject({ progress: { cancelled: 3, sent: 0, waiting: 0 }, problems: [] });
  } finally {
    await seals('ALTER TABLE "Away" RENAME TO "SigningKey"');
  }
  const dossiers = await dossiersOf('held');
  expect(dossiers).toMatchObject([{ state: 'cancelled' }]);
  expect((await api.get(`/batches/${batch.id}/rows?state=cancelled`)).rows.map(({ dossierId }) => dossierId)).toEqual([
    dossiers[0].id,
    null,
    null,
  ]);
});

import { randomBytes } from 'node:crypto';
import { join } from 'node:path';
import { beforeAll, expect, jest, test } from '@jest/globals';
import { parse } from 'csv-parse/sync';
import { unzipSync, zipSync } from 'fflate';
import { verifyCommand } from '../../cli/verify/command.js';
import { unfinishedArchives } from '../../commands/archive/recover.js';
import { MANIFEST_REASON } from '../../domain/archive/manifest.js';
import { sha256 } from '../../domain/sha256.js';
import { openRecords } from '../../prisma/records.js';
import { createSigner, signFile } from '../../trust/index.js';
import { receiver } from '../delivery/receiver.js';
import { bearer, call, type Client, clientFor, newOrganization, ok, person, sign, until } from '../support/client.js';
import { connectParties, euros, issuance, type Parties, termsFor } from '../support/guarantees.js';
import { testCredential } from '../support/pki.js';
import { withPostgres } from '../support/postgres.js';
import { sharedStack } from '../support/shared-stack.js';
import { countersign } from '../support/stack.js';
import { historyText, withTemporal } from '../support/temporal.js';
import { testWith } from '../support/tools.js';
import { folder, openssl, put } from '../trust/openssl.js';

const shared = sharedStack();
const ALL_TIME = { from: '2020-01-01T00:00:00Z', to: '2099-01-01T00:00:00Z' };
const TRUST = ['--trust', join(folder, 'root.pem'), '--offline'];
const [NAME, SECRET] = ['=HYPERLINK("x"), Lease', 'Between the applicant and its bank'];

let parties: Parties;
/** The applicant, which also sends dossiers and asks for consent. */
let api: Client;
let ids: Record<string, string>;
let whole: Awaited<ReturnType<typeof collect>>;
let split: typeof whole;
let empty: typeof whole;
let beneficiarys: typeof whole;

const text = (bytes: Uint8Array) => Buffer.from(bytes).toString();
const json = (bytes: Uint8Array) => JSON.parse(text(bytes));
const sql = (query: string, ...values: unknown[]) =>
  withPostgres(shared.stack, (client) => client.query(query, values));
const when = (client: Client, path: string, holds: (body: any) => unknown) =>
  until(path, () => client.get(path).then((body) => (holds(body) ? body : null)));
const ask = (client: Client, body: object = {}) => ok(client.request('POST', '/archives', { ...ALL_TIME, ...body }));

async function collect(client: Client, { id }: { id: string }) {
  const archive = await when(client, `/archives/${id}`, ({ state }) => state === 'completed');
  const zips: Buffer[] = await Promise.all(
    archive.parts.map(({ url }) => ok(call('GET', url, undefined, bearer(client.apiKey)))),
  );
  return { archive, zips, entries: Object.assign({}, ...zips.map((zip) => unzipSync(zip))) };
}

function saved(zip: Uint8Array) {
  put(sha256(zip), zip);
  return join(folder, sha256(zip));
}

async function verify(zips: Uint8Array[], ...flags: string[]) {
  const log = jest.spyOn(console, 'log').mockImplementation(() => {});
  try {
    const code = await verifyCommand([...zips.map(saved), '--json', ...flags]);
    return { code, ...JSON.parse(log.mock.calls[0][0]) };
  } finally {
    log.mockRestore();
  }
}

async function completedDossier(name: string) {
  const { dossier, links } = await api.start({ name, invitees: [person('Ada Quill')] });
  await ok(sign(links[0]));
  await api.reaches(dossier, 'completed');
  return dossier.id;
}

async function draft(client: Client) {
  const { id } = await client.create({ invitees: [person('Bo Quill')] });
  await ok(client.request('DELETE', `/dossiers/${id}`));
  return id;
}

async function erased(kind: string, recordId: string) {
  await ok(api.request('POST', '/erasures', { kind, recordId }));
  await when(api, `/erasures/${recordId}`, ({ erasedAt }) => erasedAt);
  return recordId;
}

async function consent() {
  const { id, url } = await ok(
    api.request('POST', '/consents', { name: 'Terms', payload: { plan: 'gold' }, signer: person('Cy Quill') }),
  );
  await ok(call('POST', `${url}/sign`, { consent: true }));
  await when(api, `/consents/${id}`, ({ state }) => state === 'completed');
  return id;
}

async function guarantee() {
  const { applicant, guarantor, beneficiary } = parties;
  const { guaranteeRequestId: id } = await applicant.post(
    '/guarantee-requests',
    termsFor(parties, { applicantRef: SECRET }),
  );
  const own = ['additionalAttachmentsApplicant', 'Fees.txt', SECRET + randomBytes(20_000).toString('hex')] as const;
  await guarantor.post(`/guarantee-requests/${id}/issue`, await issuance({}, undefined, [...own]));
  await guarantor.reaches(`/guarantees/${id}`, 'ISSUED');
  await beneficiary.post(`/guarantees/${id}/claims`, { amount: euros('10'), text: 'Late' });
  return id;
}

beforeAll(async () => {
  put('root.pem', await ok(call('GET', `${shared.stack.url}/pki/root.pem`)));
  parties = await connectParties(shared.stack);
  api = clientFor(shared.stack, parties.applicant.apiKey);
  const making = {
    lease: completedDossier(NAME),
    consent: consent(),
    guarantee: guarantee(),
    unsent: draft(api),
    erased: draft(api).then((id) => erased('dossier', id)),
    open: api.start({ invitees: [person('Di Quill')] }).then(({ dossier }) => dossier.id),
    foreign: draft(shared.api),
  };
  ids = Object.fromEntries(await Promise.all(Object.entries(making).map(async ([name, id]) => [name, await id])));
  const made = async (client: Client, body?: object) => collect(client, await ask(client, body));
  [whole, split, empty, beneficiarys] = await Promise.all([
    made(api),
    made(api, { partBytes: 65_536 }),
    made(api, { to: '2020-02-01' }),
    made(clientFor(shared.stack, parties.beneficiary.apiKey)),
  ]);
});

test('an archive holds what ended, as its organization may see it, with an index', async () => {
  const { archive, zips, entries } = whole;
  expect(archive).toMatchObject({ records: 5, problems: [], parts: [{ hash: sha256(zips[0]), size: zips[0].length }] });
  expect(archive.to).toBe(archive.createdAt);
  const rows = parse(text(entries['index.csv']), { bom: true, columns: true });
  expect(Object.fromEntries(rows.map(({ id, status }) => [id, status]))).toEqual({
    [ids.lease]: 'included',
    [ids.consent]: 'included',
    [ids.guarantee]: 'included',
    [ids.unsent]: 'no_evidence',
    [ids.erased]: 'erased',
  });
  expect(rows.find(({ id }) => id === ids.lease)).toMatchObject({ name: `'${NAME}`, people: 'Ada Quill' });

  const own = unzipSync(await api.get(`/dossiers/${ids.lease}/download`));
  for (const name of Object.keys(own).filter((path) => path !== 'events.json')) {
    expect(sha256(entries[`dossiers/${ids.lease}/${name}`])).toBe(sha256(own[name]));
  }
  expect(sha256(entries[`consents/${ids.consent}/consent-record.pdf`])).toBe(
    (await api.get(`/consents/${ids.consent}`)).recordHash,
  );

  const at = `guarantees/beneficiary/${ids.guarantee}/`;
  const shown = json(beneficiarys.entries[`${at}guarantee.json`]);
  const [sealed] = shown.guarantee.issuance.files;
  expect(sha256(beneficiarys.entries[at + sealed.url])).toBe(sealed.hash);
  expect(shown.claims).toMatchObject([{ text: 'Late' }]);
  const telling = ({ entries: all }) => Object.keys(all).filter((name) => text(all[name]).includes(SECRET));
  expect(telling(whole)).toContain(`guarantees/applicant/${ids.guarantee}/files/Fees.txt`);
  expect(telling(beneficiarys)).toEqual([]);
  expect(await historyText(shared.stack, archive.workflowId)).not.toMatch(/Quill|Lease/);
});

test('the parts verify, together and alone, with a root and without', async () => {
  const { archive, zips, entries } = split;
  expect(zips.length).toBeGreaterThan(2);
  expect(archive.parts.filter(({ size, records }) => size > 65_536 && records > 1)).toEqual([]);
  expect(Object.keys(entries).toSorted()).toEqual(Object.keys(whole.entries).toSorted());

  const run = countersign(['verify', ...zips.map(saved), ...TRUST]);
  expect([await run.exited, run.output()]).toEqual([0, expect.stringContaining('Seal: intact, trusted')]);
  const all = await verify(zips.toReversed());
  expect(all).toMatchObject({ code: 0, complete: true });
  expect(all.notChecked.join()).not.toContain('Its certificate names');
  expect(await verify([zips[1]])).toMatchObject({ code: 0, complete: false });
  const nothing = await verify(empty.zips, ...TRUST);
  expect(nothing).toMatchObject({ code: 0, complete: true, parts: [{ records: [], signatures: [{ level: 'LTA' }] }] });
  expect(await verify(empty.zips, ...TRUST, '--at', '2001-01-01')).toMatchObject({ code: 1 });
});

testWith('openssl')('OpenSSL accepts the seal of the manifest, and of no other', () => {
  const command = 'cms -verify -cades -binary -inform DER -in seal -content manifest -CAfile root.pem -purpose any';
  put('seal', whole.entries['manifest.json.p7s']);
  put('manifest', whole.entries['manifest.json']);
  expect(json(openssl(command))).toMatchObject({ archiveId: whole.archive.id, part: 1, parts: 1 });
  put('manifest', empty.entries['manifest.json']);
  expect(() => openssl(command)).toThrow(/verif/i);
});

test('whatever was changed, left out, added or swapped is named', async () => {
  const { entries } = whole;
  const [contract, record] = [`dossiers/${ids.lease}/Contract.pdf`, `consents/${ids.consent}/consent-record.pdf`];
  const repacked = (changes: object) =>
    zipSync(Object.fromEntries(Object.entries({ ...entries, ...changes }).filter(([, bytes]) => bytes)), { level: 0 });
  const relisted = text(entries['manifest.json']).replace(sha256(entries[record]), sha256(entries[contract]));
  const [first, second, ...rest] = split.zips;
  const missing = `Part 2 of ${split.zips.length} is missing`;
  const cases: [Uint8Array[], string[]][] = [
    [[repacked({})], []],
    [[repacked({ 'index.csv': Buffer.from('id') })], ['index.csv was changed']],
    [[repacked({ [contract]: null })], [`${contract} is missing`]],
    [[repacked({ 'events.json': Buffer.from('[]') })], ['events.json is extra']],
    [
      [repacked({ [contract]: entries[record], [record]: entries[contract] })],
      [`${record} was changed`, `${contract} was changed`],
    ],
    [
      [repacked({ [record]: entries[contract], 'manifest.json': Buffer.from(relisted) })],
      ['The seal of manifest.json'],
    ],
    [[repacked({ 'manifest.json.p7s': null })], ['manifest.json.p7s is missing']],
    [[repacked({ 'manifest.json.p7s': entries[record] })], ['The seal of manifest.json']],
    [[first, ...rest], [missing]],
    [
      [...whole.zips, first, ...rest],
      [`it is of the archive ${whole.archive.id}`, missing],
    ],
    [[first, second, second, ...rest], ['is part 2 again']],
  ];
  for (const [zips, named] of cases) {
    const { code, problems } = await verify(zips);
    expect(problems.toSorted()).toEqual(named.map((words) => expect.stringContaining(words)));
    expect(code).toBe(Math.min(named.length, 1));
  }
  expect(await verify([first, second.subarray(0, 1000)])).toMatchObject({
    code: 2,
    error: expect.stringContaining(sha256(second.subarray(0, 1000))),
  });
});

test('a dossier is held against its own report, even under a manifest that was sealed anew', async () => {
  const [contract, forged] = [`dossiers/${ids.lease}/Contract.pdf`, Buffer.from('Another contract')];
  const manifest = Buffer.from(
    text(whole.entries['manifest.json']).replace(sha256(whole.entries[contract]), sha256(forged)),
  );
  const signer = createSigner((await testCredential()).credential);
  const problemsWith = async (reason: string) => {
    const { bytes } = await signFile(manifest, { signer, time: new Date(), packaging: 'detached', reason });
    const changes = { [contract]: forged, 'manifest.json': manifest, 'manifest.json.p7s': bytes };
    return (await verify([zipSync({ ...whole.entries, ...changes })])).problems;
  };
  expect(await problemsWith(MANIFEST_REASON)).toEqual([expect.stringContaining(`${contract} was changed`)]);
  expect(await problemsWith('I agree')).toEqual([expect.stringContaining('not made to seal an archive')]);
});

test('an archive is listed, hidden from others, and erased with its parts', async () => {
  const { id } = empty.archive;
  const page = await api.get('/archives?limit=2');
  const listed = [...page.archives, ...(await api.get(`/archives?cursor=${page.nextCursor}`)).archives];
  expect(listed).toHaveLength(3);
  expect(listed).toEqual(expect.arrayContaining([whole.archive, split.archive, empty.archive]));
  for (const path of ['', '/parts/1', '/events'])
    expect((await shared.api.request('GET', `/archives/${id}${path}`)).status).toBe(404);
  expect((await api.request('GET', `/archives/${id}/parts/2`)).status).toBe(404);
  for (const [path, body] of Object.entries({
    to: { to: '2019-01-01' },
    from: { from: '2098-01-01' },
    partBytes: { partBytes: 9 },
  })) {
    expect((await api.request('POST', '/archives', { ...ALL_TIME, ...body })).body).toMatchObject({
      status: 400,
      errors: [{ path }],
    });
  }
  await erased('archive', id);
  expect((await api.request('GET', `/archives/${id}/parts/1`)).status).toBe(410);
  expect((await api.get(`/archives/${id}/events`)).map(({ type }) => type.slice(8))).toEqual([
    'created',
    'partSealed',
    'completed',
    'erased',
  ]);
});

test('an archive says so when an ending in its period was written after the listing', async () => {
  const problems = async () => (await api.get(`/archives/${whole.archive.id}`)).problems;
  await erased('consent', ids.consent);
  const late = await draft(api);
  expect(await problems()).toEqual([]);
  await sql(`UPDATE "Dossier" SET "endedAt" = $2::timestamptz - interval '1 ms' WHERE id = $1`, late, whole.archive.to);
  expect(await problems()).toMatchObject([{ code: 'records_missed', detail: expect.stringContaining('has 6') }]);
});

async function heldUpByTheTsa() {
  const [client, down, hook] = await Promise.all([newOrganization(shared.stack), receiver(() => 503), receiver()]);
  const authorities = `${shared.stack.url}/trust/v1/timestamp-authorities`;
  const tsa = await ok(call('POST', authorities, { name: 'down', url: down.url }, bearer(client.apiKey)));
  await ok(client.request('POST', '/webhooks', { url: hook.url, events: ['archive.completed'] }));
  const { dossier } = await client.start({ invitees: [person('Ed Quill')] });
  await ok(client.request('DELETE', `/dossiers/${dossier.id}`));
  const asked = await Promise.all([ask(client), ask(client, { to: '2020-02-01' })]);
  const held = await Promise.all(
    asked.map(({ id }) => when(client, `/archives/${id}`, ({ problems }) => problems.length)),
  );
  expect(held).toMatchObject([
    { state: 'pending', parts: [], problems: [{ detail: expect.stringContaining(dossier.id) }] },
    { state: 'pending', parts: [], problems: [{ code: 'timestamp_unavailable' }] },
  ]);
  await ok(call('DELETE', `${authorities}/${tsa.id}`, undefined, bearer(client.apiKey)));
  const { entries } = await collect(client, asked[0]);
  expect(Object.keys(entries)).toContain(`dossiers/${dossier.id}/audit-report.pdf`);
  const told = await until('the webhook', async () => hook.requests.find(({ body }) => body.includes(asked[0].id)));
  expect(JSON.parse(told.body)).toMatchObject({ type: 'archive.completed', data: { parts: 1, records: 1 } });
}

async function scheduled() {
  const client = await newOrganization(shared.stack, { timeZone: 'asia/tokyo' });
  const { next } = await ok(client.request('PUT', '/archive-schedule', { frequency: 'daily' }));
  expect(next.to).toMatch(/T15:00:00.000Z$/);
  const [first] = (await when(client, '/archives', ({ archives }) => archives.length)).archives;
  expect(first).toMatchObject({ ...next, scheduled: true });
  expect(await verify((await collect(client, first)).zips)).toMatchObject({ code: 0, archive: next });
}

/** Its record says that the last run was three days ago, and Temporal has no Schedule for it. */
async function afterAnOutage() {
  const [client, id] = [clientFor(shared.stack, parties.guarantor.apiKey), parties.guarantor.id];
  const day = (ago: number) => `${new Date(Date.now() - ago * 86_400_000).toISOString().slice(0, 10)}T00:00:00.000Z`;
  const days = [3, 2, 1, 0].map(day);
  await sql(`INSERT INTO "ArchiveSchedule" VALUES ($1, 'daily', 'UTC', 100000, $2, now())`, id, days[0]);
  const { databaseUrl } = shared.stack;
  await withTemporal(shared.stack, async (temporal) => {
    const records = await openRecords(databaseUrl, randomBytes(32));
    for await (const { type, start } of unfinishedArchives({ records, taskQueue: 'countersign' })) {
      if (start.workflowId !== `archive-schedule/${id}`) continue;
      await temporal.workflow.execute(type, { ...start, workflowIdConflictPolicy: 'USE_EXISTING' });
    }
    await records.close();

    const handle = temporal.schedule.getHandle(`archive-schedule/${id}`);
    await handle.trigger();
    const run = await until('the run', async () => (await handle.describe()).info.recentActions[0]);
    await temporal.workflow.getHandle(run.action.workflow.workflowId).result();
    const { archives } = await client.get('/archives');
    const periods = archives.map(({ from, to }) => [from, to]).toReversed();
    expect(periods.filter(([from]) => from < days[3])).toEqual([0, 1, 2].map((at) => days.slice(at, at + 2)));

    const changed = await ok(client.request('PUT', '/archive-schedule', { frequency: 'monthly' }));
    expect(changed.next.from).toBe(periods.at(-1)[1]);
    await until('the change', async () =>
      (await handle.describe()).info.nextActionTimes.every((time) => time.toISOString().endsWith('-01T04:00:00.000Z')),
    );
    expect(await ok(client.request('DELETE', '/archive-schedule'))).toMatchObject({ frequency: null });
    await until('its end', () =>
      handle.describe().then(
        () => false,
        (error) => error.name === 'ScheduleNotFoundError',
      ),
    );
  });
}

// Side by side, since each is mostly waiting.
test('it waits for a report and for the TSA; a schedule misses no period, and is made again from its record', async () => {
  await Promise.all([heldUpByTheTsa(), scheduled(), afterAnOutage()]);
});

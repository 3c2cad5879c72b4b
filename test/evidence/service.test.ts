import { open, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, test } from '@jest/globals';
import { unzipSync, zipSync } from 'fflate';
import pg from 'pg';
import { chromium } from 'playwright-core';
import { verifyZip } from '../../cli/verify/verify-zip.js';
import { extendChain } from '../../domain/event-chain.js';
import { sha256 } from '../../domain/sha256.js';
import { createSigner, signPdf } from '../../trust/index.js';
import { renderReport } from '../../trust/report/render-report.js';
import { readEmbeddedData } from '../../trust/report/embedded-data.js';
import { accessibilityFaults, buttonNamed, PHONE, sees } from '../support/browser.js';
import { type Answer, call, type Client, field, form, newOrganization, ok, person, sign } from '../support/client.js';
import { judgeWithPyhanko, pdfText } from '../support/judges.js';
import { plainPdf } from '../support/pdfs.js';
import { testCredential } from '../support/pki.js';
import {
  countersign,
  type Infrastructure,
  removeFolder,
  startInfrastructure,
  temporaryFolder,
} from '../support/stack.js';
import { testWith, toolPath } from '../support/tools.js';

const folder = temporaryFolder();
const ROOT_PEM = join(folder, 'root.pem');
const REASON = 'The rent is wrong';
const [ada, bo] = [person('Ada Quill'), person('Bo Quill')];
let world: Infrastructure;
let api: Client;
let rootPem: string;
/** Signed by one, returned by the other, and completed in a second round. */
let lease: any;
let zip: Buffer;
/** Asked for at the start, so that its seconds pass beside the other tests. */
let heldUp: Promise<Answer>;
let entries: Record<string, Uint8Array>;

const download = (dossier: any, query = '') => api.request('GET', `/dossiers/${dossier.id}/download${query}`);
const hasSigned = (dossier: any) => api.when(dossier, 'the signature', (now) => now.invitees[0].progress === 'done');

async function saved(bytes: Uint8Array) {
  const path = join(folder, sha256(bytes));
  await writeFile(path, bytes);
  return path;
}

async function command(bytes: Uint8Array, ...flags: string[]) {
  const run = countersign(['verify', await saved(bytes), ...flags]);
  return { code: await run.exited, output: run.output() };
}

async function verdictOn(bytes: Uint8Array) {
  const file = await open(await saved(bytes));
  return verifyZip(file, bytes.length, {}).finally(() => file.close());
}

/** The ZIP with these entries replaced, added, or with null left out. */
const repacked = (changes: Record<string, Uint8Array | null>) =>
  zipSync(Object.fromEntries(Object.entries({ ...entries, ...changes }).filter(([, bytes]) => bytes)) as any);

/** Puts a cancelled dossier's record back to before its report, which its finished workflow will not make again. */
async function withoutReport() {
  const { dossier } = await api.start({ invitees: [bo] });
  await ok(api.request('DELETE', `/dossiers/${dossier.id}`));
  await ok(download(dossier, '?type=auditReport'));
  const database = new pg.Client(world.databaseUrl);
  await database.connect();
  const due = { report: null, reportDue: { setback: null } };
  await database.query('UPDATE "Dossier" SET snapshot = snapshot::jsonb || $1::jsonb WHERE id = $2', [due, dossier.id]);
  await database.end();
  return dossier;
}

beforeAll(async () => {
  world = await startInfrastructure({ timeSkipping: true });
  await world.run('serve');
  api = await newOrganization(world, { timeZone: 'America/Chicago' });
  rootPem = String(await ok(call('GET', `${world.url}/pki/root.pem`)));
  await writeFile(ROOT_PEM, rootPem);
  heldUp = download(await withoutReport());

  const attachments = [await api.upload(await plainPdf({ text: 'House rules' }), { name: 'Rules.pdf' })];
  const { dossier, links } = await api.start({ invitees: [ada, bo], attachments, consents: [{ text: 'I am of age' }] });
  const consents = { [dossier.consents[0].id]: true };
  const signs = (link: string) => ok(call('POST', `${link}/sign`, { consent: true, consents }));
  await signs(links[0]);
  await hasSigned(dossier);
  await ok(call('POST', `${links[1]}/return`, { reason: REASON }));
  const files = [await api.upload(await plainPdf({ text: 'Corrected' }))];
  await ok(api.request('POST', `/dossiers/${dossier.id}/resubmit`, { files }));
  for (const { inviteUri } of await api.get(`/dossiers/${dossier.id}/invites`)) await signs(inviteUri);
  lease = await api.reaches(dossier, 'completed');
  zip = await ok(download(lease));
  entries = unzipSync(zip);
});
afterAll(async () => {
  await Promise.allSettled([heldUp]);
  await world?.stop();
  removeFolder(folder);
});

testWith('pyhanko', 'pdftotext')('the ZIP holds every round, and a report that pyHanko accepts', async () => {
  expect(Object.keys(entries)).toEqual([
    'Contract.pdf',
    'attachments/Rules.pdf',
    'round-1/Contract (not completed).pdf',
    'round-1/attachments/Rules.pdf',
    expect.stringMatching(/^certificates\/[0-9a-f]{16}\.pem$/),
    'audit-report.pdf',
    'events.json',
  ]);
  const report = await ok(download(lease, '?type=auditReport'));
  expect(sha256(entries['audit-report.pdf'])).toBe(sha256(report));
  expect(sha256(entries['Contract.pdf'])).toBe(sha256(await api.download(lease)));
  expect(await judgeWithPyhanko(report, { rootPem })).toMatchObject([
    { intact: true, coversRevision: true, trusted: true, signerName: 'Example Lettings' },
  ]);

  const events = await api.events(lease);
  const hashes = events
    .filter(({ type }) => type === 'invitee.signed')
    .flatMap(({ data }) => [data.files[0].hashBefore, data.files[0].hashAfter, data.certificate.fingerprint]);
  const text = await pdfText(report);
  const told = [
    ada.email,
    bo.name,
    REASON,
    'Ticked: "I am of age"',
    '127.0.0.1',
    lease.verificationCode,
    'Round 1 of 2',
  ];
  for (const fact of [...told, ...hashes, events.at(-1).hash]) expect(text).toContain(fact);
});

test('the command exits 0, 1 or 2, and says what it did not check', async () => {
  const [trusted, untrusting, pdf, changed, unreadable] = await Promise.all([
    command(zip, '--json', '--trust', ROOT_PEM),
    command(zip),
    command(entries['Contract.pdf'], '--json', '--trust', ROOT_PEM),
    command(repacked({ 'Contract.pdf': Buffer.from('x'), '\x1b[2Kvalid': Buffer.from('x') })),
    command(Buffer.from('Dear Ada')),
  ]);
  expect([trusted, untrusting, pdf, changed, unreadable].map(({ code }) => code)).toEqual([0, 0, 0, 1, 2]);
  expect(JSON.parse(trusted.output)).toMatchObject({ dossier: { id: lease.id }, signatures: [{ trusted: true }] });
  expect(untrusting.output).toMatch(/Not checked:[^]*--trust[^]*revoked/);
  expect(JSON.parse(pdf.output).signatures.map(({ signerName }) => signerName)).toEqual([ada.name, bo.name]);
  expect(changed.output).toMatch(/NOT VALID[^]*Contract.pdf was changed/);
  expect(changed.output).not.toContain('\x1b');
  expect(unreadable.output).toMatch(/neither a ZIP nor a PDF/);
});

test('each entry that is changed, missing or extra is named', async () => {
  expect((await verdictOn(repacked({}))).valid).toBe(true);
  for (const [name, bytes] of Object.entries(entries)) {
    const flipped = bytes.with(bytes.length >> 1, bytes[bytes.length >> 1] ^ 0x55);
    for (const change of [flipped, null]) {
      const { valid, problems } = await verdictOn(repacked({ [name]: change }));
      expect([valid, problems[0]]).toEqual([false, expect.stringContaining(name)]);
    }
  }
  expect((await verdictOn(repacked({ 'Annex.pdf': await plainPdf() }))).problems).toEqual([
    expect.stringMatching(/^Annex.pdf is extra/),
  ]);
});

test('a chain that was edited, cut or rewritten fails, and later events are said to be so', async () => {
  const json = Buffer.from(entries['events.json']).toString();
  const events = JSON.parse(json);
  const problemWith = async (forged: unknown) => {
    const text = typeof forged === 'string' ? forged : JSON.stringify(forged);
    return (await verdictOn(repacked({ 'events.json': Buffer.from(text) }))).problems.join();
  };
  const edited = JSON.parse(json.replaceAll(REASON, 'All is well'));
  expect(await problemWith(edited)).toMatch(/breaks at event/);
  expect(await problemWith(events.toSpliced(3, 1))).toMatch(/breaks at event 4/);
  expect(await problemWith(events.slice(0, -1))).toMatch(/only \d+ are there/);
  expect(await problemWith(extendChain(lease.id, null, edited))).toMatch(/rewritten/);
  expect(await problemWith(json.replace('"reason":', '"reason": "All is well", "reason":'))).toMatch(/not a list/);

  const [invite] = await api.get(`/dossiers/${lease.id}/invites`);
  await ok(api.request('DELETE', `/dossiers/${lease.id}/invites/${invite.id}`));
  expect(await verdictOn(await ok(download(lease)))).toMatchObject({
    valid: true,
    events: { sealed: events.length, later: 1 },
  });
});

test('a report of your own making fails, under your own key or signed as an upload', async () => {
  const data = { name: 'sealed.json', json: readEmbeddedData(entries['audit-report.pdf'], 'sealed.json')! };
  const forged = renderReport({ issuer: 'Example', title: 'Audit report', subject: '', footer: '', blocks: [], data });
  const signer = createSigner((await testCredential({ algorithm: 'p256' })).credential);
  const resealed = await signPdf(forged, { signer, time: new Date(), reason: 'Seals this audit report' });
  expect(await command(repacked({ 'audit-report.pdf': resealed.bytes }), '--trust', ROOT_PEM)).toMatchObject({
    code: 1,
    output: expect.stringMatching(/does not lead to a trusted one/),
  });

  const { dossier, links } = await api.start({ files: [await api.upload(forged)], invitees: [ada] });
  await ok(sign(links[0]));
  await api.reaches(dossier, 'completed');
  const { problems } = await verdictOn(repacked({ 'audit-report.pdf': await api.download(dossier) }));
  expect(problems).toEqual([expect.stringMatching(/not a sealed audit report/)]);
});

test('a ZIP that lies about its sizes, its names or its layout is not followed', async () => {
  const listed = (name: string, change: (listing: Buffer) => unknown) => {
    const copy = Buffer.from(zip);
    change(copy.subarray(copy.lastIndexOf(name) - 46));
    return verdictOn(copy);
  };
  await expect(listed('events.json', (at) => at.writeUInt32LE(2 ** 28, 24))).rejects.toThrow(/more than 128 MB/);
  await expect(listed('round-1/attachments/Rules.pdf', (at) => at.writeUInt32LE(4e9, 24))).rejects.toThrow(/far more/);
  await expect(listed('audit-report.pdf', (at) => at.writeUInt32LE(1e6, 20))).rejects.toThrow(/overlap/);
  await expect(listed('audit-report.pdf', (at) => at.writeUInt32LE(1, 20))).rejects.toThrow(/does not list/);
  await expect(listed('events.json', (at) => at.write('E', 46))).rejects.toThrow(/disagrees/);
  await expect(verdictOn(zip.subarray(0, -30))).rejects.toThrow(/end is missing/);
  expect((await listed('events.json', (at) => at.writeUInt32LE(10, 24))).files).toEqual([
    { name: 'events.json', status: 'changed' },
  ]);
});

test('a declined dossier has its evidence, and its half-signed file passes for nothing', async () => {
  const { dossier, links } = await api.start({ invitees: [ada, bo] });
  await ok(sign(links[0]));
  await hasSigned(dossier);
  expect((await download(dossier)).body).toMatchObject({ status: 409, code: 'wrong_state' });
  await ok(call('POST', `${links[1]}/decline`, { reason: REASON }));

  const evidence = await ok(download(dossier));
  expect(await verdictOn(evidence)).toMatchObject({ valid: true, dossier: { state: 'declined' } });
  const { 'round-1/Contract (not completed).pdf': half, 'audit-report.pdf': report } = unzipSync(evidence);
  expect((await download(dossier, '?type=file')).status).toBe(409);
  expect((await download(dossier, '?round=1')).headers.get('Content-Disposition')).toContain('(not completed).pdf');
  expect((await call('POST', `${world.url}/verify/record`, form(half))).status).toBe(404);
  expect(await ok(call('POST', `${world.url}/verify/record`, form(report)))).toMatchObject({
    match: 'auditReport',
    state: 'declined',
    signers: [],
    files: [],
  });

  const draft = await api.create({ invitees: [ada] });
  await ok(api.request('DELETE', `/dossiers/${draft.id}`));
  expect((await download(draft, '?type=auditReport')).body.detail).toMatch(/never sent/);
});

test('an owner whose copy is too large to mail gets the ZIP by a link', async () => {
  const owner = person('Olive Owner');
  const large = Buffer.concat([await plainPdf(), Buffer.alloc(8 * 2 ** 20, '\n')]);
  const notifications = { approved: false };
  const { links } = await api.start({
    files: [await api.upload(large)],
    invitees: [bo],
    owners: [owner],
    notifications,
  });
  await ok(sign(links[0]));
  const [link] = /http\S+\/c\/\w+/.exec((await api.mail(owner.email))[0].text)!;
  expect((await verdictOn(await ok(call('GET', link)))).valid).toBe(true);
  expect((await call('GET', links[0].replace('/s/', '/c/'))).status).toBe(404);
});

testWith('pdftotext')("an advanced signer's code, certificate and attachment are in the evidence", async () => {
  const cy = person('Cy / Quill', { authenticationMethods: ['otp_email'], fields: [{ type: 'attachment' }] });
  const { dossier, links } = await api.start({ invitees: [cy], signatureLevel: 'aes' });
  await ok(call('POST', `${links[0]}/otp`, {}));
  const [code] = /\b\d{6}\b/.exec((await api.mail(cy.email))[0].text)!;
  const headers = { Authorization: `Bearer ${(await ok(call('POST', `${links[0]}/otp/verify`, { code }))).session}` };
  const [passport, fieldId] = [await plainPdf({ text: 'Passport' }), dossier.invitees[0].fields[0].id];
  const upload = form(passport, { name: 'Passport.pdf' });
  upload.set('fieldId', fieldId);
  const { id } = await ok(call('POST', `${links[0]}/attachments`, upload, headers));
  await ok(call('POST', `${links[0]}/sign`, { consent: true, values: { [fieldId]: { attachment: id } } }, headers));
  await api.reaches(dossier, 'completed');

  const evidence = await ok(download(dossier));
  const [all, path] = [unzipSync(evidence), 'signer-attachments/1 Cy _ Quill/Passport.pdf'];
  expect(sha256(all[path])).toBe(sha256(passport));
  expect((await verdictOn(evidence)).valid).toBe(true);
  expect((await verdictOn(zipSync({ ...all, [path]: await plainPdf() }))).problems).toEqual([
    expect.stringContaining(`${path} was changed`),
  ]);
  const text = await pdfText(all['audit-report.pdf']);
  for (const fact of [sha256(passport), '(AES)', 'CN=Cy / Quill', 'Code confirmed']) expect(text).toContain(fact);
});

test('a report that does not come is waited for, and then answered with 503', async () => {
  expect((await heldUp).body).toMatchObject({ status: 503, code: 'unavailable' });
  expect((await heldUp).headers.get('Retry-After')).toBe('5');
});

test('a code shows the outcome and no more', async () => {
  const record = (query: string) => call('GET', `${world.url}/verify/record?${query}`);
  expect((await record(`code=${lease.verificationCode.toLowerCase()}`)).body).toEqual({
    match: 'code',
    organization: 'Example Lettings',
    name: 'Lease',
    state: 'completed',
    closedAt: JSON.parse(Buffer.from(entries['events.json']).toString()).at(-1).at,
    timeZone: 'America/Chicago',
    signers: lease.invitees.map(({ name, stateChanged }) => ({ name, signedAt: stateChanged })),
    files: [{ name: 'Contract', hash: sha256(entries['Contract.pdf']) }],
    auditReportHash: sha256(entries['audit-report.pdf']),
  });
  const queries = ['code=0000-0000-0000-0000', 'code=%00', `hash=${sha256(await plainPdf())}`, 'hash=x', ''];
  expect((await Promise.all(queries.map(record))).map(({ status }) => status)).toEqual([404, 404, 404, 400, 400]);
});

testWith('chromium')('the page takes a code or a file, with a script and without', async () => {
  const browser = await chromium.launch({ executablePath: toolPath('chromium') });
  try {
    for (const javaScriptEnabled of [true, false]) {
      const page = await browser.newPage({ ...PHONE, javaScriptEnabled });
      const posts: string[] = [];
      page.on('request', (request) => request.method() === 'POST' && posts.push(request.url()));
      const shows = async (title: string) => {
        await sees(page, title);
        await page.waitForLoadState();
        if (javaScriptEnabled) expect(await accessibilityFaults(page)).toEqual([]);
      };
      const enter = async (code: string) => {
        await page.getByLabel('Verification code').fill(code);
        await buttonNamed(page, 'Check the code').click();
      };
      const choose = async (bytes: Uint8Array) => {
        await page.getByLabel('Signed PDF').setInputFiles(await saved(bytes));
        await buttonNamed(page, 'Check the file').click();
      };
      await page.goto(`${world.url}/verify`);
      await shows('Verify a document');
      await enter('not a code');
      await shows('This code is not known');
      await enter(lease.verificationCode.replaceAll('-', ' '));
      await shows('This code is on record');
      expect(await page.locator('main').innerText()).toMatch(/Example Lettings[^]*Ada Quill[^]*America\/Chicago/);
      expect(await page.content()).not.toMatch(new RegExp(`@example|127\\.0\\.0\\.1|${REASON}|${lease.id}`));
      await choose(entries['Contract.pdf']);
      await shows('This is the signed document, unchanged');
      await choose(entries['Contract.pdf'].subarray(1));
      await shows('This file is not known');
      expect(posts).toHaveLength(javaScriptEnabled ? 0 : 2);
    }
  } finally {
    await browser.close();
  }
});

// Last, since it moves the clock.
testWith('pdftotext')('opened one day and signed the next at 23:30 in Chicago, everything tells one time', async () => {
  const file = await api.upload();
  const fields = [field('signature', file.id, { width: 260 }), field('signatureDate', file.id, { y: 700 })];
  const { dossier, links } = await api.start({ files: [file], invitees: [{ ...ada, fields }] });
  const lapsing = await api.start({ invitees: [bo], expiresIn: 3600 });
  await ok(call('GET', `${links[0]}/files/${file.id}`));
  const local = (at: string | number) => new Date(at).toLocaleString('sv-SE', { timeZone: 'America/Chicago' });
  const opened = (await api.events(dossier)).find(({ type }) => type === 'invitee.viewed').at;
  let night = Math.ceil(Date.parse(opened) / 1_800_000) * 1_800_000;
  while (local(night).slice(0, 10) === local(opened).slice(0, 10) || !local(night).endsWith('23:30:00'))
    night += 1_800_000;
  await world.testEnvironment!.sleep(night - (await world.testEnvironment!.currentTimeMs()));
  await ok(sign(links[0]));
  const { invitees, verificationCode } = await api.reaches(dossier, 'completed');

  const signedAt = invitees[0].stateChanged;
  expect(local(signedAt).slice(0, 15)).toBe(local(night).slice(0, 15));
  expect(signedAt.slice(0, 10)).not.toBe(local(signedAt).slice(0, 10));
  const contract = await api.download(dossier);
  const [signed, report] = [await pdfText(contract), await pdfText(await ok(download(dossier, '?type=auditReport')))];
  expect(signed).toContain(`${local(signedAt)} America/Chicago`);
  expect(signed).toContain(
    new Date(night).toLocaleDateString('en-US', { dateStyle: 'medium', timeZone: 'America/Chicago' }),
  );
  expect(report).toMatch(new RegExp(`Signed\\n.*${local(signedAt)} America/Chicago`));
  expect(report).toContain(`Opened ${local(opened)} America/Chicago`);
  expect(report.match(/\d\d:\d\d:\d\d(?! America\/Chicago| UTC)/g)).toBeNull();
  expect(JSON.parse((await command(contract, '--json')).output).signatures[0].signedAt).toBe(
    `${signedAt.slice(0, 19)}.000Z`,
  );
  const page = String(await ok(call('GET', `${world.url}/verify?code=${verificationCode}`)));
  expect(page).toContain(`${local(signedAt).slice(11, 16)} (America/Chicago)`);

  await api.reaches(lapsing.dossier, 'expired');
  expect(await verdictOn(await ok(download(lapsing.dossier)))).toMatchObject({
    valid: true,
    dossier: { state: 'expired' },
  });
});

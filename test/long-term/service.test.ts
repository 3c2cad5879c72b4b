// Dossiers and guarantees at B-LTA and in OpenTimestamps, through outages and a renewal, on a clock that skips.
import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { fileURLToPath } from 'node:url';
import { afterAll, beforeAll, expect } from '@jest/globals';
import { strToU8, unzipSync, zipSync } from 'fflate';
import { sha256 } from '../../domain/sha256.js';
import { extractContent, validate } from '../../trust/index.js';
import { readCertificates } from '../../trust/x509/read-certificates.js';
import { HEIGHT, startCalendar } from '../proof/calendar.js';
import { testAuthority } from '../support/authority.js';
import {
  bearer,
  call,
  type Client,
  clientFor,
  codeIn,
  field,
  form,
  ok,
  person,
  sign,
  until,
} from '../support/client.js';
import { connectParties, issueGuarantee, type Parties } from '../support/guarantees.js';
import { judgeWithPyhanko, runTool } from '../support/judges.js';
import {
  countersign,
  type Infrastructure,
  removeFolder,
  startInfrastructure,
  temporaryFolder,
} from '../support/stack.js';
import { testWith } from '../support/tools.js';

const HOUR = 3_600_000;
const HOLDS = { intact: true, trusted: true, changesAllowed: true, longTerm: 'holds' };
const ORDER = Buffer.from('<?xml version="1.0" encoding="UTF-8"?>\r\n<Order><Total>900</Total></Order>\r\n');
const DRAWING = Buffer.from([0, 1, 2, 3, 250, 251, 252, 253]);

let world: Infrastructure;
let parties: Parties;
let api: Client;
let rootPem: string;
const calendars = [await startCalendar(), await startCalendar()];
const folder = temporaryFolder();

beforeAll(async () => {
  world = await startInfrastructure({ timeSkipping: true });
  const COUNTERSIGN_OTS_CALENDARS = calendars.map(({ url }) => url).join();
  await world.run('serve', { COUNTERSIGN_OUTBOUND_ALLOW: '127.0.0.1', COUNTERSIGN_OTS_CALENDARS });
  parties = await connectParties(world);
  api = clientFor(world, parties.guarantor.apiKey);
  rootPem = String(await ok(call('GET', `${world.url}/pki/root.pem`)));
});
afterAll(async () => {
  await world?.stop();
  for (const calendar of calendars) calendar.stop();
  removeFolder(folder);
});

const expectLongTerm = async (bytes, count) =>
  expect(await judgeWithPyhanko(bytes, { rootPem, longTermDays: 3650 })).toMatchObject(Array(count).fill(HOLDS));

const guaranteeFile = async (path) => {
  const { issuance } = await parties.guarantor.get(path);
  return ok(call('GET', issuance.files[0].url, undefined, bearer(api.apiKey)));
};

async function verifyZip(entries) {
  const [zip, root] = [join(folder, 'evidence.zip'), join(folder, 'root.pem')];
  writeFileSync(zip, zipSync(entries));
  writeFileSync(root, rootPem + shortLived.rootPem);
  const run = countersign(['verify', zip, '--json', '--trust', root, '--offline']);
  await run.exited;
  return JSON.parse(run.output());
}

const shortLived = await testAuthority({ name: 'Example Brief', tsaTerm: { hours: 48 } });

testWith('pyhanko')('an OpenTimestamps proof waits for a calendar, and is upgraded on a timer', async () => {
  const proofs = `${world.url}/trust/v1/open-timestamps`;
  const get = (url) => ok(call('GET', url, undefined, bearer(api.apiKey)));
  const judge = async ({ url }) => {
    const script = fileURLToPath(new URL('../proof/judge.py', import.meta.url));
    return JSON.parse(String((await runTool('pyhanko', [script, await get(url)])).stdout));
  };
  for (const calendar of calendars) calendar.isUp = false;
  const { id } = await ok(call('POST', proofs, form(DRAWING), bearer(api.apiKey)));
  const when = (what, holds) => until(what, () => get(`${proofs}/${id}`).then((now) => holds(now) && now));
  const held = await when('the problem', ({ problems }) => problems.length > 0);
  expect(held).toMatchObject({ state: 'submitting', url: null, problems: [{ code: 'calendar_unavailable' }] });
  expect((await call('GET', `${proofs}/${id}`, undefined, bearer(parties.applicant.apiKey))).status).toBe(404);

  for (const calendar of calendars) calendar.isUp = true;
  const taken = await when('the calendars', ({ state }) => state === 'pending');
  const hash = sha256(DRAWING);
  expect(await judge(taken)).toMatchObject({ hash, blocks: [], isCanonical: true });
  expect(calendars.some(({ roots }) => roots.has(hash))).toBe(false);

  const { dossier, links } = await api.start({ invitees: [person('Ada Quill')] });
  await ok(sign(links[0]));
  const own = await until('its proofs', async () => {
    const found = (await get(`${proofs}?subjectId=${dossier.id}`)).proofs;
    return found.filter(({ url }) => url).length === 2 && found;
  });
  const files = [await api.download(dossier), await api.get(`/dossiers/${dossier.id}/download?type=auditReport`)];
  expect(new Set(own.map((proof) => proof.hash))).toEqual(new Set(files.map((bytes) => sha256(bytes))));
  const page = await get(`${proofs}?subjectId=${dossier.id}&limit=1`);
  const next = await get(`${proofs}?subjectId=${dossier.id}&limit=1&cursor=${page.nextCursor}`);
  expect([...page.proofs, ...next.proofs, next.nextCursor]).toMatchObject([{ id: own[0].id }, { id: own[1].id }, null]);
  expect((await judge(own[0])).pending).toEqual(calendars.map(({ url }) => url).toSorted());

  for (const calendar of calendars) calendar.hasMined = true;
  await world.testEnvironment!.sleep(HOUR);
  const confirmed = await when('the block', ({ state }) => state === 'confirmed');
  expect(await judge(confirmed)).toMatchObject({ hash, blocks: confirmed.blocks, isCanonical: true });
  expect(confirmed.blocks[0].height).toBe(HEIGHT);
  expect(calendars.flatMap(({ roots }) => [...roots.values()])).toContain(confirmed.blocks[0].merkleRoot);
});

testWith('pyhanko')('a ses and an aes dossier, their report and a guarantee hold for ten years', async () => {
  for (const signatureLevel of ['ses', 'aes']) {
    const upload = await api.upload();
    const authenticationMethods = signatureLevel === 'aes' ? ['otp_email'] : [];
    const invitees = [
      person('Ada Quill', { position: 1, authenticationMethods, fields: [field('signature', upload.id)] }),
      person('Bo Inkwell', { position: 2, authenticationMethods }),
      person('Cy Reader', { position: 3, readOnly: true }),
    ];
    const { dossier, links } = await api.start({ files: [upload], invitees, signatureLevel });
    for (const [index, link] of links.entries()) {
      let headers = {};
      if (signatureLevel === 'aes' && index < 2) {
        await ok(call('POST', `${link}/otp`, {}));
        const code = codeIn((await api.mail(invitees[index].email))[0]);
        headers = bearer((await ok(call('POST', `${link}/otp/verify`, { code }))).session);
      }
      await ok(call('POST', `${link}/sign`, { consent: true, values: {} }, headers));
    }
    await api.reaches(dossier, 'completed');
    const signed = await api.download(dossier);
    await expectLongTerm(signed, 2);
    expect(await judgeWithPyhanko(signed, { rootPem, longTermDays: 30 })).toMatchObject([HOLDS, HOLDS]);
    const at = new Date(Date.now() + 3650 * 24 * HOUR);
    const verdict = await validate(signed, { trustAnchors: readCertificates(Buffer.from(rootPem)), at });
    expect(verdict).toMatchObject({ problems: [], signatures: [{ level: 'LTA' }, { level: 'LTA' }] });
    expect(verdict.documentTimestamps).toHaveLength(1);
    await expectLongTerm(await api.get(`/dossiers/${dossier.id}/download?type=auditReport`), 1);
  }
  await expectLongTerm(await guaranteeFile((await issueGuarantee(parties)).path), 1);
});

testWith('openssl', 'xmlsec1')(
  'a TSA is away at the last signature, and its timestamps are later renewed',
  async () => {
    let isUp = true;
    const server = createServer((request, response) => {
      if (isUp) void buffer(request).then(async (query) => response.end(await shortLived.exchange(query)));
      else response.writeHead(503).end();
    });
    await once(server.listen(0, '127.0.0.1'), 'listening');
    server.unref();
    const tsas = `${world.url}/trust/v1/timestamp-authorities`;
    const tsa = { name: 'brief', url: `http://127.0.0.1:${server.address().port}/` };
    const { id: tsaId } = await ok(call('POST', tsas, tsa, bearer(api.apiKey)));

    const files = [
      await api.upload(),
      await api.upload(ORDER, { name: 'Order.xml' }),
      await api.upload(DRAWING, { name: 'Plan.dwg' }),
    ];
    expect(files.map(({ format }) => format)).toEqual(['pades', 'xades', 'cades']);
    const placed = { files, invitees: [person('Ada Quill', { fields: [field('signature', files[1].id)] })] };
    expect((await api.request('POST', '/dossiers', { name: 'Order', ...placed })).body.detail).toMatch(/no PDF/);
    const hostile = form(Buffer.from('<!DOCTYPE a [<!ENTITY b "c">]><a>&b;</a>'), { name: 'Order.xml' });
    expect((await api.request('POST', '/upload', hostile)).body).toMatchObject({ status: 422, code: 'xml_invalid' });

    const { dossier, links } = await api.start({ files, invitees: [person('Ada Quill'), person('Bo Inkwell')] });
    await ok(sign(links[0]));
    await api.when(dossier, 'the first signature', (now) => now.invitees[0].progress === 'done');
    expect(await ok(call('GET', `${links[1]}/files/${files[2].id}`))).toEqual(DRAWING);
    isUp = false;
    await ok(sign(links[1]));
    const held = await api.when(dossier, 'the problem', (now) => now.problems.length > 0);
    expect(held).toMatchObject({ state: 'pending', problems: [{ code: 'timestamp_unavailable' }] });
    expect(held.problems[0].detail).toMatch(/"brief".*503/);
    const terms = { name: 'Terms', payload: { fee: '10' }, signer: person('Ada Quill') };
    const consent = await ok(api.request('POST', '/consents', terms));
    const consentWhen = (what, holds) =>
      until(what, () => api.get(`/consents/${consent.id}`).then((now) => holds(now) && now));
    expect((await ok(sign(consent.url))).state).toBe('given');
    await consentWhen('the problem', (now) => now.problems[0]?.code === 'timestamp_unavailable');
    isUp = true;
    const sealed = await consentWhen('the seal', (now) => now.state === 'completed');
    const proofs = `${world.url}/trust/v1/open-timestamps?subjectId=${consent.id}`;
    const proof = await until('its proof', async () =>
      (await ok(call('GET', proofs, undefined, bearer(api.apiKey)))).proofs.find(({ url }) => url),
    );
    expect(proof.hash).toBe(sealed.recordHash);
    const completed = await api.when(dossier, 'the report', (now) => now.protectedUntil);
    expect(completed).toMatchObject({ state: 'completed', problems: [] });
    const { path } = await issueGuarantee(parties);
    const downloads = () =>
      Promise.all([
        ...files.map(({ id }) => api.download(dossier, `&file=${id}`)),
        guaranteeFile(path),
        api.get(`/consents/${consent.id}/download`),
      ]);
    const before = await downloads();

    const upkeep = async (hours) => {
      await world.testEnvironment!.sleep(hours * HOUR);
      const { workflow } = world.testEnvironment!.client;
      await workflow.start('upkeep', { taskQueue: 'countersign', workflowId: randomUUID() });
    };
    await upkeep(25);
    const stuck = await api.when(dossier, 'the problem', (now) => now.problems.length > 0);
    expect(stuck.problems).toMatchObject([{ code: 'timestamp_not_renewed' }]);
    await until('the problem', async () => (await parties.guarantor.get(path)).problems.length > 0);
    await consentWhen('the problem', (now) => now.problems.length > 0);
    expect(await downloads()).toEqual(before);

    await ok(call('DELETE', `${tsas}/${tsaId}`, undefined, bearer(api.apiKey)));
    await upkeep(2);
    const renewed = await api.when(dossier, 'the renewal', (now) => now.protectedUntil > completed.protectedUntil);
    await until('the renewal', async () => (await parties.guarantor.get(path)).problems.length === 0);
    await consentWhen('the renewal', (now) => now.protectedUntil > sealed.protectedUntil);
    expect(renewed.problems).toEqual([]);
    expect((await api.events(dossier)).at(-1).type).toBe('dossier.timestampRenewed');
    const after = await downloads();
    expect(renewed.files.map(({ signedHash }) => signedHash)).toEqual(after.slice(0, 3).map((bytes) => sha256(bytes)));

    // The first TSA's certificate has long expired by then.
    const trustAnchors = [...readCertificates(Buffer.from(rootPem)), shortLived.root];
    const later = { trustAnchors, at: new Date(Date.now() + 5 * 365 * 24 * HOUR) };
    for (const [index, bytes] of after.entries()) {
      expect((await validate(before[index], later)).valid).toBe(false);
      expect(await validate(bytes, later)).toMatchObject({ valid: true, problems: [] });
      for (const copy of [before[index], bytes])
        await ok(call('GET', `${world.url}/verify/record?hash=${sha256(copy)}`));
    }
    const root = Buffer.from(rootPem);
    const verified = await runTool('openssl', [
      'cms',
      '-verify',
      '-cades',
      '-inform',
      'DER',
      '-purpose',
      'any',
      '-CAfile',
      root,
      '-in',
      after[2],
    ]);
    expect([verified.stdout, Buffer.from(extractContent(after[2]))]).toEqual([DRAWING, DRAWING]);
    for (const number of [1, 2]) {
      const which = ['--node-xpath', `(//*[local-name()="Signature"])[${number}]`, '--id-attr:Id', 'SignedProperties'];
      expect((await runTool('xmlsec1', ['verify', '--trusted-pem', root, ...which, after[1]])).stderr).toMatch(/^OK/m);
    }

    const entries = unzipSync(await api.get(`/dossiers/${dossier.id}/download`));
    expect(Buffer.from(entries['Plan.dwg.p7m'])).toEqual(before[2]);
    expect(Buffer.from(entries['renewed/Order.xml'])).toEqual(after[1]);
    expect(await verifyZip(entries)).toMatchObject({ valid: true, problems: [] });
    const swapped = await verifyZip({
      ...entries,
      'renewed/Contract.pdf': new Uint8Array(after[3]),
      'renewed/Order.xml': strToU8(String(after[1]).replace('<Total>900', '<Total>100')),
    });
    expect(swapped.files.filter(({ status }) => status !== 'intact').map(({ name }) => name)).toEqual([
      'renewed/Contract.pdf',
      'renewed/Order.xml',
    ]);
    server.close();
  },
);

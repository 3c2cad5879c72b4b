import { randomUUID } from 'node:crypto';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, test } from '@jest/globals';
import { unzipSync } from 'fflate';
import { sha256 } from '../../domain/sha256.js';
import { bearer, call, clientFor, field, form, newOrganization, ok, person, sign, until } from '../support/client.js';
import { type MockProvider, startProvider } from '../support/csc.js';
import { isInk } from '../support/browser.js';
import { judgeWithPyhanko, pdfText, renderPage, runTool } from '../support/judges.js';
import { plainPdf } from '../support/pdfs.js';
import { drawing } from '../support/png.js';
import { sharedStack } from '../support/shared-stack.js';
import { countersign, removeFolder, temporaryFolder } from '../support/stack.js';
import { testWith } from '../support/tools.js';

const world = sharedStack();
const folder = temporaryFolder();
const image = drawing(80, 80);
const locations = [{ range: '1', x: 400, y: 300, width: 80, height: 80 }];
let provider: MockProvider;
let duty: any;

const trust = (method: string, path: string, body?: unknown) =>
  ok(call(method, `${world.stack.url}/trust/v1${path}`, body, bearer(world.api.apiKey)));

async function newKey(name: string, more = {}) {
  const subject = [{ attribute: 'CN', value: name }];
  const { id } = await trust('POST', '/keys', { name, algorithm: 'P-256', subject, ...more });
  return trust('POST', `/keys/${id}/certify`);
}

beforeAll(async () => {
  provider = await startProvider();
  const { id } = await trust('POST', '/providers', provider.terms(2));
  for (const [name, holding] of Object.entries({ Remote: {}, Personal: { pin: '482913' } })) {
    await provider.enrol(name, { name, ...holding });
    await trust('POST', '/keys/link', { name, provider: id, credentialId: name });
  }
  duty = await newKey('Duty');
});
afterAll(async () => {
  await provider?.stop();
  removeFolder(folder);
});

testWith(
  'pyhanko',
  'pdftoppm',
  'pdftotext',
  'openssl',
)('stamps stand before and after the signers', async () => {
  const { api, stack } = world;
  const pdf = await api.upload(await plainPdf({ text: `Lease${'\n'.repeat(6)}{received}` }));
  const others = [
    await api.upload(Buffer.from('<?xml version="1.0"?><Order/>'), { name: 'Order.xml' }),
    await api.upload(Buffer.from([0, 1, 2, 250]), { name: 'Plan.dwg' }),
  ];
  const { dossier, links } = await api.start({
    files: [pdf, ...others],
    invitees: [
      person('Ada Quill', { fields: [field('signature', pdf.id), field('signatureDate', pdf.id, { y: 700 })] }),
    ],
    stamps: [
      { when: 'after', name: 'Closing' },
      { when: 'before', name: 'Stamp duty', key: 'Duty', reason: 'Duty paid', image, file: pdf.id, locations },
      { when: 'after', name: 'Filed by the registry', file: pdf.id, tag: '{received}' },
    ],
  });
  const read = await ok(call('GET', `${links[0]}/files/${pdf.id}`));
  const ink = (await renderPage(read)).boundsOf(isInk)!;
  for (const [side, value] of Object.entries({ x: 400, y: 300, width: 80, height: 80 }))
    expect(Math.abs(ink[side] - value)).toBeLessThan(8);
  expect(await pdfText(read)).not.toContain('Filed');

  await ok(sign(links[0]));
  const done = await api.reaches(dossier, 'completed');
  expect(done.stamps.map(({ stampedAt }) => typeof stampedAt)).toEqual(['string', 'string', 'string']);
  const events = await api.events(dossier);
  expect(events.filter(({ type }) => /stamped|signed|invited/.test(type)).map(({ data }) => data.name)).toEqual([
    'Stamp duty',
    'Ada Quill',
    'Ada Quill',
    'Closing',
    'Filed by the registry',
  ]);

  const zip = await api.get(`/dossiers/${dossier.id}/download`);
  const entries = unzipSync(zip);
  const rootPem = String(await ok(call('GET', `${stack.url}/pki/root.pem`)));
  const holds = { intact: true, trusted: true, changesAllowed: true, longTerm: 'holds' };
  expect(await judgeWithPyhanko(entries['Contract.pdf'], { rootPem, longTermDays: 3650 })).toMatchObject([
    { ...holds, certificateName: 'Duty' },
    { ...holds, signerName: 'Ada Quill' },
    holds,
    holds,
  ]);
  expect(await pdfText(entries['Contract.pdf'])).toContain('Filed by the registry');
  const verdicts = await Promise.all(
    ['Contract.pdf', 'Order.xml', 'Plan.dwg.p7m'].map((name) => trust('POST', '/validate', form(entries[name]))),
  );
  expect(verdicts.map(({ valid, signatures }) => [valid, signatures.map(({ level }) => level).join()])).toEqual([
    [true, 'LTA,LTA,LTA,LTA'],
    [true, 'LTA,LTA'],
    [true, 'LTA,LTA'],
  ]);
  expect(verdicts[0].documentTimestamps).toHaveLength(1);
  const cms = ['cms', '-verify', '-binary', '-inform', 'DER', '-purpose', 'any', '-in', entries['Plan.dwg.p7m']];
  expect([...(await runTool('openssl', [...cms, '-CAfile', Buffer.from(rootPem)])).stdout]).toEqual([0, 1, 2, 250]);

  expect((await trust('GET', `/keys/${duty.id}/uses`)).uses).toMatchObject([
    { kind: 'pades', hash: pdf.hash, reason: 'Duty paid', apiKeyId: api.apiKey.split('.')[0] },
  ]);
  expect((await trust('GET', `/keys/${duty.id}`)).uses).toBe(1);
  expect(Object.keys(entries).filter((name) => name.startsWith('certificates/'))).toHaveLength(2);
  expect((await pdfText(entries['audit-report.pdf'])).replaceAll(/\s+/g, ' ')).toContain(
    'Made before the signers, with the key "Duty"',
  );
  writeFileSync(join(folder, 'evidence.zip'), zip);
  const run = countersign(['verify', join(folder, 'evidence.zip'), '--offline']);
  await run.exited;
  expect(run.output()).toMatch(/evidence.zip: valid[^]*Stamp before the signers: Stamp duty, .*CN=Duty/);
});

test('a bad key, image or place is refused when the dossier is made', async () => {
  const { api, stack } = world;
  await Promise.all([newKey('Guarded', { guards: { pin: '2468' } }), newKey('Reasoned', { guards: { reason: true } })]);
  const [pdf, plan] = [await api.upload(), await api.upload(Buffer.from([0, 1, 2, 250]), { name: 'Plan.dwg' })];
  const make = (stamp: object, client = api, files = [pdf, plan]) =>
    client.request('POST', '/dossiers', {
      name: 'Lease',
      files,
      invitees: [person('Ada Quill')],
      stamps: [{ when: 'after', ...stamp }],
    });
  const cases: [object, string, RegExp][] = [
    [{ key: 'Missing' }, 'key', /no key/],
    [{ key: 'Guarded' }, 'key', /PIN or a code/],
    [{ key: 'Personal' }, 'key', /PIN or a code/],
    [{ key: 'Reasoned' }, 'key', /only with a reason/],
    [{ image: image.slice(0, 100), locations }, 'image', /PNG|image/],
    [{ image: 'https://example.com/stamp.png', locations }, 'image', /base64/],
    [{ imageHash: pdf.hash, locations }, 'imageHash', /no such image/],
    [{ image }, 'locations', /needs a place/],
    [{ locations, file: plan.id }, 'locations', /Only a PDF/],
    [{ locations: [{ ...locations[0], range: '2' }] }, 'locations[0].range', /page/],
    [{ tag: '{absent}' }, 'tag', /no text/],
    [{ file: randomUUID() }, 'file', /this dossier's files/],
  ];
  for (const [stamp, path, message] of cases) {
    const { body } = await make(stamp);
    expect(body.errors).toEqual([{ path: `stamps[0].${path}`, message: expect.stringMatching(message) }]);
  }
  expect(provider.count('credentials/authorize', 'Personal')).toBe(0);

  const narrow = await ok(api.request('POST', '/clients', { name: 'Sender', scopes: ['dossiers:write'] }));
  const sender = clientFor(stack, narrow.apiKey);
  expect([(await make({ key: 'Duty' }, sender)).status, (await make({}, sender)).status]).toEqual([403, 201]);
  const other = await newOrganization(stack);
  expect((await make({ key: duty.id }, other, [await other.upload()])).status).toBe(404);
});

test('a key that is away holds the dossier up, and it goes on once the key is back', async () => {
  const { api } = world;
  const doomed = await newKey('Yearly');
  const stamps = [
    { when: 'before', key: 'Remote' },
    { when: 'after', key: 'Yearly' },
  ];
  provider.overrides.set('credentials/info', () => [503]);
  const { dossier, links, invites } = await api.start({ invitees: [person('Ada Quill')], stamps });
  const problem = (code: string) => api.when(dossier, code, ({ problems }) => problems[0]?.code === code);
  await problem('key_unavailable');
  expect([invites[0].state, (await sign(links[0])).body.code]).toEqual(['held', 'not_your_turn']);
  await trust('DELETE', `/keys/${doomed.id}`);
  provider.overrides.clear();
  await until('their turn', async () => (await sign(links[0])).status === 200);

  expect(await problem('wrong_state')).toMatchObject({
    state: 'pending',
    problems: [{ detail: expect.stringContaining('Enrol a key of that name') }],
  });
  await newKey('Yearly');
  expect((await api.reaches(dossier, 'completed')).problems).toEqual([]);
  expect(provider.count('credentials/authorize', 'Remote')).toBe(1);
});

test('stamps follow a template into a batch, a draft that is read back, and the next round', async () => {
  const { api } = world;
  const [first, second] = [await api.upload(), await api.upload(await plainPdf({ text: 'Changed' }))];
  const stamps = [{ when: 'before', image, file: first.id, locations }];
  const imageHash = sha256(Buffer.from(image.split(',')[1], 'base64'));
  const terms = { name: 'Lease', files: [first], roles: [{ name: 'Tenant' }], stamps };
  const { id: templateId } = await ok(api.request('POST', '/templates', terms));
  const sheet = form(Buffer.from(`Tenant name,Tenant email\nBo Inkwell,${person('Bo').email}\n`), { name: 'Rows.csv' });
  sheet.set('templateId', templateId);
  await ok(api.request('POST', '/batches', sheet));
  await until("the row's stamp", async () =>
    (await api.get('/dossiers')).dossiers.some((one) => one.templateId === templateId && one.stamps[0].stampedAt),
  );

  const draft = await api.create({ templateId, files: [second], invitees: [person('Ada Quill', { role: 'Tenant' })] });
  const dossier = await ok(api.request('PUT', `/dossiers/${draft.id}`, draft));
  expect(dossier.stamps).toMatchObject([{ imageHash, file: second.id, key: 'seal', stampedAt: null }]);
  const [{ inviteUri }] = await api.invite(dossier);
  await until('their turn', async () => (await call('POST', `${inviteUri}/return`, { reason: 'No' })).status === 200);
  await ok(api.request('POST', `/dossiers/${dossier.id}/resubmit`, { files: [first] }));
  const again = await api.when(dossier, 'the second stamp', (now) => now.stamps[0].stampedAt);
  expect(again).toMatchObject({ round: 2, stamps: [{ imageHash, file: first.id, locations }] });
});

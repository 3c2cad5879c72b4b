import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, expect, test } from '@jest/globals';
import { createSigner, signFile, timestampFile, toPem } from '../../trust/index.js';
import { testAuthority } from '../support/authority.js';
import { accessibilityFaults, buttonNamed, PHONE, sees, useBrowser } from '../support/browser.js';
import { bearer, call, ok, person, sign } from '../support/client.js';
import { plainPdf, stream } from '../support/pdfs.js';
import { testCredential } from '../support/pki.js';
import { countersign, removeFolder, temporaryFolder } from '../support/stack.js';
import { testWith } from '../support/tools.js';
import { lastOf, revised } from './revise.js';

const shared = useBrowser();
const folder = temporaryFolder();
afterAll(() => removeFolder(folder));

const authority = await testAuthority();
const signer = await authority.issue({ name: 'Ada Quill' });
const terms = { ...authority, signer, time: new Date() };
/** Its certificates name no source of revocation data. */
const bare = await testCredential({ algorithm: 'p256' });
const letter = Buffer.from('Dear Bo');
const { bytes: pdf } = await signFile(await plainPdf(), { ...terms, level: 'LTA' });
const { bytes: detached } = await signFile(letter, {
  ...terms,
  signer: createSigner(bare.credential),
  packaging: 'detached',
  name: '<b>Ada</b>\x1b[2K',
});
const forge = (bytes: Uint8Array) => revised(bytes, { [lastOf(bytes, /\/Contents \[ ?(\d+) 0 R/)]: stream('') });

function multipart(parts: Record<string, Uint8Array | string>) {
  const form = new FormData();
  for (const [name, value] of Object.entries(parts)) {
    if (typeof value === 'string') form.set(name, value);
    else form.set(name, new Blob([value]), name);
  }
  return form;
}
const post = (path: string, body: unknown, key = shared.api.apiKey) =>
  call('POST', `${shared.stack.url}/trust/v1${path}`, body, bearer(key));
const validated = (parts: Record<string, Uint8Array | string>) => post('/validate', multipart(parts));

let contract: Promise<Uint8Array> | undefined;
async function completed() {
  const { dossier, links } = await shared.api.start({ invitees: [person('Bo Sample')] });
  await ok(sign(links[0]));
  await shared.api.reaches(dossier, 'completed');
  return shared.api.download(dossier);
}

test("a file is judged under the service's roots, or under the caller's in their place", async () => {
  const own = await (contract ??= completed());
  const trustAnchors = authority.rootPem + bare.rootPem;
  expect(await ok(validated({ file: own, requireRevocation: 'true' }))).toMatchObject({
    valid: true,
    signatures: [
      {
        integrity: 'intact',
        signerName: 'Bo Sample',
        level: 'LTA',
        certificateStatus: 'GOOD',
        changesAfter: 'allowed',
      },
    ],
    documentTimestamps: [{ valid: true }],
  });
  const verdicts = await Promise.all(
    [
      { file: own, trustAnchors },
      { file: pdf },
      { file: pdf, trustAnchors: authority.root },
      { file: pdf, trustAnchors: JSON.stringify([Buffer.from(authority.root).toString('base64')]) },
      { file: forge(pdf), trustAnchors },
      { file: detached, content: letter, trustAnchors },
      { file: detached, content: letter, trustAnchors, at: '2090-01-01' },
      { file: detached, content: letter, trustAnchors, requireRevocation: 'true' },
      { file: detached, content: pdf, trustAnchors },
    ].map((parts) => ok(validated(parts))),
  );
  expect(verdicts.map(({ valid, signatures: [one] }) => [valid, one.integrity, one.certificateStatus].join())).toEqual([
    'false,intact,INVALID_PATH',
    'false,intact,INVALID_PATH',
    'true,intact,GOOD',
    'true,intact,GOOD',
    'false,intact,GOOD',
    'true,intact,GOOD',
    'false,intact,EXPIRED',
    'false,intact,CRL_MISSING',
    'false,broken,GOOD',
  ]);
  expect(verdicts[4].problems[0]).toMatch(/content of page 1/);
  expect(await ok(validated({ file: await plainPdf() }))).toMatchObject({ valid: false, signatures: [] });
});

test('what cannot be judged is refused with its cause, and the scope is for reading', async () => {
  const refusals = await Promise.all(
    [{ file: detached }, { file: letter }, { file: pdf, at: 'soon' }, { file: pdf, trustAnchors: 'x' }].map(validated),
  );
  expect(refusals.map(({ body }) => body.code)).toEqual([
    'content_required',
    'format_unknown',
    'invalid_request',
    'invalid_request',
  ]);
  const statusWith = async (scope: string) => {
    const { apiKey } = await ok(shared.api.request('POST', '/clients', { name: scope, scopes: [scope] }));
    return (await post('/validate', multipart({ file: pdf }), apiKey)).status;
  };
  expect([await statusWith('trust:read'), await statusWith('dossiers:read')]).toEqual([200, 403]);
});

test('a certificate is judged with the CRLs that are given', async () => {
  const { root, issuing } = authority.keys;
  const { certificate } = await authority.issue({ name: 'Cy Gone', pointers: null });
  const base64 = (der: Uint8Array) => Buffer.from(der).toString('base64');
  const crls = async () =>
    (await Promise.all([root, issuing].map((by) => authority.revocation.crls(certificate, by.certificate))))
      .flat()
      .map(base64);
  const whole = {
    certificate: toPem(certificate),
    intermediates: [base64(issuing.certificate)],
    trustAnchors: [authority.rootPem],
    crls: (await crls()).slice(0, 1),
  };
  const statusOf = async (more: object) => (await ok(post('/certificates/validate', { ...whole, ...more }))).status;
  expect(await statusOf({})).toBe('GOOD');
  expect(await statusOf({ trustAnchors: null })).toBe('INVALID_PATH');
  expect(await statusOf({ at: '2090-01-01T00:00:00+02:00' })).toBe('EXPIRED');
  expect(await statusOf({ requireRevocation: true })).toBe('CRL_MISSING');
  expect(await statusOf({ requireRevocation: true, crls: await crls() })).toBe('GOOD');
  authority.revoke(certificate);
  expect(await statusOf({ crls: await crls() })).toBe('CRL_STATUS_REVOKED');
  expect((await post('/certificates/validate', { ...whole, crls: ['?'] })).body.errors).toMatchObject([
    { path: 'crls[0]' },
  ]);
});

test('the command says in words what holds, and exits 0, 1 or 2', async () => {
  const files = {
    'a.pdf': pdf,
    'forged.pdf': forge(pdf),
    'a.p7s': detached,
    letter,
    'root.der': authority.root,
    'a.tsr': await timestampFile(letter, { ...authority, as: 'tsr' }),
  };
  for (const [name, bytes] of Object.entries(files)) writeFileSync(join(folder, name), bytes);
  const cases: [string, number, RegExp][] = [
    ['a.pdf --trust root.der --offline --require-revocation', 0, /^a.pdf: valid[^]*PAdES B-LTA[^]*Not revoked/],
    ['forged.pdf --trust root.der', 1, /NOT VALID[^]*content of page 1/],
    ['a.p7s --content letter', 1, /are intact, but[^]*--trust/],
    ['a.p7s --trust root.der', 2, /Use --content/],
    ['a.tsr --content letter --trust root.der --at 2001-01-01', 1, /later than the time of validation/],
  ];
  for (const [line, code, said] of cases) {
    const run = countersign(['verify', ...line.split(' ')], { cwd: folder });
    expect([line, await run.exited, run.output()]).toEqual([line, code, expect.stringMatching(said)]);
    expect(run.output()).not.toContain('\x1b');
  }
});

testWith('chromium')('the page tells the signatures of any file in plain words', async () => {
  const page = await shared.open(`${shared.stack.url}/verify`, PHONE);
  const upload = (bytes: Uint8Array) => ({
    name: 'file',
    mimeType: 'application/octet-stream',
    buffer: Buffer.from(bytes),
  });
  const check = async (title: string, file: Uint8Array, content?: Uint8Array) => {
    await page.getByLabel('File with a signature').setInputFiles(upload(file));
    if (content) await page.getByLabel('The document that it belongs to').setInputFiles(upload(content));
    await buttonNamed(page, 'Check the signatures').click();
    await sees(page, title);
    await page.waitForLoadState();
    return page.locator('main').innerText();
  };
  const own = await (contract ??= completed());
  expect(await check('The signatures are valid', own)).toMatch(
    /signed document, unchanged[^]*Bo Sample[^]*proven by a timestamp/,
  );
  expect(await check('This file is not what was signed', forge(own))).toMatch(/changed afterwards/);
  expect(await accessibilityFaults(page)).toEqual([]);
  await check('The document is needed too', detached);
  expect(await check('The signatures could not be confirmed', detached, letter)).toMatch(
    /<b>Ada<\/b>[^]*Unchanged[^]*cannot confirm whose/,
  );
  await check('No signature was found', letter);

  const german = await call('POST', `${shared.stack.url}/verify`, multipart({ file: pdf }), {
    'Accept-Language': 'de',
  });
  expect(String(german.bytes)).toContain('Die Signaturen konnten nicht bestätigt werden');
});

import { once } from 'node:events';
import { chmodSync, mkdtempSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { PassThrough } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import { afterEach, beforeEach, expect, jest, test } from '@jest/globals';
import { extendCommand } from '../cli/extend.js';
import { signCommand } from '../cli/sign.js';
import { timestampCommand } from '../cli/timestamp.js';
import { validate } from '../trust/index.js';
import { testAuthority } from './support/authority.js';
import { judgeWithPdfsig, judgeWithPyhanko, pdfText, qpdfJson, renderPage, runTool } from './support/judges.js';
import { certifiedPdf, encryptedPdf, plainPdf } from './support/pdfs.js';
import { testPkcs12 } from './support/pki.js';
import { testWith } from './support/tools.js';
import { makePng } from './trust/drawing.js';

const { bytes: p12, rootPem } = await testPkcs12({ name: 'Zoë Example', password: 'sésame' });
const FILES = {
  'in.pdf': await plainPdf(),
  'locked.pdf': await encryptedPdf({ user: 'open' }),
  'certified.pdf': await certifiedPdf(2),
  'key.p12': p12,
  'old.p12': (await testPkcs12({ password: 'sésame', expired: true })).bytes,
  'red.png': makePng(30, 10, () => [255, 0, 0, 255]),
};
const SOUND = { intact: true, trusted: true, changesAllowed: true };

let folder;
const at = (name) => join(folder, name);
const read = (name) => readFileSync(at(name));
const useStdin = (isTTY) => {
  const stdin = Object.assign(new PassThrough(), { isTTY });
  jest.spyOn(process, 'stdin', 'get').mockReturnValue(stdin);
  return stdin;
};

beforeEach(() => {
  folder = mkdtempSync(join(tmpdir(), 'countersign-sign-'));
  for (const [name, bytes] of Object.entries(FILES)) writeFileSync(at(name), bytes);
  process.env.COUNTERSIGN_P12_PASSWORD = 'sésame';
});
afterEach(() => {
  jest.restoreAllMocks();
  delete process.env.COUNTERSIGN_P12_PASSWORD;
  rmSync(folder, { recursive: true });
});

async function sign(command, run = signCommand) {
  const said = { out: '', err: '' };
  jest.spyOn(console, 'log').mockImplementation((line) => (said.out += line));
  jest.spyOn(console, 'error').mockImplementation((line) => (said.err += line));
  const code = await run(command.split(' ').map((arg) => (/\.(pdf|p12|png|xml|p7s|tsr)$/.test(arg) ? at(arg) : arg)));
  return { code, ...said };
}

testWith(
  'pyhanko',
  'pdftotext',
  'qpdf',
)('signs invisibly, then again in place with a visible box', async () => {
  expect(await sign('in.pdf out.pdf --p12 key.p12')).toEqual({
    code: 0,
    out: `Wrote ${at('out.pdf')}, signed by Zoë Example.`,
    err: '',
  });
  expect(await pdfText(read('out.pdf'))).toBe(await pdfText(FILES['in.pdf']));

  chmodSync(at('out.pdf'), 0o600);
  const second = await sign(
    'out.pdf out.pdf --p12 key.p12 --name Ada --reason Agreed --location Paris --box 1,72,650,180,60 --text A.E.',
  );
  const signed = read('out.pdf');
  expect(second.code).toBe(0);
  expect(statSync(at('out.pdf')).mode & 0o777).toBe(0o600);
  expect(await judgeWithPyhanko(signed, { rootPem })).toMatchObject([
    { ...SOUND, signerName: 'Zoë Example' },
    { ...SOUND, signerName: 'Ada' },
  ]);
  expect(await pdfText(signed)).toMatch(/A\.E\.\s+Signed by Ada\s+\d{4}-\d\d-\d\d \d\d:\d\d UTC/);
  expect(JSON.stringify(await qpdfJson(signed))).toMatch(/"\/Location":"u:Paris".*"\/Reason":"u:Agreed"/);
});

testWith('pdfsig', 'pdftoppm')('puts a PNG in its box on an encrypted file', async () => {
  const options = { password: 'open' };
  expect(
    await sign('locked.pdf out.pdf --p12 key.p12 --password open --box 1,100,500,180,60 --image red.png'),
  ).toMatchObject({ code: 0 });
  expect(await judgeWithPdfsig(read('out.pdf'), options)).toMatchObject([{ valid: true, coversFile: true }]);
  const page = await renderPage(read('out.pdf'), options);
  const red = page.boundsOf((r, g, b) => r > 200 && g < 60 && b < 60);
  expect(red).toMatchObject({ x: expect.closeTo(102, -0.5), y: expect.closeTo(502, -0.5) });
  expect(red.width / red.height).toBeCloseTo(3, 0);
});

test('says so when a certification keeps the box from being shown', async () => {
  expect(await sign('certified.pdf out.pdf --p12 key.p12 --box 1,72,600,180,60')).toMatchObject({
    code: 0,
    err: expect.stringMatching(/invisible/),
  });
});

test('asks for the password on a terminal only, and does not show it', async () => {
  delete process.env.COUNTERSIGN_P12_PASSWORD;
  useStdin(false);
  expect(await sign('in.pdf out.pdf --p12 key.p12')).toMatchObject({
    code: 1,
    err: expect.stringMatching(/COUNTERSIGN_P12_PASSWORD/),
  });

  const [stderr, stdout] = [process.stderr, process.stdout].map((stream) =>
    jest.spyOn(stream, 'write').mockReturnValue(true),
  );
  useStdin(true).write('sésame\r');
  expect(await sign('in.pdf out.pdf --p12 key.p12')).toMatchObject({ code: 0 });
  expect([...stderr.mock.calls, ...stdout.mock.calls].join('')).toBe('Password for key.p12: \n');

  useStdin(true).write('\x03');
  expect(await sign('in.pdf out.pdf --p12 key.p12')).toMatchObject({
    code: 1,
    err: expect.stringMatching(/Nothing was signed/),
  });
});

test('--help describes the command', async () => {
  expect(await sign('--help')).toMatchObject({
    code: 0,
    out: expect.stringMatching(/^Usage: countersign sign IN OUT/),
  });
});

test.each([
  ['in.pdf --p12 key.p12', 2, /two files/],
  ['in.pdf in.pdf', 2, /--p12 FILE/],
  ['in.pdf in.pdf --p12 key.p12 --colour', 2, /Unknown option '--colour'/],
  ['in.pdf in.pdf --p12 key.p12 --box 1,2,3', 2, /--box takes PAGE,X,Y,WIDTH,HEIGHT/],
  ['in.pdf in.pdf --p12 key.p12 --text Ada', 2, /need --box/],
  ['in.pdf in.pdf --p12 key.p12 --box 1,1,1,9,9 --text Ada --image red.png', 2, /not both/],
  ['none.pdf in.pdf --p12 key.p12', 1, /Cannot read .*none.pdf: there is no such file/],
  ['in.pdf none/out.pdf --p12 key.p12', 1, /Cannot write .*out.pdf: there is no such file or folder/],
  ['red.png in.pdf --p12 key.p12', 1, /not a PDF/],
  ['locked.pdf in.pdf --p12 key.p12', 1, /Use --password/],
  ['in.pdf in.pdf --p12 key.p12 --p12-password wrong', 1, /password does not open/],
  ['in.pdf in.pdf --p12 old.p12', 1, /expired on \d{4}-/],
  ['in.pdf in.pdf --p12 key.p12 --box 9,1,1,9,9', 1, /page 9/],
  ['in.pdf in.pdf --p12 key.p12 --box 1,1,1,9,9 --image in.pdf', 1, /not a PNG/],
])('refuses "%s" with code %d, and touches no file', async (command, code, message) => {
  const result = await sign(command);
  expect(result).toEqual({ code, out: '', err: expect.stringMatching(message) });
  expect(result.err).not.toMatch(/\n\s+at /);
  expect(readdirSync(folder).toSorted()).toEqual(Object.keys(FILES).toSorted());
  expect(read('in.pdf').equals(FILES['in.pdf'])).toBe(true);
});

testWith(
  'openssl',
  'xmlsec1',
  'pyhanko',
)('signs, extends and timestamps any file, through a spare TSA', async () => {
  const authority = await testAuthority();
  const heard = [];
  const server = createServer((request, response) => {
    heard.push([request.url, request.headers.authorization]);
    if (request.url === '/down') response.writeHead(500).end();
    else void buffer(request).then(async (query) => response.end(await authority.exchange(query)));
  });
  await once(server.listen(0, '127.0.0.1').unref(), 'listening');
  const url = `http://127.0.0.1:${server.address().port}`;
  writeFileSync(at('order.xml'), '<Order>900</Order>');
  process.env.COUNTERSIGN_TSA_AUTH = 'token';
  const tsas = `--tsa ${url}/down --tsa ${url.replace('//', '//ada:s%40fe@')}/tsa`;
  const [root, tsaRoot] = [Buffer.from(rootPem), Buffer.from(authority.rootPem)];

  expect(await sign(`order.xml signed.xml --p12 key.p12 --digest sha512 ${tsas}`)).toMatchObject({ code: 0 });
  expect(heard.slice(0, 2)).toEqual([
    ['/down', 'Bearer token'],
    ['/tsa', `Basic ${btoa('ada:s@fe')}`],
  ]);
  const ids = ['--id-attr:Id', 'SignedProperties'];
  expect((await runTool('xmlsec1', ['verify', '--trusted-pem', root, ...ids, at('signed.xml')])).stderr).toMatch(
    /^OK/m,
  );

  expect(await sign('red.png red.png --p12 key.p12 --packaging detached')).toMatchObject({
    code: 2,
    err: expect.stringMatching(/lost/),
  });
  expect(await sign('red.png red.p7s --p12 key.p12 --packaging detached --pss')).toMatchObject({ code: 0 });
  expect((await sign(`red.p7s red.p7s --content red.png --level T ${tsas}`, extendCommand)).err).toBe('');
  const content = ['-binary', '-content', at('red.png'), '-purpose', 'any', '-CAfile', root];
  await runTool('openssl', ['cms', '-verify', '-inform', 'DER', '-in', at('red.p7s'), ...content]);
  expect((await validate(read('red.p7s'), { content: read('red.png') })).signatures).toMatchObject([{ level: 'T' }]);

  expect(await sign(`red.png red.tsr ${tsas}`, timestampCommand)).toMatchObject({ code: 0 });
  const checked = await runTool('openssl', [
    'ts',
    '-verify',
    '-data',
    at('red.png'),
    '-in',
    at('red.tsr'),
    '-CAfile',
    tsaRoot,
  ]);
  expect(String(checked.stdout)).toMatch(/Verification: OK/);

  expect(await sign('in.pdf out.pdf --p12 key.p12 --certify 2')).toMatchObject({ code: 0 });
  expect(await sign(`out.pdf out.pdf ${tsas}`, timestampCommand)).toMatchObject({ code: 0 });
  expect(await judgeWithPyhanko(read('out.pdf'), { rootPem })).toMatchObject([SOUND]);
  expect((await sign(`out.pdf out.pdf ${tsas}`, extendCommand)).err).toMatch(/root.*--trust/);
  delete process.env.COUNTERSIGN_TSA_AUTH;
  server.close();
});

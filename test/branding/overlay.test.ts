import { join } from 'node:path';
import { expect, test } from '@jest/globals';
import fc from 'fast-check';
import { composeMail } from '../../activities/mail/index.js';
import { openLooks } from '../../backends/look/looks.js';
import { readJsonObject } from '../../backends/look/read-text.js';
import { invite, link } from '../mail/notices.js';
import { folderWith, png } from './folder.js';

const noBrandings = { revisionOf: async () => null, find: async () => null };

async function open(files: Parameters<typeof folderWith>[0]) {
  const warnings: string[] = [];
  return { warnings, looks: await openLooks(noBrandings, folderWith(files), (message) => warnings.push(message)) };
}

const json = '{\r\n  "page": { "download": "Öffnen" }\r\n}\r\n';
const utf16 = (text: string) => Buffer.from(text, 'utf16le');

test.each<[string, string | Buffer]>([
  ['nested', json],
  ['with dotted keys', '{"page.download": "Öffnen"}'],
  ['with a byte-order mark', `\ufeff${json}`],
  ['as UTF-16', utf16(`\ufeff${json}`)],
  ['as big-endian UTF-16', utf16(`\ufeff${json}`).swap16()],
  ['as UTF-16 with no mark', utf16(json)],
  ['with comments and a last comma', '// Ours\n{"page.download": /* "x" */ "Öffnen",\n}'],
])('strings are read %s, and change only what they name', async (_how, content) => {
  const { looks, warnings } = await open({ 'lang/DE.json': content, 'lang/.DS_Store': '\0' });
  expect((await looks.wordingOf(null, 'de-AT')).page).toMatchObject({
    download: 'Öffnen',
    downloadFile: '{name} herunterladen',
  });
  expect(warnings).toEqual([]);
});

test('what looks like a comment or a last comma inside a string is kept', () => {
  const text = fc
    .array(fc.constantFrom('//', '/*', '*/', ',', '}', ']', '"', '\\', '\n', ' '))
    .map((all) => all.join(''));
  fc.assert(
    fc.property(fc.dictionary(text, text), (object) => {
      expect(readJsonObject(Buffer.from(JSON.stringify(object, null, 1)))).toEqual({ ...object });
    }),
    { seed: 1 },
  );
});

test('what an upgrade may have taken away is a warning, and the rest still holds', async () => {
  const { looks, warnings } = await open({
    'lang/en.json': JSON.stringify({ gone: 'x', mail: { greeting: 'Hi {nickname}', reason: 'Why' } }),
    'templates/footer.html': '{year}',
    'assets/signing.js': 'alert(1)',
  });
  expect((await looks.wordingOf(null)).mail).toMatchObject({ greeting: 'Hello {name},', reason: 'Why' });
  expect(looks.asset('/signing.js')).toBeNull();
  const told = [/assets\/signing.js/, /en.json: "gone"/, /"mail.greeting".*\{nickname\}/, /footer.html: \{year\}/];
  expect(warnings).toEqual(told.map((pattern) => expect.stringMatching(pattern)));
});

test.each<[string, string | Buffer, RegExp]>([
  ['lang/de.json', '{\n"a": "b"\n"c": "d"}', /not JSON.*line 3/],
  ['lang/de.json', Buffer.from(json, 'latin1'), /Line 2 is not UTF-8/],
  ['lang/de.json', '[]', /JSON object/],
  ['colors.json', '{"primary": "green"}', /primary: Must be a colour/],
  ['templates/mail.html', '<p>Hello</p>', /\{content\}/],
  ['assets/logo.png', png().subarray(0, 60), /damaged/],
])('%s that cannot be used is refused by name', async (path, content, reason) => {
  await expect(open({ [path]: content })).rejects.toThrow(new RegExp(`^${path}: .*${reason.source}`));
});

test('a folder that is not there is refused', async () => {
  await expect(openLooks(noBrandings, join(folderWith({}), 'missing'), () => {})).rejects.toThrow(/missing/);
});

test("templates frame a message in the reader's language, and names in them stay text", async () => {
  const { looks } = await open({
    'templates/mail.html': '<style>p{margin:0}</style><b style="color:{primary}">{sender}</b>{content}',
    'templates/mail.txt': '{content}\n-- \nImprint',
    'templates/mail.de.txt': '{content}\n-- \nImpressum',
    'colors.json': '{"primary": "#0A5"}',
    'assets/logo.png': png(),
  });
  const notice = { ...invite, organization: '<A> {content}' };
  const mail = composeMail(await looks.wordingOf(null, 'de-CH'), notice);
  expect(mail.html).toMatch(
    /^<style>p\{margin:0\}<\/style><b style="color:rgb\(0,170,85\)">&#60;A&#62; \{content\}<\/b><h1/,
  );
  expect(mail.html).toContain(`href="${link}"`);
  expect(mail.text).toMatch(/^Guten Tag[^]+\nImpressum$/);
  expect(mail.attachments).toEqual([]);
  expect(composeMail(await looks.wordingOf(null, 'fr'), notice).text).toMatch(/^Bonjour[^]+\nImprint$/);
});

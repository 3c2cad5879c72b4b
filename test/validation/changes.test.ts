import { createHash } from 'node:crypto';
import { fileURLToPath } from 'node:url';
import { expect, test } from '@jest/globals';
import fc from 'fast-check';
import { createSigner, signPdf, verifyPdf } from '../../trust/index.js';
import { readPades } from '../../trust/pdf/validation/read-pades.js';
import { runTool } from '../support/judges.js';
import { assemblePdf, onePagePdf, plainPdf, type SignedOptions, signedPdf, stream } from '../support/pdfs.js';
import { testCredential } from '../support/pki.js';
import { testWith } from '../support/tools.js';
import { append, edited, extended, lastOf, type Objects, revised } from './revise.js';

const signer = createSigner((await testCredential({ algorithm: 'p256' })).credential);
const sign = async (bytes: Uint8Array) => (await signPdf(bytes, { signer, time: new Date() })).bytes;

// The catalog is object 1, the page tree 2, the page 3, its content 4 and font 5, the signature 6, and its field 7.
const [AMOUNT, RENT] = [8, 9];
const fields = ['/FT /Tx /T (amount) /Rect [50 50 150 70]', '/FT /Tx /T (rent) /V (950) /Ff 1 /Rect [50 90 150 110]'];
const base = (options: SignedOptions = {}) => signedPdf({ fields, ...options });
const [approved, closed, certified, forComments, locked, lockedBut] = await Promise.all([
  base(),
  base({ certification: 1 }),
  base({ certification: 2 }),
  base({ certification: 3 }),
  base({ lock: '/Action /Include /Fields [(amount)]' }),
  base({ lock: '/Action /Exclude /Fields [(amount)]' }),
]);

const FORGED = stream('BT /F1 14 Tf 150 600 Td (Another agreement) Tj ET');
const COVER = stream('1 g 0 0 600 800 re f', '/Subtype /Form /BBox [0 0 600 800]');
const COMMENT = '<</Type /Annot /Subtype /FreeText /Rect [0 0 600 800] /Contents (Void) /AP <</N 21 0 R>>>>';
const widget = (entries: string) => `<</Type /Annot /Subtype /Widget /F 4 /P 3 0 R /T (New) ${entries}>>`;

const onPage = (pdf: Uint8Array, annotation: string): Objects => ({
  3: edited(pdf, 3, '9 0 R]', '9 0 R 20 0 R]'),
  20: annotation,
  ...(annotation.includes('21 0 R') && { 21: COVER }),
});
const withField = (pdf: Uint8Array, entries: string) =>
  revised(pdf, { ...onPage(pdf, widget(entries)), 1: edited(pdf, 1, '9 0 R]', '9 0 R 20 0 R]') });
const drawn = (content: string, entries = '/Rect [0 0 600 800] /AP <</N 21 0 R>>') =>
  revised(approved, {
    ...onPage(approved, widget(`/FT /Sig ${entries}`)),
    1: edited(approved, 1, '9 0 R]', '9 0 R 20 0 R]'),
    21: stream(content, '/Subtype /Form /BBox [0 0 600 800]'),
  });
const filled = (pdf: Uint8Array) => revised(pdf, { [AMOUNT]: extended(pdf, AMOUNT, '/V (12)') });
const changed = (number: number, from: string | RegExp, to: string, more: Objects = {}) =>
  revised(approved, { [number]: edited(approved, number, from, to), ...more });
const withDss = (pdf: Uint8Array) => revised(pdf, { 1: extended(pdf, 1, '/DSS <</Certs [20 0 R]>>'), 20: stream('x') });

const ALLOWED: Record<string, [Uint8Array, RegExp]> = {
  'a filled field': [filled(approved), /^Filled in: "amount"/],
  'a filled field, certified for that': [filled(certified), /^Filled in/],
  'a filled field that a lock leaves out': [filled(lockedBut), /^Filled in/],
  'an empty signature field': [withField(approved, '/FT /Sig /Rect [9 9 90 40]'), /signature field: "New"/],
  'another signature': [await sign(certified), /^Signed/],
  'validation data in a closed file': [withDss(closed), /^Validation data/],
  metadata: [revised(approved, { 20: '<</Producer (Example)>>' }, '/Info 20 0 R'), /metadata/],
  'an object that nothing uses': [revised(approved, { 20: FORGED }), /change nothing/],
  'a catalog under a new number': [
    revised(approved, { 20: extended(approved, 1, '') }, '/Root 20 0 R'),
    /change nothing/,
  ],
};
/** pyHanko has no rule for these, or goes by an object's number and not by what it holds. */
const ALLOWED_BY_US: typeof ALLOWED = {
  'a comment, certified for that': [revised(forComments, onPage(forComments, COMMENT)), /comment .* page 1/],
  'a font written again as it was': [changed(5, '/Type1', ' /Type1'), /change nothing/],
  'a size that the page had inherited': [changed(3, '/Parent', '/MediaBox [0 0 600 800.0] /Parent'), /change nothing/],
  'a field with a blank look': [drawn('% DSBlank\nq 1 0 0 1 0 0 cm /Tx BMC EMC Q'), /signature field: "New"/],
  padding: [append(approved, '\r\n\0\0'), /change nothing/],
};

const SUSPICIOUS: typeof ALLOWED = {
  'a redefined content stream': [revised(approved, { 4: FORGED }), /content of page 1/],
  'a freed content stream': [revised(approved, { 4: null }), /content of page 1/],
  'another content stream': [changed(3, '4 0 R', '[4 0 R 20 0 R]', { 20: FORGED }), /content of page 1/],
  'a redefined font': [changed(5, 'Helvetica', 'Symbol'), /fonts or images of page 1/],
  'a cropped page': [changed(3, '/Parent', '/CropBox [0 0 600 100] /Parent'), /visible area of page 1/],
  'a turned page tree': [changed(2, '/Count', '/Rotate 90 /Count'), /rotation that several pages share/],
  'another page': [
    changed(2, '] /Count 1', ' 20 0 R] /Count 2', { 20: '<</Type /Page /Parent 2 0 R>>' }),
    /from page 2 on: there were 1, and then 2/,
  ],
  'a swapped page tree': [changed(1, '/Pages 2', '/Pages 20', { 20: edited(approved, 2, '3 0 R', '') }), /page tree/],
  'a swapped catalog': [
    revised(
      approved,
      { 20: edited(approved, 1, '/Pages 2', '/Pages 21'), 21: extended(approved, 2, '') },
      '/Root 20 0 R',
    ),
    /page tree was replaced/,
  ],
  'a script': [changed(1, '/Pages', '/OpenAction <</S /JavaScript /JS (x)>> /Pages'), /when the file is opened/],
  'an overlaid comment': [revised(approved, onPage(approved, COMMENT)), /laid over page 1, which only/],
  'a comment, certified for filling in': [revised(certified, onPage(certified, COMMENT)), /laid over page 1/],
  'a widget of no field': [revised(forComments, onPage(forComments, widget('/Rect [0 0 9 9]'))), /annotation was laid/],
  'a new text field': [withField(approved, '/FT /Tx /V (Void) /Rect [0 0 600 800]'), /"New" was added, and is no/],
  'a moved field': [changed(AMOUNT, '150 70', '600 800'), /"amount" was changed in more than its value/],
  'a filled field in a closed file': [filled(closed), /"amount" was changed, although the file was closed/],
  'a locked field': [filled(locked), /"amount" was changed, although a signature had locked it/],
  'a signature under a lock on all': [
    withField(lockedBut, '/FT /Sig /Rect [0 0 0 0] /V <</Type /Sig /Contents <00> /ByteRange [0 1 2 99999]>>'),
    /"New" was signed, although/,
  ],
  'a visible field after a certification': [withField(certified, '/FT /Sig /Rect [9 9 90 40]'), /added visibly/],
  'a certification that was taken away': [
    revised(closed, { 1: edited(closed, 1, '/Perms', '/Other') }),
    /certification/,
  ],
  "a signature's new look": [changed(7, '/Rect [0 0 0 0]', '/Rect [0 0 600 800]'), /signature in the field "Author"/],
  'a change that was taken back': [
    revised(revised(approved, { 4: FORGED }), { 4: edited(approved, 4, 'BT', 'BT') }),
    /content of page 1/,
  ],
};

// Files that were prepared for their later change before they were signed.
const hiding = await sign(onePagePdf({ objects: [`${FORGED}\nendobj\n4 0 obj\n${FORGED}`] }));
const wanting = await base({ page: '/Group <</CS [/ICCBased 99 0 R]>>' });
const doubling = await sign(onePagePdf({ catalog: '/Metadata 4 0 R' }));
const replaced = append(approved, `4 0 obj\n${FORGED}\nendobj\n`);
const packed = await sign(await plainPdf({ objectStreams: true }));
const SUSPICIOUS_TO_US: typeof ALLOWED = {
  'a hidden object brought into use': [
    revised(hiding, { 4: Buffer.from(hiding).lastIndexOf('4 0 obj') }),
    /content of page 1/,
  ],
  'an object that a page was waiting for': [revised(wanting, { 99: FORGED }), /"Group" of page 1/],
  'metadata that is content too': [revised(doubling, { 4: FORGED }), /content of page 1/],
  'an unsigned field that covers the page': [
    withField(approved, '/FT /Sig /Rect [0 0 600 800] /AP <</N 21 0 R>>'),
    /"New" was drawn over a page, and nobody signed it/,
  ],
  ...Object.fromEntries(
    ['1 g 0 0 600 800 re\0f\0', '1 g 0 0 600 800 ref', '1 g 0 0 600 800 re f1 w', '(%) Tj'].map((content) => [
      `a cover that is written as ${JSON.stringify(content)}`,
      [drawn(content), /"New" was drawn over a page/],
    ]),
  ),
  'a cover by its background, with a blank look for when it is pressed': [
    drawn('', '/Rect [0 0 600 800] /MK <</BG [1]>> /AP <</D 21 0 R>>'),
    /"New" was drawn over a page/,
  ],
  'a cover that is larger than any page': [
    withField(approved, '/FT /Sig /Rect [0 0 2000000000 2000000000] /AP <</N 21 0 R>>'),
    /"New" was drawn over a page/,
  ],
  'a cover whose rectangle has a fifth number': [
    withField(approved, '/FT /Sig /Rect [0 0 600 800 0] /AP <</N 21 0 R>>'),
    /"New" was drawn over a page/,
  ],
  'a cover under the signature that is there': [
    withField(approved, '/FT /Sig /V 6 0 R /Rect [0 0 600 800] /AP <</N 21 0 R>>'),
    /"New" was given a copy of an earlier signature/,
  ],
  'a cover under a copy of that signature': [
    withField(approved, `/FT /Sig /V ${extended(approved, 6, '')} /Rect [0 0 600 800] /AP <</N 21 0 R>>`),
    /"New" was given a copy of an earlier signature/,
  ],
  'an empty read-only field that no signer filled': [
    filled(await base({ fields: fields.map((field) => field.replace('(amount)', '(amount) /Ff 1')) })),
    /read-only field "amount"/,
  ],
  'a read-only value': [changed(RENT, '950', '50'), /read-only field "rent"/],
  'a hidden field': [changed(RENT, '/F 4', '/F 6'), /"rent" was changed in more than its value/],
  'an object with no cross-reference': [replaced, /damaged/],
  'an object that the cross-reference leaves out': [revised(replaced, {}), /Unlisted objects/],
  'an entry that leads nowhere': [revised(approved, { 20: 3 }), /damaged/],
  'a lower count of objects': [revised(approved, {}, '/Size 4'), /count of objects/],
  'other bytes': [append(approved, 'Void'), /belong to no revision/],
  'a replaced object stream': [
    revised(packed, { [lastOf(packed, /(\d+) 0 obj\s*<<[^>]*\/ObjStm/)]: stream('', '/Type /ObjStm /N 0 /First 0') }),
    /overwritten|damaged/,
  ],
};

const first = (bytes: Uint8Array) => readPades(bytes).signatures[0];

test.each(Object.entries({ ...ALLOWED, ...ALLOWED_BY_US }))('allowed: %s', (_, [bytes, told]) => {
  expect(first(bytes)).toMatchObject({ integrity: 'intact', changesAfter: 'allowed' });
  expect(first(bytes).changes.join(' ')).toMatch(told);
});

test.each(Object.entries({ ...SUSPICIOUS, ...SUSPICIOUS_TO_US }))('suspicious: %s', (_, [bytes, told]) => {
  expect(first(bytes)).toMatchObject({ integrity: 'intact', changesAfter: 'suspicious', coversFile: false });
  expect(first(bytes).changes[0]).toMatch(told);
});

testWith('pyhanko')('pyHanko allows and refuses the same', async () => {
  const cases = Object.entries({ ...ALLOWED, ...SUSPICIOUS });
  const script = fileURLToPath(new URL('judge-changes.py', import.meta.url));
  const { stdout } = await runTool('pyhanko', [script, ...cases.map(([, [bytes]]) => bytes)]);
  const allowed = JSON.parse(stdout.toString());
  expect(cases.filter((_, index) => allowed[index]).map(([name]) => name)).toEqual(Object.keys(ALLOWED));
});

test('a change counts against the signatures before it, and a lock for those from its own on', async () => {
  const changesAfter = (bytes: Uint8Array) => readPades(bytes).signatures.map((signature) => signature.changesAfter);
  expect(changesAfter(await sign(revised(approved, { 4: FORGED })))).toEqual(['suspicious', 'none']);
  const { bytes } = await signPdf(approved, {
    signer,
    time: new Date(),
    lock: { action: 'include', fields: ['amount'] },
  });
  expect(changesAfter(filled(bytes))).toEqual(['allowed', 'suspicious']);
  expect(readPades(filled(approved), { analyse: false }).signatures[0].changesAfter).toBe('suspicious');
});

test('a field that nobody signed lies outside the last signature', async () => {
  const signed = await sign(approved);
  const added = withField(approved, '/FT /Sig /Rect [9 9 90 40]');
  expect([first(signed).coversFile, first(added).coversFile]).toEqual([true, false]);
  expect([verifyPdf(signed).valid, verifyPdf(added).valid]).toEqual([true, false]);
});

test('a new signature takes no number that a signed page refers to and lacks', async () => {
  const lacking = await base({ page: '/Group <</CS [/ICCBased 10 0 R] /Other [11 0 R 12\n0\nR]>>' });
  const { signatures } = readPades(await sign(await sign(lacking)));
  expect(signatures.map(({ changesAfter }) => changesAfter)).toEqual(['allowed', 'allowed', 'none']);
});

test('a removed signature is named, whether or not another is left', async () => {
  const removed = changed(7, '/V 6 0 R', '');
  const problems = ['A signature was removed from the PDF: the one in the field "Author".'];
  expect(readPades(removed)).toMatchObject({ signatures: [], problems });
  expect(readPades(await sign(removed))).toMatchObject({ signatures: [{ integrity: 'intact' }], problems });
});

test('an edit that moves the objects breaks the signature, and the covered bytes are told by their hash', () => {
  const text = Buffer.from(approved).toString('latin1');
  expect(first(Buffer.from(text.replace('Example agr', 'An example agr'), 'latin1')).integrity).toBe('broken');
  const unsigned = Buffer.from(text.replace(/<[\da-f]{16000}>/, ''), 'latin1');
  expect(first(filled(approved)).covers[0].sha256).toBe(createHash('sha256').update(unsigned).digest('hex'));
});

test('a signed stream cannot end in bytes that come later', async () => {
  const original = onePagePdf({ objects: [`<</Length 30000>>\nstream\n\nendstream`] });
  const signed = await sign(original);
  const start = original.lastIndexOf('stream\n\nendstream') + 'stream\n'.length;
  const longer = revised(append(signed, `${' '.repeat(start + 30_000 - signed.length)}\nendstream\n`), {});
  expect(first(longer).changes[0]).toMatch(/from bytes that were added later/);
});

test('a change is suspicious exactly if a page can reach the object, and names that page', async () => {
  const links = fc.array(fc.uniqueArray(fc.integer({ min: 5, max: 12 }), { maxLength: 2 }), {
    minLength: 8,
    maxLength: 8,
  });
  const check = fc.asyncProperty(links, fc.integer({ min: 5, max: 12 }), async (lists, target) => {
    const bodies = lists.map(
      (list) => `<</Uses [${list.map((number) => `${number} % )\n0 R (endobj\\) >>)`).join('')}]>>`,
    );
    const page = (resources: string) => `<</Type /Page /Parent 2 0 R /Resources <<${resources}>>>>`;
    const tree = '<</Type /Pages /Kids [3 0 R 4 0 R] /Count 2 /MediaBox [0 0 600 800]>>';
    const pdf = await sign(
      assemblePdf(['<</Type /Catalog /Pages 2 0 R>>', tree, page(''), page('/Font 5 0 R'), ...bodies]),
    );
    const reached = new Set([5]);
    for (const number of reached) for (const next of lists[number - 5]) reached.add(next);
    const { changes } = first(revised(pdf, { [target]: '<</Other true>>' }));
    expect(changes).toEqual([expect.stringMatching(reached.has(target) ? /of page 2 changed/ : /change nothing/)]);
  });
  await fc.assert(check, { seed: 6, numRuns: 25 });
});

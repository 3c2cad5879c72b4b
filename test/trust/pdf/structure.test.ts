import { expect, test } from '@jest/globals';
import { inspectPdf } from '../../../trust/index.js';
import { judgeWithPdfsig, pdfText, qpdfProblems, runTool } from '../../support/judges.js';
import { assemblePdf, onePagePdf, plainPdf, stream } from '../../support/pdfs.js';
import { edit, expectValid, judged, metadataOf, signTwice } from './support.js';

/** As Office writes it: the table calls an object free, and a second, empty table points to a stream that has it. */
function hybridPdf(): Buffer {
  const members = Buffer.from('6 0 [0 0 500 700]').toString('hex');
  const packed = stream(`${members}>`, '/Type /ObjStm /N 1 /First 4 /Filter /ASCIIHexDecode');
  const hidden = stream('\x02\x07\x00', '/Type /XRef /Size 9 /Index [6 1] /W [1 1 1]');
  const file = onePagePdf({ page: '/CropBox 6 0 R', objects: ['null', packed, hidden] }).toString('latin1');
  const offset = (text: string) => file.indexOf(`\n${text}`) + 1;
  const first = file.replace(`${String(offset('6 0 obj')).padStart(10, '0')} 00000 n`, '0000000000 65535 f');
  const trailer = `<</Size 9 /Root 1 0 R /Prev ${offset('xref')} /XRefStm ${offset('8 0 obj')}>>`;
  return Buffer.from(`${first}xref\n0 0\ntrailer\n${trailer}\nstartxref\n${first.length}\n%%EOF`, 'latin1');
}

const wrongStart = (bytes: Uint8Array) => edit(bytes, /startxref\n\d+(?=\n%%EOF\s*$)/, 'startxref\n123');

const FILES = {
  'a hybrid cross-reference': hybridPdf,
  'a wrong startxref': () => wrongStart(onePagePdf()),
  'a wrong startxref and object streams': async () => wrongStart(await plainPdf({ objectStreams: true })),
  'a wrong startxref and another PDF inside a stream': () =>
    wrongStart(onePagePdf({ objects: [stream(assemblePdf(['(not)', '(these)']).toString('latin1'))] })),
  'offsets that are all wrong': () => edit(onePagePdf(), '%PDF-1.7\n', '%PDF-1.7\n% a line that an editor added\n'),
  'one wrong offset': () => edit(onePagePdf(), /\d{10}( 00000 n \ntrailer)/, '0000000020$1'),
  'a table that counts from 1': () => edit(onePagePdf(), 'xref\n0 ', 'xref\n1 '),
  'a table that names itself as the previous one': () =>
    onePagePdf({ trailer: `/Prev ${onePagePdf().indexOf('xref')}` }),
  'no table and no trailer': () => edit(onePagePdf(), /xref[^]*/, '%%EOF'),
  'a /Size that is too small': () => edit(onePagePdf(), '/Size 6', '/Size 2'),
  'padding after its end': () => Buffer.concat([onePagePdf(), Buffer.alloc(3000)]),
  'a linearized layout': async () =>
    (await runTool('qpdf', ['--linearize', '--object-streams=generate', await plainPdf({ pages: 3 }), '-'])).stdout,
};

judged.each(Object.keys(FILES))('a file with %s is signed', async (name) => {
  const { bytes } = await signTwice(await FILES[name]());
  await expectValid(bytes);
  expect(await pdfText(bytes)).toMatch(/Example agreement[^]*2 March 2031/);
});

test('an object that only the hybrid stream lists is found', async () => {
  expect((await inspectPdf(hybridPdf())).pages).toEqual([{ width: 500, height: 700 }]);
});

// pyHanko does not open such a file.
judged('a file with bytes before its header is signed', async () => {
  const { bytes } = await signTwice(
    Buffer.concat([Buffer.from('Content-Type: application/pdf\r\n\r\n'), onePagePdf()]),
  );
  expect(await judgeWithPdfsig(bytes)).toMatchObject([{ valid: true }, { valid: true, coversFile: true }]);
  expect(await qpdfProblems(bytes)).toEqual([]);
});

test('a repair takes the later of two versions of an object', async () => {
  const update = '3 0 obj <</Type /Page /Parent 2 0 R /MediaBox [0 0 100 200]>> endobj\nstartxref\n0\n%%EOF\n';
  expect((await inspectPdf(Buffer.concat([onePagePdf(), Buffer.from(update)]))).pages).toEqual([
    { width: 100, height: 200 },
  ]);
});

test('pages come in the order of a nested tree, with what they inherit', async () => {
  const bytes = assemblePdf([
    '<</Type /Catalog /Pages 2 0 R>>',
    '<</Type /Pages /Kids [3 0 R 6 0 R] /Count 3 /MediaBox [0 0 100 200]>>',
    '<</Type /Pages /Parent 2 0 R /Kids [4 0 R 5 0 R] /Count 2 /Rotate 90>>',
    '<</Type /Page /Parent 3 0 R>>',
    '<</Type /Page /Parent 3 0 R /Rotate 0 /MediaBox [0 0 300 400]>>',
    '<</Type /Page /Parent 2 0 R /CropBox [0 0 0 0]>>',
  ]);
  expect((await inspectPdf(bytes)).pages.map(({ width, height }) => `${width}x${height}`)).toEqual([
    '200x100',
    '300x400',
    '100x200',
  ]);
});

const rdf = (text: string) => `<rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#">${text}</rdf:RDF>`;
const xmp = (text: string) => `<x:xmpmeta xmlns:x="adobe:ns:meta/">${rdf(text)}</x:xmpmeta>`;

judged.each([
  ['NUL bytes', `${xmp('Le\0ase&#0;')}\0\0`, xmp('Lease')],
  ['no envelope, and a bare ampersand', rdf('A & B &amp; <![CDATA[&]]>'), xmp('A &amp; B &amp; <![CDATA[&]]>')],
  [
    'its old envelope, and Latin-1',
    xmp('Z\xfcrich Z\xc3\xbcrich').replaceAll('xmpmeta', 'xapmeta'),
    xmp('Zürich Zürich'),
  ],
  ['UTF-16', Buffer.from(xmp('Zürich 😀'), 'utf16le').toString('latin1'), xmp('Zürich 😀')],
  ['nothing', '', undefined],
])('a file whose XMP has %s is signed, and keeps what the XMP says', async (_, given, mended) => {
  const objects = [stream(given, '/Type /Metadata /Subtype /XML')];
  const { bytes } = await signTwice(onePagePdf({ catalog: '/Metadata 6 0 R', objects }));
  await expectValid(bytes);
  expect(await metadataOf(bytes)).toBe(mended);
});

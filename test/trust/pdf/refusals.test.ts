import { deflateSync } from 'node:zlib';
import { expect, test } from '@jest/globals';
import { inspectPdf, TrustError } from '../../../trust/index.js';
import { assemblePdf, onePagePdf, plainPdf, signedPdf, stream } from '../../support/pdfs.js';
import { edit, signAs } from './support.js';

/** A file whose cross-reference is this one stream. */
const withXrefStream = (data: Buffer, entries: string) =>
  Buffer.from(
    `%PDF-1.7\n1 0 obj\n${stream(data.toString('latin1'), `/Type /XRef ${entries}`)}\nendobj\nstartxref\n9\n%%EOF`,
    'latin1',
  );
const deflatedTwice = (size: number) => deflateSync(deflateSync(Buffer.alloc(size), { level: 1 }));
const TWICE = '/Filter [/FlateDecode /FlateDecode]';
const CATALOG = '<</Type /Catalog /Pages 2 0 R>>';

const REFUSALS: [string, string, () => Uint8Array | Promise<Uint8Array>][] = [
  ['no bytes', 'file_empty', () => new Uint8Array()],
  ['a web page', 'not_a_pdf', () => Buffer.from('<!doctype html><title>Sign in</title>')],
  ['only a header', 'pdf_truncated', () => Buffer.from('%PDF-1.7\n')],
  ['half a file', 'pdf_truncated', () => onePagePdf().subarray(0, 300)],
  ['a file cut inside its last number', 'pdf_truncated', () => onePagePdf().subarray(0, -8)],
  [
    'a file cut inside its last revision',
    'pdf_truncated',
    async () => (await signAs(await plainPdf(), 0)).bytes.subarray(0, -900),
  ],
  ['a header and an end around nothing', 'pdf_damaged', () => Buffer.from('%PDF-1.7\nnothing\nstartxref\n9\n%%EOF')],
  ['no pages', 'pdf_damaged', () => assemblePdf([CATALOG, '<</Type /Pages /Kids [] /Count 0>>'])],
  ['a missing second page', 'pdf_damaged', () => onePagePdf({ tree: '/Kids [3 0 R 9 0 R] /Count 2' })],
  ['a page tree that holds itself', 'pdf_damaged', () => onePagePdf({ tree: '/Kids [3 0 R 2 0 R]' })],
  ['references in a circle', 'pdf_damaged', () => onePagePdf({ page: '/Rotate 6 0 R', objects: ['7 0 R', '6 0 R'] })],
  ['a broken list of annotations', 'pdf_damaged', () => onePagePdf({ page: '/Annots 6 0 R', objects: ['[7 0 R'] })],
  ["damage that took a page's content", 'pdf_damaged', () => edit(onePagePdf(), '4 0 obj', '#######')],
  ['damage to a signed file', 'pdf_damaged', async () => edit(await signedPdf(), /startxref\n\d+/, 'startxref\n5')],
  ['endless nesting', 'pdf_too_complex', () => onePagePdf({ page: `/Deep ${'['.repeat(100_000)}` })],
  [
    'a stream that inflates without end',
    'pdf_too_complex',
    () => withXrefStream(deflatedTwice(130e6), `/W [1 1 1] /Size 1 ${TWICE}`),
  ],
  [
    'millions of objects',
    'pdf_too_complex',
    () => withXrefStream(deflatedTwice(8e6), `/W [0 1 0] /Size 8000000 ${TWICE}`),
  ],
  [
    'one huge array that every page uses',
    'pdf_too_complex',
    () => {
      const pages = Array.from({ length: 200 }, (_, index) => `${4 + index} 0 R`);
      const tree = `<</Type /Pages /Kids [${pages.join(' ')}]>>`;
      return assemblePdf([
        CATALOG,
        tree,
        `[${'0 '.repeat(100_000)}]`,
        ...pages.map(() => '<</Type /Page /MediaBox 3 0 R>>'),
      ]);
    },
  ],
  ['a page of no size', 'pdf_damaged', () => onePagePdf({ page: '/UserUnit 0.00001' })],
  [
    'a dynamic XFA form',
    'pdf_unsupported',
    () => onePagePdf({ catalog: '/NeedsRendering true /AcroForm <</XFA []>>' }),
  ],
];

test.each(REFUSALS)('%s: %s, with the cause and the cure', async (_, code, make) => {
  const error = await inspectPdf(await make()).catch((reason) => reason);
  expect(error).toBeInstanceOf(TrustError);
  expect(error).toMatchObject({ code, message: expect.stringMatching(/^[A-Z].+\. [A-Z].+\.$/) });
});

test('a form whose fields hold each other is read once', async () => {
  const objects = ['<</T (a) /Kids [7 0 R]>>', '<</T (b) /Kids [6 0 R 7 0 R]>>'];
  expect(await inspectPdf(onePagePdf({ catalog: '/AcroForm <</Fields [6 0 R]>>', objects }))).toMatchObject({
    signatures: 0,
  });
});

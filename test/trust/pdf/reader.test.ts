import { deflateSync } from 'node:zlib';
import { expect, test } from '@jest/globals';
import fc from 'fast-check';
import { PDFRawStream } from 'pdf-lib';
import { inspectPdf, prepareFields, signPdf, type Slot, TrustError } from '../../../trust/index.js';
import { bytesOf, decodeText, dictOf, stringOf, textString } from '../../../trust/pdf/objects.js';
import { decodeStream } from '../../../trust/pdf/reader/filters.js';
import { Budget } from '../../../trust/pdf/reader/limits.js';
import { Parser } from '../../../trust/pdf/reader/parser.js';
import { Values } from '../../../trust/pdf/reader/values.js';
import { serialize } from '../../../trust/pdf/writer/serialize.js';
import { certifiedPdf, encryptedPdf, onePagePdf, plainPdf } from '../../support/pdfs.js';
import { signer, time } from './support.js';

const seed = 20_311;
const parse = (text: string) => new Parser(Buffer.from(text, 'latin1'), 0, new Budget(1)).object();

test.each([
  [String.raw`(a(b)\)\n\101\0618\q)`, '<61286229290a41313871>'],
  ['(one\\\r\nline)', '(oneline)'],
  ['<4 1\n4>', '(A@)'],
  ['[1 0 R 1 0 2 0 R/A%note\n-.50 +7]', '[1 0 R 1 0 2 0 R /A -.50 +7]'],
  ['<</A#2fb#20c true/B null junk/C>>', '<</A#2Fb#20c true /B null>>'],
  ['12endobj', '12'],
])('%j is read as %s', (source, written) => expect(serialize(parse(source))).toBe(written));

test('any bytes and any text come back from a string', () => {
  fc.assert(
    fc.property(fc.uint8Array(), fc.string({ unit: 'binary' }), (bytes, text) => {
      expect(bytesOf(parse(serialize(stringOf(bytes)))).equals(bytes)).toBe(true);
      expect(decodeText(bytesOf(parse(serialize(textString(text)))))).toBe(text);
    }),
    { seed },
  );
});

test('every PNG predictor is undone', () => {
  const rows = [0, 10, 20, 1, 5, 5, 2, 1, 250, 3, 2, 2, 4, 1, 1];
  const dict = dictOf({ Filter: 'FlateDecode', DecodeParms: { Predictor: 15, Columns: 2 } });
  const decoded = decodeStream(PDFRawStream.of(dict, deflateSync(Buffer.from(rows))), new Values(), new Budget(1));
  expect([...decoded]).toEqual([10, 20, 5, 10, 6, 4, 5, 6, 6, 7]);
});

const FIELD = '/FT /Tx /T (a) /V (b) /Rect [9 9 99 39] /DA (/F1 9 Tf 0 g) /MK <</R 90 /BC [0]>> /Q 1';
const ORIGINALS = {
  table: () => plainPdf({ pages: 2 }),
  'object streams': () => plainPdf({ pages: 2, objectStreams: true }),
  encrypted: () => encryptedPdf(),
  certified: () =>
    certifiedPdf(2, { fields: ['/FT /Sig /T (b) /Rect [0 700 99 800] /Lock <</Action /Include /Fields [(a)]>>'] }),
  form: async () =>
    onePagePdf({
      catalog: '/AcroForm <</NeedAppearances true /Fields [6 0 R]>>',
      page: '/Annots [6 0 R] /UserUnit 2.5 /Rotate 180',
      objects: [`<</Subtype /Widget ${FIELD}>>`],
    }),
};
const TOKENS = [
  '0',
  '9',
  '-1',
  '.00001',
  '99999999999999999999',
  ' 2 0 R',
  ' 6 0 R',
  ' null ',
  '<<',
  '>>',
  '[',
  ']',
  '(',
  ')',
  '/',
  ' endobj ',
];
const mutation = fc.record({
  at: fc.noBias(fc.nat()),
  inPlace: fc.boolean(),
  text: fc.oneof(
    fc.constantFrom(...TOKENS),
    fc.nat(255).map((byte) => String.fromCharCode(byte)),
  ),
});

/** Mutations aim at tokens, or most would fall into the zeros that pad a signature. */
function mutate(original: Uint8Array, mutations): Buffer {
  let file = Buffer.from(original).toString('latin1');
  for (const { at, inPlace, text } of mutations) {
    const tokens = [...file.matchAll(/\w+|\S/g)];
    const { index, 0: token } = tokens[at % tokens.length];
    file = file.slice(0, index) + text + file.slice(index + (inPlace ? text : token).length);
  }
  return Buffer.from(file, 'latin1');
}

test.each(Object.keys(ORIGINALS))(
  'a mutated file (%s) is refused with a TrustError, or else can be signed twice',
  async (name) => {
    const original = await ORIGINALS[name]();
    const outcomes = new Set();
    await fc.assert(
      fc.asyncProperty(fc.array(mutation, { minLength: 1, maxLength: 3 }), async (mutations) => {
        let bytes: Uint8Array = mutate(original, mutations);
        const facts = await inspectPdf(bytes).catch((error) => {
          if (!(error instanceof TrustError)) throw error;
        });
        outcomes.add(facts ? 'signed' : 'refused');
        if (!facts) return;

        const boxes = facts.pages.map(({ width, height }, index) => ({ page: index + 1, x: 0, y: 0, width, height }));
        const slots = ['a', 'b'].map((id): Slot => ({ id, fields: [{ id, kind: 'signature', boxes }] }));
        bytes = await prepareFields(bytes, slots);
        for (const slot of slots)
          ({ bytes } = await signPdf(bytes, { signer, time, slot, values: { a: { kind: 'text', text: 'A' } } }));
        expect(await inspectPdf(bytes)).toEqual({ ...facts, signatures: facts.signatures + 2 });
      }),
      { seed, numRuns: 150 },
    );
    expect(outcomes).toEqual(new Set(['signed', 'refused']));
  },
);

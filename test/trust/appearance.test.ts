import { execFileSync } from 'node:child_process';
import { expect, test } from '@jest/globals';
import fc from 'fast-check';
import { PDFContext, PDFName } from 'pdf-lib';
import { createAppearances } from '../../trust/pdf/appearance/index.js';
import { fitText } from '../../trust/pdf/appearance/lines.js';
import { shapeText } from '../../trust/pdf/appearance/shape.js';
import { testWith, toolPath } from '../support/tools.js';
import { drawPage, makePng, render, textOf } from './drawing.js';

const NAMES = [
  "Zoë O'Brien (CEO)",
  '王小明',
  '山田 さくら',
  '김민준',
  'Ελένη Παπά',
  'Иван Петров',
  'דוד כהן 123',
  'שָׁלוֹם (עולם)',
  'عبد السلام بن يوسف',
  'สมชาย น้ำใจดี',
  'क्षितिज शर्मा',
  'Nguyễn Thị Ánh',
];
const SENTENCE = 'The undersigned agrees to the terms set out above, including the schedule of fees and the annex.';
const CAPTION = ['Signed by Ada Example', '2030-03-01 12:00 UTC'];
const box = (width, height, content, caption?) => ({ x: 50, y: 50, width, height, content, caption });
const typed = (text) => ({ kind: 'text', text });
const written = (text) => ({ kind: 'handwriting', text });
const visual = (text) => fitText(shapeText(text, 'text'), 999, 99, 11, 11).lines[0].clusters;
const glyphNames = (text) =>
  visual(text).flatMap(({ glyphs, typeface }) => glyphs.map(({ id }) => typeface.font.glyphName(id)));

testWith('pdftotext').each(NAMES)('pdftotext gives back %s, typed and handwritten', async (name) => {
  for (const content of [typed(name), written(name)])
    expect(textOf(await drawPage([box(250, 40, content)]))).toBe(name);
});

test('right-to-left text is turned around, but not its digits or Latin words', () => {
  const order = (text) => visual(text).map((cluster) => cluster.text);
  expect(order('אב 12 cd')).toEqual(['c', 'd', ' ', '1', '2', ' ', 'ב', 'א']);
  expect(order('cd אב 12')).toEqual(['c', 'd', ' ', '1', '2', ' ', 'ב', 'א']);
  expect(glyphNames('א(ב)').filter((name) => name.startsWith('paren'))).toEqual(['parenleft', 'parenright']);
});

test('Arabic letters join, and the Hindi short i goes before its consonant', () => {
  expect(glyphNames('ممم')).toEqual([
    expect.stringMatching(/fina/),
    expect.stringMatching(/medi/),
    expect.stringMatching(/init/),
  ]);
  expect(glyphNames('कि')[1]).toBe(glyphNames('क')[0]);
});

testWith('pdftotext')('a character that no font has shows as a replacement sign, and can still be copied', async () => {
  expect(glyphNames('😀')).toEqual(glyphNames('\ufffd'));
  expect(glyphNames('𝓐')).toEqual(['A']);
  expect(textOf(await drawPage([box(200, 20, typed('Ada 😀 𓀀'))]))).toBe('Ada 😀 𓀀');
});

test('any text fits any box, loses no character and has no empty box', () => {
  const piece = fc.oneof(
    fc.string({ unit: 'binary', maxLength: 4 }),
    fc.constantFrom(...NAMES, ' ', '\n', '\ud800', '\u202e', '\u200d'),
  );
  const side = fc.double({ min: 0.5, max: 400, noNaN: true });
  const visible = (text) =>
    Array.from(text.replace(/[\s\p{Cc}\p{Default_Ignorable_Code_Point}]/gu, '')).toSorted(
      (a, b) => a.codePointAt(0) - b.codePointAt(0),
    );
  const property = fc.property(
    fc.array(piece),
    side,
    side,
    fc.constantFrom('text', 'handwriting'),
    (pieces, width, height, style) => {
      const text = pieces.join('');
      const block = fitText(shapeText(text, style), width, height, 11, 11);
      const clusters = block.lines.flatMap((line) => line.clusters);
      expect(block.fontSize).toBeGreaterThan(0);
      expect(block.height).toBeLessThanOrEqual(height + 1e-9);
      for (const line of block.lines) expect(line.width * block.fontSize).toBeLessThanOrEqual(width + 1e-9);
      expect(clusters.flatMap(({ glyphs }) => glyphs.map(({ id }) => id))).not.toContain(0);
      expect(visible(clusters.map((cluster) => cluster.text).join(''))).toEqual(
        visible(text.toWellFormed().normalize('NFC')),
      );
    },
  );
  fc.assert(property, { seed: 1, numRuns: 300 });
});

testWith('pdftoppm').each([
  ['a long line', box(120, 14, typed(SENTENCE))],
  ['a paragraph', box(120, 90, typed(SENTENCE.repeat(4)))],
  ['one long word', box(60, 60, typed('W'.repeat(150)))],
  ['flourishes', box(90, 20, written('jffy Quigg Ånf'))],
  ['stacked marks', box(200, 12, written('ที่ปู่ مُحَمَّدٍ ệ'))],
  ['a caption', box(150, 45, written('Maximiliane Example-Featherstonehaugh'), CAPTION)],
])('the ink of %s stays in its box', async (_, item) => {
  const { ink } = render(await drawPage([item], { clip: false }), 4);
  // Poppler moves a glyph by up to a pixel.
  expect(
    Math.min(ink.left - item.x, ink.top - item.y, item.x + item.width - ink.right, item.y + item.height - ink.bottom),
  ).toBeGreaterThanOrEqual(-0.25);
  expect(ink.bottom - ink.top).toBeGreaterThan(item.height / 3);
});

testWith('pdftotext')('a tall box wraps between words', async () => {
  const lines = textOf(await drawPage([box(160, 90, typed(SENTENCE))])).split('\n');
  expect(lines.length).toBeGreaterThan(2);
  expect(lines.join(' ')).toBe(SENTENCE);
});

testWith('pdftotext')('the caption stands under the signature, unless the box is too small', async () => {
  const lines = async (width, height) =>
    textOf(await drawPage([box(width, height, written('Ada'), CAPTION)])).split(/\n+/);
  expect(await lines(180, 60)).toEqual(['Ada', ...CAPTION]);
  expect(await lines(180, 22)).toEqual(['Ada']);
  expect(await lines(25, 60)).toEqual(['Ada']);
});

testWith('pdffonts')('ten fields share one small subset of each font, embedded with its text map', async () => {
  const items = Array.from({ length: 10 }, (_, index) => ({
    ...box(300, 16, typed(`Value ${index}, 合同`)),
    y: index * 18,
  }));
  const pdf = await drawPage([...items, box(100, 40, written('Ada'))]);
  const fonts = execFileSync(toolPath('pdffonts'), ['-'], { input: pdf, encoding: 'utf8' }).trim().split('\n').slice(2);
  expect(fonts.map((row) => /^[A-Z]{6}\+(\S+) .* yes yes yes /.exec(row)?.[1])).toEqual([
    'NotoSans-Regular',
    'NotoSansSC-Regular',
    'DancingScript-Medium',
  ]);
  expect(pdf.length).toBeLessThan(20_000);
});

testWith('pdftoppm')('an image keeps its proportions, loses its margins and lets the page show through', async () => {
  const within = (x, y, inset) => x >= 20 + inset && x < 100 - inset && y >= 30 + inset && y < 70 - inset;
  const png = makePng(200, 100, (x, y) => (within(x, y, 0) && !within(x, y, 8) ? [0, 0, 255, 255] : [0, 0, 0, 0]));
  const item = box(200, 54, { kind: 'image', png });
  const { ink } = render(await drawPage([item]));
  expect((ink.right - ink.left) / (ink.bottom - ink.top)).toBeCloseTo(2, 1);
  expect(ink.bottom - ink.top).toBeGreaterThan(48);

  const pdf = await drawPage([item], { background: '1 1 0 rg 0 0 400 200 re f' });
  const { colourAt } = render(pdf);
  expect(colourAt(100, 77)).toEqual([255, 255, 0]);
  expect(colourAt(56, 77).map((value) => Math.round(value / 255))).toEqual([0, 0, 1]);
  expect(pdf.toString('latin1')).not.toMatch(/SMask|DeviceRGB/);
});

test('a form has the box and matrix that were asked for, and an image is embedded once', async () => {
  const context = PDFContext.create();
  const appearances = createAppearances((object) => context.register(object));
  const png = makePng(4, 4, () => [0, 0, 0, 255]);
  await appearances.draw({ width: 30, height: 20 }, { kind: 'image', png });
  const ref = await appearances.draw(
    { width: 30, height: 20 },
    { kind: 'image', png: Buffer.from(png) },
    [],
    [0, 1, -1, 0, 0, 0],
  );
  await appearances.finish();
  const entry = (key) => String(context.lookup(ref).dict.get(PDFName.of(key)));
  expect([entry('BBox'), entry('Matrix')]).toEqual(['[ 0 0 30 20 ]', '[ 0 1 -1 0 0 0 ]']);
  expect(
    context.enumerateIndirectObjects().filter(([, object]) => String(object).includes('/Subtype /Image')),
  ).toHaveLength(1);
});

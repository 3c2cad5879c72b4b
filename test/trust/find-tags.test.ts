import { expect, jest, test } from '@jest/globals';
import { PDFDocument, PDFName } from 'pdf-lib';
import { findTags } from '../../trust/pdf/tags/find-tags.js';
import { testWith } from '../support/tools.js';
import { drawPage, render } from './drawing.js';

/** Pages of 400 by 300 points. /F is Helvetica, /C is Courier (0.6 em a letter), and /Form draws a tag. */
async function makePdf(contents, entries = {}, password?) {
  const document = await PDFDocument.create();
  const { context } = document;
  const font = (BaseFont) =>
    context.register(context.obj({ Type: 'Font', Subtype: 'Type1', BaseFont, Encoding: 'WinAnsiEncoding' }));
  const Font = { F: font('Helvetica'), C: font('Courier') };
  const form = { Subtype: 'Form', BBox: [0, 0, 200, 200], Matrix: [2, 0, 0, 2, 10, 0], Resources: { Font } };
  const Form = context.register(context.stream('BT /F 6 Tf 30 40 Td ({init1}) Tj ET', form));
  for (const content of [contents].flat()) {
    const { node } = document.addPage([400, 300]);
    const all = {
      Resources: { Font, XObject: { Form } },
      Contents: context.register(context.stream(content)),
      ...entries,
    };
    for (const [key, value] of Object.entries(all)) node.set(PDFName.of(key), context.obj(value));
  }
  if (password) document.encrypt({ userPassword: password, ownerPassword: 'owner' });
  return Buffer.from(await document.save());
}

const find = async (pdf, tag = '{init1}') => (await findTags(pdf, [tag]))[tag];
const PLAIN = 'BT /F 12 Tf 100 150 Td ({init1}) Tj ET';

// Only the tag is black, so the rendered ink shows where it is.
testWith('pdftoppm').each([
  ['alone', PLAIN, {}],
  [
    'in the middle of a line',
    'BT /F 12 Tf 3 Tw 40 150 Td 1 g (WWW illi Initials: ) Tj 0 g ({init1}) Tj 1 g ( and so on) Tj ET',
    {},
  ],
  ['kerned, spaced and narrowed', 'BT /F 12 Tf 1 Tc 80 Tz 4 Ts 100 150 Td [({in) -40 (it) 60 (1})] TJ ET', {}],
  ['in pieces and two fonts', 'BT /C 10 Tf 100 150 Td ({in) Tj ET BT /F 10 Tf 118 150 Td (it1}) Tj ET', {}],
  ['in pieces out of order', 'BT /C 10 Tf 118 150 Td (it1}) Tj 1 g 0 50 Td (other) Tj 0 g -18 -50 Td ({in) Tj ET', {}],
  ['on a later line', "q 0.5 0 0 0.5 9 9 cm BT /F 1 Tf 24 0 0 24 100 400 Tm 0 -2 TD T* ({init1}) ' ET Q", {}],
  ['drawn twice for bold', `${PLAIN} 1 0 0 1 0.3 0 cm ${PLAIN}`, {}],
  ['in a form', '1 0 0 1 50 20 cm /Form Do', {}],
  ['on a page turned by 90', PLAIN, { Rotate: 90 }],
  ['on a page turned by 180', PLAIN, { Rotate: 180 }],
  ['upright on a page turned by 270', 'BT /F 12 Tf 0 -1 1 0 100 150 Tm ({init1}) Tj ET', { Rotate: 270 }],
  ['on a page that is off the origin', PLAIN, { MediaBox: [30, 50, 400, 300], Rotate: 90 }],
])('finds a tag %s', async (_, content, entries) => {
  const pdf = await makePdf(content, entries);
  const boxes = await find(pdf);
  expect(boxes).toHaveLength(1);
  const [{ x, y, width, height }] = boxes;
  const { ink } = render(pdf, 4);
  const margins = [ink.left - x, ink.top - y, x + width - ink.right, y + height - ink.bottom];
  expect(Math.min(...margins)).toBeGreaterThan(-1);
  expect(Math.max(...margins)).toBeLessThan(2.5);
});

test('finds white and invisible text inside one string, on a cropped page with a UserUnit', async () => {
  const pdf = await makePdf('BT /C 10 Tf 1 g 100 150 Td (ab{init1}cd) Tj 3 Tr 0 -20 Td ({init1}) Tj ET', {
    CropBox: [50, 40, 350, 250],
    UserUnit: 2,
  });
  const [white, invisible] = await find(pdf);
  expect(white).toMatchObject({ page: 1, x: 124, width: 84 });
  expect(invisible).toMatchObject({ x: 100, width: 84, y: expect.closeTo(white.y + 40) });
  expect(white.y).toBeLessThan(190);
  expect(white.y + white.height).toBeGreaterThan(200);
});

test('gives every place of every tag in reading order, silently, and leaves the bytes alone', async () => {
  const spies = ['log', 'warn', 'error', 'info'].map((name) => jest.spyOn(console, name));
  const pdf = await makePdf([
    'BT /C 10 Tf 20 20 Td ({a}) Tj 0 200 Td ({a} {b} {a}) Tj /Missing 9 Tf (x) Tj ET',
    '',
    'BT /C 10 Tf 20 20 Td ({b}) Tj ET',
  ]);
  const copy = Buffer.from(pdf);
  expect(await findTags(pdf, ['{a}', '{b}', '{c}', 'constructor', ''])).toMatchObject({
    '{a}': [{ x: 20 }, { x: 68 }, { x: 20 }],
    '{b}': [{ page: 1 }, { page: 3 }],
    '{c}': [],
    constructor: [],
    '': [],
  });
  expect(pdf).toEqual(copy);
  for (const spy of spies) expect(spy).not.toHaveBeenCalled();
});

test.each([
  ['another tag', 'BT /F 12 Tf 100 150 Td ({init10} {iniit1}) Tj ET'],
  ['a space in it', 'BT /F 12 Tf 100 150 Td ({init 1}) Tj ET'],
  ['halves on two lines', 'BT /F 12 Tf 100 150 Td ({in) Tj 0 -14 Td (it1}) Tj ET'],
  ['a tag off the page', 'BT /F 12 Tf 500 150 Td ({init1}) Tj ET'],
])('does not take %s for the tag', async (_, content) => {
  expect(await find(await makePdf(content))).toEqual([]);
});

test('finds a tag with a space, a ligature and other scripts in embedded fonts', async () => {
  const pdf = await drawPage([
    { x: 10, y: 10, width: 300, height: 20, content: { kind: 'text', text: 'By {office seal} {签名}' } },
  ]);
  expect(await findTags(pdf, ['{office seal}', '{签名}'])).toMatchObject({
    '{office seal}': [{ page: 1 }],
    '{签名}': [{ page: 1 }],
  });
});

test('opens an encrypted file with its password, and says why it cannot otherwise', async () => {
  const pdf = await makePdf(PLAIN, {}, 'sesame');
  expect(await findTags(pdf, ['{init1}'], { password: 'sesame' })).toMatchObject({ '{init1}': [{ x: 100 }] });
  await expect(find(pdf)).rejects.toMatchObject({ code: 'password_required' });
  await expect(findTags(pdf, ['x'], { password: 'wrong' })).rejects.toMatchObject({ code: 'password_wrong' });
  await expect(find(Buffer.from('%PDF-1.7 and no more'))).rejects.toMatchObject({ code: 'pdf_damaged' });
});

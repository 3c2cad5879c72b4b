import { crc32, deflateSync } from 'node:zlib';
import { expect, test } from '@jest/globals';
import fc from 'fast-check';
import { assertUsablePng, readPng } from '../../trust/pdf/appearance/png.js';
import { drawPage, makePng } from './drawing.js';

const words = (...values) => Buffer.from(Uint32Array.from(values).buffer).swap32();
function chunk(type, data) {
  const body = Buffer.concat([Buffer.from(type), Buffer.from(data)]);
  return Buffer.concat([words(data.length), body, words(crc32(body))]);
}

/** `rows` is the picture's data before compression, with each row's filter byte. */
function png({ width = 2, height = 1, depth = 8, colour = 0, interlace = 0, rows = [0, 0, 255], extra = [] }) {
  return Buffer.concat([
    Buffer.from('89504e470d0a1a0a', 'hex'),
    chunk('IHDR', [...words(width, height), depth, colour, 0, 0, interlace]),
    ...extra,
    chunk('IDAT', deflateSync(Buffer.from(rows))),
    chunk('IEND', []),
  ]);
}

test.each([
  ['grey', {}],
  ['one-bit grey', { depth: 1, rows: [0, 0b0100_0000] }],
  ['16-bit grey', { depth: 16, rows: [0, 0, 0, 255, 255] }],
  ['grey with alpha', { colour: 4, rows: [0, 0, 255, 0, 0] }],
  ['RGB', { colour: 2, rows: [0, 0, 0, 0, 255, 255, 255] }],
  ['a palette', { colour: 3, rows: [0, 1, 0], extra: [chunk('PLTE', [9, 9, 9, 0, 0, 0]), chunk('tRNS', [0])] }],
  ['interlaced', { interlace: 1, rows: [0, 0, 0, 255] }],
  ['a broken comment', { extra: [chunk('zTXt', Buffer.from('note\0\0not zlib'))] }],
])('reads %s', (_, options) => {
  const { rgba, ink } = readPng(png(options));
  expect([...rgba.subarray(0, 4)]).toEqual([0, 0, 0, 255]);
  expect(ink).toEqual({ left: 0, top: 0, right: 1, bottom: 1 });
});

test.each([
  ['a JPEG', Buffer.from('ffd8ffe000104a464946', 'hex'), /not a PNG/],
  ['no bytes', Buffer.alloc(0), /not a PNG/],
  ['a file cut short', png({}).subarray(0, -14), /damaged/],
  ['a wrong checksum', Buffer.from(png({}).with(19, 3)), /damaged/],
  ['missing rows', png({ height: 2 }), /damaged/],
  ['data that inflates past its size', png({ rows: Buffer.alloc(5_000_000) }), /damaged/],
  ['an unknown filter', png({ rows: [9, 0, 0] }), /damaged/],
  ['no width', png({ width: 0, rows: [0] }), /damaged/],
  ['too many pixels', png({ width: 2001, height: 2000 }), /2001 × 2000 pixels.*4 megapixels/],
  ['a clear image', makePng(9, 9, () => [0, 0, 0, 0]), /blank/],
  ['a white image', makePng(9, 9, () => [255, 255, 255, 255]), /blank/],
])('refuses %s', (_, bytes, message) => {
  expect(() => assertUsablePng(bytes)).toThrow(
    expect.objectContaining({ code: 'image_invalid', message: expect.stringMatching(message) }),
  );
});

test('whatever is accepted can be drawn', async () => {
  const bytes = fc.array(fc.nat(255), { maxLength: 12 });
  const images = fc.record({
    width: fc.integer({ min: 1, max: 2 }),
    depth: fc.constantFrom(1, 2, 4, 8, 16),
    colour: fc.constantFrom(0, 2, 3, 4, 6),
    interlace: fc.nat(1),
    rows: fc.array(fc.nat(4), { minLength: 2, maxLength: 5 }),
    extra: fc.array(
      fc.tuple(fc.constantFrom('PLTE', 'tRNS', 'acTL'), bytes).map(([type, data]) => chunk(type, data)),
      { maxLength: 2 },
    ),
  });
  let drawn = 0;
  for (const options of fc.sample(images, { seed: 1, numRuns: 1000 })) {
    const content = { kind: 'image', png: png(options) };
    const verdict = await Promise.resolve(content.png)
      .then(assertUsablePng)
      .catch((error) => error.code);
    expect([undefined, 'image_invalid']).toContain(verdict);
    if (verdict) continue;
    await drawPage([{ x: 0, y: 0, width: 50, height: 20, content }]);
    drawn++;
  }
  expect(drawn).toBeGreaterThan(30);
});

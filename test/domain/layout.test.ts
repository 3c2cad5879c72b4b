import { expect, test } from '@jest/globals';
import fc from 'fast-check';
import { placeFields } from '../../domain/dossier/fields/layout.js';
import { parseRange } from '../../domain/dossier/fields/page-range.js';
import { initialsOf } from '../../domain/dossier/fields/values.js';

const seeded = { seed: 7, numRuns: 300 };

test.each([
  ['1', [1]],
  ['1-3', [1, 2, 3]],
  ['4, 1', [1, 4]],
  ['-1', [5]],
  ['4--1', [4, 5]],
  ['1-3,2-4', [1, 2, 3, 4]],
  [' ALL ', [1, 2, 3, 4, 5]],
])('the range %j of five pages', (range, pages) => expect(parseRange(range, 5)).toEqual({ pages }));

test.each(['', '0', '6', '-6', '3-1', '1,', '1-', '1.5', '1-99999999999'])('the range %j is refused', (range) =>
  expect(parseRange(range, 5)).toEqual({ fault: expect.any(String) }),
);

test('any text gives a fault, or pages that are there, in order and once', () => {
  const text = fc.string({ unit: fc.constantFrom('1', '2', '9', '0', '-', ',', ' ') });
  fc.assert(
    fc.property(text, fc.integer({ min: 1, max: 30 }), (range, count) => {
      const result = parseRange(range, count);
      if ('fault' in result) return result.fault.length > 0;
      return (
        result.pages.length > 0 && result.pages.every((page, at) => page > (result.pages[at - 1] ?? 0) && page <= count)
      );
    }),
    seeded,
  );
});

function place(location: object) {
  const request: any = { type: 'signature', file: 'f', locations: [{ range: '1', unit: 'point', ...location }] };
  const surfaces = new Map([['f', { pages: [{ width: 600, height: 800 }], tags: new Map() }]]);
  return placeFields([{ id: 'a', inviteeId: 'b', request, path: 'field' }], surfaces)[0].boxes[0];
}

test('a box that starts on its page ends up inside it, and is moved only when it must be', () => {
  const side = fc.integer({ min: 4, max: 1000 });
  fc.assert(
    fc.property(fc.record({ x: fc.nat(599), y: fc.nat(799), width: side, height: side }), (asked) => {
      const { x, y, width, height } = place(asked);
      expect(x >= 0 && y >= 0 && x + width <= 600 && y + height <= 800).toBe(true);
      expect([width, height]).toEqual([Math.min(asked.width, 600), Math.min(asked.height, 800)]);
      expect(x === asked.x).toBe(asked.x + asked.width <= 600 || asked.x === 0);
    }),
    seeded,
  );
});

test('millimetres and inches become points', () => {
  const expected = { page: 1, x: 72, y: 144, width: 72, height: 36 };
  expect(place({ unit: 'inch', x: 1, y: 2, width: 1, height: 0.5 })).toEqual(expected);
  expect(place({ unit: 'mm', x: 25.4, y: 50.8, width: 25.4, height: 12.7 })).toEqual(expected);
});

test.each([
  ['Ada Quill', 'AQ'],
  ["Bo O'Brien (CEO)", 'BO'],
  ['anne-marie de la Fontaine', 'AMDF'],
  ['山田 太郎', '山太'],
  ['42', '42'],
])('the initials of %s', (name, initials) => expect(initialsOf(name)).toBe(initials));

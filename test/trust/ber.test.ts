import { expect, test } from '@jest/globals';
import fc from 'fast-check';
import { itemsOf, readBer, readOctets, readOid, readTime } from '../../trust/x509/ber.js';
import { octetString, oid, sequence, tagged, time } from '../../trust/x509/der.js';
import { indefinite } from '../support/fuzz-ber.js';

test('identifiers and times are read as they were written', () => {
  const arcs = fc.array(fc.bigInt({ min: 0n, max: 2n ** 128n }), { maxLength: 3 });
  const date = fc.date({ min: new Date('1900-01-01'), max: new Date('9999-01-01'), noInvalidDate: true });
  fc.assert(
    fc.property(fc.nat(2), fc.nat(39), arcs, date, (first, second, rest, moment) => {
      const id = [first, second, ...rest].join('.');
      expect(readOid(readBer(oid(id)))).toBe(id);
      expect(readTime(readBer(time(moment))).getTime()).toBe(Math.floor(moment.getTime() / 1000) * 1000);
    }),
    { seed: 1 },
  );
});

test('a time may have a fraction or a zone, and must be in the calendar', () => {
  const read = (text) => readTime(readBer(tagged(0x18, Buffer.from(text)))).toISOString();
  expect(read('20300102030405.6789Z')).toBe('2030-01-02T03:04:05.678Z');
  expect(read('203001020304+0130')).toBe('2030-01-02T01:34:00.000Z');
  for (const text of ['20300231000000Z', '20300102030405', '']) expect(() => read(text)).toThrow(/time is malformed/);
});

test('a string in pieces is joined, and no part of a value passes for the whole', () => {
  fc.assert(
    fc.property(fc.array(fc.uint8Array({ maxLength: 200 })), fc.nat(), (pieces, cut) => {
      const bytes = indefinite(0x30, indefinite(0x24, ...pieces.map(octetString)), sequence());
      const items = itemsOf(readBer(Buffer.concat([bytes, new Uint8Array(4)])));
      expect(items).toHaveLength(2);
      expect(Buffer.concat(pieces).equals(readOctets(items[0]))).toBe(true);
      expect(() => readBer(bytes.subarray(0, cut % bytes.length))).toThrow(/damaged/);
    }),
    { seed: 1 },
  );
});

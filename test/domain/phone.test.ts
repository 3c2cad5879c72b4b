import { expect, test } from '@jest/globals';
import fc from 'fast-check';
import { Refusal } from '../../domain/errors.js';
import { readPhoneNumber } from '../../domain/phone.js';

test.each([
  ['07700 900123', 'GB'],
  ['(07700) 900-123', 'GB'],
  ['+44 (0)7700 900123', null],
  ['(+44) 7700.900.123', 'NL'],
  ['0044 7700 900123', null],
  ['0044 7700 900123', 'US'],
  ['011 44 7700 900123', 'US'],
  ['447700900123', 'GB'],
  ["'+447700900123", null],
  ['\u202a+44 7700\u00a0900123\u202c', null],
  ['＋４４７７００９００１２３', null],
])('%j, in %s', (typed, country) => expect(readPhoneNumber(typed, country, 'phone')).toBe('+447700900123'));

test.each([
  ['07700 900123', null, 'defaultCountry'],
  ['12', 'GB', 'digits'],
  ['+44 7700 900123 ext. 4', null, 'digits'],
  ['4.47701E+11', 'GB', 'digits'],
])('%j, in %s, is refused', (typed, country, cure) =>
  expect(() => readPhoneNumber(typed, country, 'phone')).toThrow(cure),
);

test('any text gives a refusal, or a number in E.164', () => {
  const typed = fc.string({
    unit: fc.constantFrom(...'0123456789012345678900+ -()'.split('')),
    minLength: 6,
    maxLength: 16,
  });
  fc.assert(
    fc.property(typed, fc.constantFrom(null, 'NL', 'US'), (text, country) => {
      try {
        return /^\+[1-9]\d{4,17}$/.test(readPhoneNumber(text, country, 'phone'));
      } catch (error) {
        return error instanceof Refusal;
      }
    }),
    { seed: 44, numRuns: 500 },
  );
});

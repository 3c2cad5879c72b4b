import { expect, test } from '@jest/globals';
import fc from 'fast-check';
import { fromMinor } from '../../domain/money.js';
import { amountAsTyped, decimalsOf, formatAmount, readAmount } from '../../domain/wording/amounts.js';

const LOCALES = ['en-GB', 'en-IN', 'de', 'de-AT', 'de-CH', 'fr', 'fr-CH', 'es', 'it', 'nl', 'sv', 'pl', 'id'];

test.each([
  ['en-GB', '1,500', 2, '1500.00'],
  ['de', '1.500', 2, '1500.00'],
  ['de', '1.500,5', 2, '1500.50'],
  ['de', '1500.50', 2, '1500.50'],
  ['fr', ' 1 500,50 ', 2, '1500.50'],
  ['de-CH', "1'500.50", 2, '1500.50'],
  ['en-IN', '12,34,567', 0, '1234567'],
  ['en-GB', '1.500', 3, '1.500'],
  ['en-GB', '1.500', 2, null],
  ['de', '1,500', 2, null],
  ['en-GB', '1,500', 3, null],
  ['en-GB', '1.500,50', 2, null],
  ['en-GB', '1.500.000', 2, null],
  ['en-GB', '15,00,0', 2, null],
  ['en-GB', '0,500', 2, null],
  ['en-GB', '1.5', 0, null],
  ...['', '0.00', '-5', '1e3', '5k', '1234567890123456'].map((typed) => ['en-GB', typed, 2, null] as const),
])('in %s, "%s" with %i decimals is %s', (locale, typed, decimals, amount) => {
  expect(readAmount(locale, typed, decimals)).toBe(amount);
});

test('every digit of an amount is shown, and what a field is filled with reads back the same', () => {
  const money = fc
    .tuple(fc.constantFrom('JPY', 'EUR', 'KWD', 'CLF'), fc.bigInt(1n, 10n ** 15n - 1n))
    .map(([currency, minor]) => fromMinor(currency, minor));
  const holds = fc.property(fc.constantFrom(...LOCALES), money, (locale, given) => {
    expect(formatAmount(locale, given).replaceAll(/\D/g, '')).toBe(given.amount.replace('.', ''));
    expect(readAmount(locale, amountAsTyped(locale, given), decimalsOf(given))).toBe(given.amount);
  });
  fc.assert(holds, { seed: 5, numRuns: 300 });
  expect(formatAmount('de', { currency: 'EUR', amount: '999999999999999.99' })).toBe('999.999.999.999.999,99\u00a0EUR');
});

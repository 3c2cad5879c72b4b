import { expect, test } from '@jest/globals';
import fc from 'fast-check';
import { endOf, plusBusinessDays, plusDays } from '../../domain/calendar.js';
import { fromMinor, money, normalized, toMinor } from '../../domain/money.js';

const seeded = { seed: 758, numRuns: 200 };

test('any amount that can be written comes back exactly, with the decimals of its currency', () => {
  const currencies = fc.constantFrom<[string, number]>(['JPY', 0], ['EUR', 2], ['HUF', 2], ['KWD', 3], ['CLF', 4]);
  const property = fc.property(
    currencies,
    fc.bigInt(1n, 10n ** 15n - 1n),
    fc.bigInt(0n, 9999n),
    ([currency, decimals], whole, part) => {
      const unit = 10n ** BigInt(decimals);
      const minor = whole * unit + (part % unit);
      const written = money.parse(fromMinor(currency, minor));
      expect(written.amount).toMatch(new RegExp(decimals ? `^${whole}\\.\\d{${decimals}}$` : `^${whole}$`));
      expect(toMinor(written)).toBe(minor);
      expect(money.safeParse({ currency, amount: `${whole}.${'0'.repeat(decimals + 1)}` }).success).toBe(false);
    },
  );
  fc.assert(property, seeded);
  expect(normalized({ currency: 'KWD', amount: '00.5' }).amount).toBe('0.500');
});

test.each([10, '0.00', '-1', '1e3', '1,000', '1.', '.5', ' 1', '1000000000000000'])('%p is no amount', (amount) => {
  expect(money.safeParse({ currency: 'EUR', amount }).success).toBe(false);
});

const days = fc.nat(4000).map((count) => plusDays('2025-01-01', count));

test('a day ends at the very instant at which the next begins, in any zone', () => {
  const property = fc.property(days, fc.constantFrom(...Intl.supportedValuesOf('timeZone')), (day, timeZone) => {
    const dayAt = (time: number) => new Date(time).toLocaleDateString('en-CA', { timeZone });
    const end = Date.parse(endOf(day, timeZone));
    expect([dayAt(end - 1), dayAt(end)]).toEqual([day, plusDays(day, 1)]);
  });
  fc.assert(property, seeded);
});

test.each([
  ['2024-09-07', 'America/Santiago', '2024-09-08T04:00:00.000Z'],
  ['2024-04-06', 'America/Santiago', '2024-04-07T04:00:00.000Z'],
  ['2030-01-01', 'Pacific/Kiritimati', '2030-01-01T10:00:00.000Z'],
  ['2030-01-01', 'Asia/Kathmandu', '2030-01-01T18:15:00.000Z'],
])('%s ends in %s at %s, though midnight is skipped, repeated or odd', (day, timeZone, end) => {
  expect(endOf(day, timeZone)).toBe(end);
});

test('five business days on is the same weekday a week later, or from a weekend the Friday', () => {
  const property = fc.property(days, (day) => {
    const ahead = { 0: 5, 6: 6 }[new Date(day).getUTCDay()] ?? 7;
    expect(plusBusinessDays(day, 5)).toBe(plusDays(day, ahead));
  });
  fc.assert(property, seeded);
});

import { expect, test } from '@jest/globals';
import fc from 'fast-check';
import { postpone, protect, protectionUntil } from '../../domain/protection.js';
import { plusSeconds, secondsBetween } from '../../domain/time.js';

const START = '2031-01-01T00:00:00.000Z';
const DAY = 86_400;
const term = fc.integer({ min: DAY, max: 30 * 365 * DAY });

test('the first file to lapse decides, and at least half of its term passes before a renewal', () => {
  fc.assert(
    fc.property(fc.array(term, { minLength: 1 }), (terms) => {
      const record = {};
      for (const seconds of terms) protect(record, plusSeconds(START, seconds), START);
      const shortest = Math.min(...terms);
      const wait = secondsBetween(START, record.protection.renewAt);
      expect(record.protection.until).toBe(plusSeconds(START, shortest));
      expect(wait).toBeGreaterThanOrEqual(Math.floor(shortest / 2));
      expect(shortest - wait).toBeGreaterThanOrEqual(Math.min(shortest / 2, 180 * DAY));
    }),
    { seed: 6 },
  );
});

test('a renewal that keeps failing is tried in the last hour too, and fewer than a hundred times', () => {
  fc.assert(
    fc.property(term, (seconds) => {
      const record = { protection: protectionUntil(plusSeconds(START, seconds), START) };
      const tries = [];
      while (record.protection.renewAt < record.protection.until && tries.length < 100) {
        tries.push(record.protection.renewAt);
        postpone(record, { code: 'timestamp_unavailable', detail: 'Away.' }, tries.at(-1));
      }
      expect(tries.length).toBeLessThan(100);
      expect(secondsBetween(tries.at(-1), record.protection.until)).toBeLessThan(3600);
      expect(record.protection.problem.since).toBe(tries[0]);
    }),
    { seed: 6, numRuns: 30 },
  );
});

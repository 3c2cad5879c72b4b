import { expect, test } from '@jest/globals';
import fc from 'fast-check';
import { judgeArchive } from '../../cli/verify/archive.js';
import { inParts } from '../../domain/archive/parts.js';
import { decide, pending } from '../../domain/archive/rules.js';
import { frequencies, lastWholePeriodStart, periodEnd } from '../../domain/archive/schedule.js';
import { partsIn } from '../../domain/archive/state.js';
import { plusSeconds } from '../../domain/time.js';

const NOW = '2031-03-05T12:00:00.000Z';
const terms = {
  id: 'a',
  organizationId: 'o',
  from: '2031-01-01T00:00:00.000Z',
  to: NOW,
  partBytes: 70_000,
  keyId: 'k',
};

test.each([
  ['daily', 'Europe/Amsterdam', '2031-03-31T02:00Z', '2031-03-29T23:00Z', '2031-03-30T22:00Z'],
  // That day has no midnight.
  ['daily', 'America/Santiago', '2024-09-09T07:00Z', '2024-09-08T04:00Z', '2024-09-09T03:00Z'],
  ['weekly', 'Pacific/Kiritimati', '2031-01-05T10:00Z', '2030-12-29T10:00Z', '2031-01-05T10:00Z'],
  ['monthly', 'Asia/Kathmandu', '2032-03-31T18:14Z', '2032-01-31T18:15Z', '2032-02-29T18:15Z'],
])('the last whole %s period in %s', (frequency, timeZone, ...times) => {
  const [now, from, to] = times.map((time) => new Date(time).toISOString());
  expect(lastWholePeriodStart(now, { frequency, timeZone })).toBe(from);
  expect(periodEnd(from, { frequency, timeZone })).toBe(to);
});

test('the last whole period is over, the next is not, and any instant inside leads to its end', () => {
  const rhythm = fc.record({
    frequency: fc.constantFrom(...frequencies),
    timeZone: fc.constantFrom('UTC', 'America/Havana', 'Australia/Lord_Howe', 'Pacific/Pago_Pago', 'Africa/Cairo'),
  });
  fc.assert(
    fc.property(rhythm, fc.nat(20 * 365 * 24), (each, hours) => {
      const now = plusSeconds(NOW, hours * 3600);
      const from = lastWholePeriodStart(now, each);
      const to = periodEnd(from, each);
      expect([from < to, to <= now, now < periodEnd(to, each)]).toEqual([true, true, true]);
      expect([periodEnd(plusSeconds(from, -1), each), periodEnd(plusSeconds(to, -1), each)]).toEqual([from, to]);
    }),
    { seed: 7, numRuns: 150 },
  );
});

test('parts hold every item once and in order, and only a lone item exceeds the size', async () => {
  await fc.assert(
    fc.asyncProperty(fc.array(fc.nat(120_000), { maxLength: 30 }), async (sizes) => {
      const weighed = sizes.map((bytes, index) => [index, { bytes, textBytes: 0, files: 1 }]);
      const parts = [];
      for await (const part of inParts(weighed, 100_000)) parts.push(part);
      expect(parts.flat()).toEqual([...sizes.keys()]);
      expect(parts.filter((part) => part.length === 0)).toHaveLength(sizes.length === 0 ? 1 : 0);
      const totals = parts
        .filter((part) => part.length > 1)
        .map((part) => part.reduce((sum, at) => sum + sizes[at], 0));
      expect(Math.max(...totals)).toBeLessThan(100_000);
    }),
    { seed: 7 },
  );
});

test('an archive waits for late writes, and starts its parts again under a new seal', () => {
  let { state, events } = decide(null, { type: 'create', terms: { ...terms, to: '2040-01-01T00:00:00.000Z' } }, NOW);
  expect(state.to).toBe(NOW);
  expect(pending(state, NOW)).toMatchObject({ work: [], deadline: { at: plusSeconds(NOW, 4) } });
  const later = plusSeconds(NOW, 4);
  const apply = (command) => {
    const decision = decide(state, command, later);
    if (decision) [state, events] = [decision.state, [...events, ...decision.events]];
    return pending(state, later).work[0]?.number;
  };
  const pack = (number, seal) => apply({ type: 'packed', part: { number, seal } });
  expect(apply({ type: 'planned', plan: { hash: 'h', parts: 2, records: 2 } })).toBe(1);
  expect([pack(1, 'old'), pack(1, 'old'), pack(2, 'new'), pack(1, 'new'), pack(2, 'new')]).toEqual([
    2,
    2,
    1,
    2,
    undefined,
  ]);
  expect(partsIn(events).map(({ seal }) => seal)).toEqual(['new', 'new']);
  expect(events.at(-1).type).toBe('archive.completed');
});

test("a part that copies an archive's id under another seal does not belong to it", () => {
  const part = (number, fingerprint) => ({
    path: `${number}.zip`,
    manifest: { archiveId: 'a', organization: { name: 'Bank' }, part: number, parts: 3 },
    signatures: [{ signerName: fingerprint === 'ours' ? 'Bank' : 'Other', certificate: { fingerprint } }],
    problems: [],
  });
  expect(judgeArchive([part(1, 'theirs'), part(2, 'ours'), part(3, 'ours')], []).problems).toEqual([
    '1.zip does not belong with 2.zip: its seal or its period differs.',
    'Part 1 of 3 is missing.',
  ]);
  expect(judgeArchive([part(1, 'theirs')], []).notChecked).toContain(
    'That the seal is that of Bank. Its certificate names Other.',
  );
});

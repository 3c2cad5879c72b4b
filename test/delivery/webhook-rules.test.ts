import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from '@jest/globals';
import fc from 'fast-check';
import { dossierBody } from '../../domain/webhook/dossier-body.js';
import { eventTypes, faultOfPattern, matches } from '../../domain/webhook/event-types.js';
import { outcomeOf, readRetryAfter } from '../../domain/webhook/outcome.js';

const at = '2030-01-01T00:00:00.000Z';
const seeded = { seed: 7, numRuns: 100 };
const read = (path: string) => readFileSync(join(import.meta.dirname, '../..', path), 'utf8');
const failing = (status: number) => ({ at, durationMs: 0, status, error: 'No.', response: '' });
const secondsTo = (instant: string | null) => (Date.parse(instant!) - Date.parse(at)) / 1000;

test('every event type that the rules name can be chosen, and the manual lists them all', () => {
  const folder = 'domain/dossier/rules';
  const source = readdirSync(join(import.meta.dirname, '../..', folder)).map((name) => read(`${folder}/${name}`));
  const named = [...source.join().matchAll(/\.record(?:For)?\([^'`\n]*'([\w.]+)'/g)].map(([, type]) => type);
  expect(named.length).toBeGreaterThan(20);
  expect(named.filter((type) => !eventTypes.includes(type))).toEqual([]);
  expect(eventTypes.filter((type) => !read('docs/webhooks.md').includes(`\`${type}\``))).toEqual([]);
});

test('a pattern takes its own group and no other, and a near miss is told what was meant', () => {
  expect(eventTypes.filter((type) => matches(['invite.*', 'dossier.expired'], type))).toEqual([
    'dossier.expired',
    'invite.created',
    'invite.revoked',
    'invite.expired',
  ]);
  expect(faultOfPattern('dossier.canceled')).toContain('did you mean "dossier.cancelled"');
  expect(faultOfPattern('Completed')).toContain('did you mean "dossier.completed"');
  expect(faultOfPattern('invitee')).toContain('did you mean "invitee.*"');
  expect(faultOfPattern('payment.made')).toContain('Use one of: *, dossier.*');
});

test('a body stays under 20 kB, keeps what identifies it, and names what it left out', () => {
  const value = fc.tuple(fc.constantFrom('x', '署', '"'), fc.nat(9000)).map(([unit, count]) => unit.repeat(count));
  const names = fc.constantFrom('files', 'reason', 'invitees', 'sequence');
  const property = fc.property(fc.dictionary(names, value), value, (data, note) => {
    const dossier = { id: 'd', reference: 'R', metadata: { note } };
    const text = dossierBody(dossier, { type: 'dossier.draft', at, sequence: 3, data });
    expect(Buffer.byteLength(text)).toBeLessThan(20_000);
    const whole = { ...data, metadata: { note }, dossierId: 'd', reference: 'R', sequence: 3 };
    const { omitted = [], ...kept } = JSON.parse(text).data;
    expect({ ...Object.fromEntries(omitted.map((name) => [name, whole[name]])), ...kept }).toEqual(whole);
    expect(kept).toMatchObject({ dossierId: 'd', reference: 'R', sequence: 3 });
    expect(omitted.length === 0 || Buffer.byteLength(JSON.stringify(whole)) > 19_900).toBe(true);
  });
  fc.assert(property, seeded);
});

test('Retry-After is read as seconds or a date, within bounds', () => {
  const headers = [
    '120',
    'Tue, 01 Jan 2030 00:01:00 GMT',
    '9'.repeat(400),
    'Mon, 01 Jan 2029 00:00:00 GMT',
    'soon',
    '0',
  ];
  expect([...headers, undefined].map((header) => readRetryAfter(header, new Date(at)))).toEqual([
    120,
    60,
    86_400,
    null,
    null,
    null,
    null,
  ]);
});

test('no retry is sooner than the receiver asked, and only a busy receiver pauses its webhook', () => {
  const inputs = fc.record({
    tries: fc.integer({ min: 1, max: 12 }),
    retryAfter: fc.integer({ min: 1, max: 86_400 }),
    chance: fc.double({ min: 0, max: 1, noNaN: true }),
  });
  const property = fc.property(fc.constantFrom(301, 404, 429, 500, 503), inputs, (status, input) => {
    const { state, nextAttemptAt, pauseUntil } = outcomeOf(failing(status), input);
    expect(state).toBe('pending');
    expect(secondsTo(nextAttemptAt)).toBeGreaterThanOrEqual(input.retryAfter);
    const isBusy = status === 429 || status === 503;
    expect(pauseUntil && secondsTo(pauseUntil)).toBe(isBusy ? Math.min(input.retryAfter, 3600) : null);
  });
  fc.assert(property, seeded);
});

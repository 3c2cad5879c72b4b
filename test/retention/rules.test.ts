import { randomUUID } from 'node:crypto';
import { expect, test } from '@jest/globals';
import fc from 'fast-check';
import { hashesIn } from '../../domain/retention/needs.js';
import { keepersOf } from '../../domain/retention/rules.js';
import { plusSeconds } from '../../domain/time.js';
import { idsOfAnswer } from '../../prisma/retention/answers.js';

const ENDED = '2030-01-01T00:00:00.000Z';
const party = (role: string, rest = {}) => ({ role, hasAsked: false, periodSeconds: null, holds: false, ...rest });

test('the longest period counts, to the second, and a party with none keeps the record until it asks', () => {
  const [bank, builder] = [party('guarantor', { periodSeconds: 10 }), party('applicant', { periodSeconds: 60 })];
  const after = (seconds: number, ...more) => keepersOf([bank, builder, ...more], ENDED, plusSeconds(ENDED, seconds));
  expect(after(9)).toEqual(['guarantor', 'applicant']);
  expect(after(59)).toEqual(['applicant']);
  expect(after(60)).toEqual([]);
  expect(after(1e9, party('beneficiary'))).toEqual(['beneficiary']);
  expect(after(60, party('beneficiary', { hasAsked: true }))).toEqual([]);
});

test('no request and no period outweighs a hold, or erases a record that is open', () => {
  const stance = fc.record({ hasAsked: fc.boolean(), periodSeconds: fc.option(fc.nat(100)), holds: fc.boolean() });
  fc.assert(
    fc.property(fc.array(stance, { minLength: 1, maxLength: 3 }), fc.nat(200), (drawn, seconds) => {
      const stances = drawn.map((rest, index) => party(String(index), rest));
      const now = plusSeconds(ENDED, seconds);
      const holders = stances.filter(({ holds }) => holds).map(({ role }) => role);
      expect(keepersOf(stances, ENDED, now)).toEqual(expect.arrayContaining(holders));
      expect(keepersOf(stances, null, now)).toHaveLength(stances.length);
    }),
    { seed: 7 },
  );
});

test("a record needs each hash in it, but not one that its caller's metadata cites", () => {
  const [file, tail, cited] = ['a', 'b', 'c'].map((digit) => digit.repeat(64));
  const record = { files: [{ hash: file, signed: { tail } }], metadata: { hash: cited }, reference: cited };
  expect(hashesIn(record)).toEqual([file, tail]);
});

test('a stored answer is about what it or its address names, and not what it cites', () => {
  const [inPath, own, cited] = [randomUUID(), randomUUID(), randomUUID()];
  const stored = JSON.stringify({ answer: [{ id: own, metadata: { id: cited }, reference: cited }] });
  expect(idsOfAnswer(`/dossiers/${inPath.toUpperCase()}/invites`, stored)).toEqual([inPath, own]);
});

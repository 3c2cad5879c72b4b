import { expect, test } from '@jest/globals';
import fc from 'fast-check';
import { decide, pending, problemsOf } from '../../domain/consent/rules.js';
import { Refusal } from '../../domain/errors.js';
import { plusSeconds } from '../../domain/time.js';

const START = '2030-01-01T00:00:00.000Z';
const UNTIL = '2035-01-01T00:00:00.000Z';
const file = (hash: string) => ({ hash, size: 1 });
const visitor = { ip: '192.0.2.1', userAgent: 'Test' };
const terms = { id: 'a', organizationId: 'b', signer: { name: 'Ada' }, source: file('c'), shown: file('d') };
const created = () => decide(null, { type: 'create', terms, expiresIn: 100, keyId: 'k' }, START).state;
const agree = (hash: string) => ({ type: 'agree', visitor, submitted: file(hash) });
const failure = { code: 'timestamp_unavailable', detail: 'Away.' };
const sealed = { type: 'sealed', record: file('pdf'), protectedUntil: UNTIL };

test('in any order of commands there is one outcome, no late answer, and work for whatever is unfinished', () => {
  const others = ['view', 'decline', 'cancel', 'tick', 'sealingFailed'].map((type) => ({ type, visitor, failure }));
  const steps = fc.array(fc.tuple(fc.constantFrom(agree('x'), agree('y'), sealed, ...others), fc.nat(60)));
  fc.assert(
    fc.property(steps, (commands) => {
      let [consent, now] = [created(), START];
      const types = [];
      for (const [command, seconds] of commands) {
        now = plusSeconds(now, seconds);
        try {
          const decision = decide(Object.freeze(consent), command, now);
          consent = decision?.state ?? consent;
          types.push(...(decision?.events ?? []).map(({ type }) => type.slice('consent.'.length)));
        } catch (error) {
          if (!(error instanceof Refusal)) throw error;
        }
      }
      expect(types.map((type) => `${type} `).join('')).toMatch(
        /^(viewed )?(given (completed )?|declined |cancelled |expired )?$/,
      );
      expect(consent.answer === null || consent.answer.at < consent.expiresAt).toBe(true);
      const { work, deadline } = pending(consent, now);
      expect(work.length === 0 && deadline === null).toBe(consent.endedAt !== null);
    }),
    { seed: 7, numRuns: 300 },
  );
});

test('a consent outlasts its deadline while the TSA is away, and is renewed before its timestamp lapses', () => {
  const late = plusSeconds(START, 500);
  const held = decide(decide(created(), agree('x'), START).state, { type: 'sealingFailed', failure }, START).state;
  expect(problemsOf(held)).toMatchObject([failure]);
  expect([pending(held, START).work, pending(held, late).work]).toEqual([[], [{ kind: 'seal' }]]);
  const done = decide(held, sealed, late).state;
  const { renewAt } = done.protection;
  expect([problemsOf(done), pending(done, renewAt).work]).toEqual([[], [{ kind: 'renew' }]]);
  const renewal = { type: 'renewed', after: UNTIL, until: '2040-01-01T00:00:00.000Z', revisions: [file('new')] };
  const renewed = decide(done, renewal, renewAt).state;
  expect([renewed.record.renewals, pending(renewed, renewAt).work]).toEqual([[file('new')], []]);
  expect(decide(renewed, renewal, renewAt)).toBeNull();
});

import { createHmac } from 'node:crypto';
import { expect, test } from '@jest/globals';
import fc from 'fast-check';
import { readImages } from '../../commands/signer/images.js';
import { Refusal } from '../../domain/errors.js';
import { assertSigned } from '../../domain/signer/callback.js';
import { decide } from '../../domain/signer/decide.js';
import { pending } from '../../domain/signer/pending.js';
import { isOpen } from '../../domain/signer/state.js';
import { plusSeconds } from '../../domain/time.js';
import { photo } from './support.js';

const START = '2030-01-01T00:00:00.000Z';
const terms = { signerId: 's', edition: 1, method: 'hosted', review: 'provider', channel: 'email', vouchedBy: null };
const create = {
  type: 'create',
  subject: { id: 'i', organizationId: 'o' },
  terms: { ...terms, expiresIn: 1000, keepImagesFor: 500 },
  evidence: null,
  keyId: 'k',
};
const submit = { type: 'submit', evidence: { id: 'e', images: [{ name: 'selfie', sha256: 'h' }] }, keyId: null };
const judge = (decision: string, submission: number) => ({
  type: 'judge',
  submission,
  verdict: { id: 'v', decision, reasons: [], by: { via: 'api', name: 'Rita', keyId: 'k' } },
});
const after = (...commands: any[]) =>
  [create, ...commands].reduce((state, command) => decide(state, command, START)?.state ?? state, null);

test('whatever happens, there are at most three returns, one verdict a submission, and no images without an end', () => {
  const step = fc.record({
    seconds: fc.constantFrom(0, 0, 0, 0, 0, 1, 600, 1e7),
    kind: fc.constantFrom(
      'submit',
      'submit',
      'submit',
      'return',
      'return',
      'return',
      'approve',
      'reject',
      'cancel',
      'erase',
      'work',
    ),
    lag: fc.constantFrom(0, 0, 0, 1),
  });
  const reports = (state: any, now: string) =>
    pending(state, now).work.map((work: any) => {
      if (work.kind === 'email')
        return { type: 'delivered', deliveries: [{ id: work.messageIds[0], outcome: 'sent' }] };
      return work.kind === 'tick' ? { type: 'tick' } : { type: 'done', chore: work.kind, submission: work.submission };
    });
  fc.assert(
    fc.property(fc.array(step, { maxLength: 30, size: 'max' }), (steps) => {
      let [state, now] = [after(), START];
      const types: string[] = [];
      function apply(command: any) {
        try {
          const decision = decide(state, command, now);
          types.push(...(decision?.events.map(({ type }) => type.split('.')[1]) ?? []));
          const isStale = command.type === 'judge' && command.submission !== state.submissions.length;
          const isLate = ['judge', 'submit'].includes(command.type) && !(state.expiresAt > now);
          expect({ isStale, isLate }).toEqual({ isStale: false, isLate: false });
          state = decision?.state ?? state;
        } catch (error) {
          if (!(error instanceof Refusal)) throw error;
        }
      }
      for (const { seconds, kind, lag } of steps) {
        now = plusSeconds(now, seconds);
        if (kind === 'work') reports(state, now).forEach(apply);
        else if (kind === 'submit') apply(submit);
        else if (kind === 'cancel' || kind === 'erase') apply({ type: kind, cause: 'requested', keyId: 'k' });
        else apply(judge(kind, state.submissions.length - lag));
      }
      for (let turn = 0; turn < 5; turn++) {
        reports(state, now).forEach(apply);
        now = pending(state, now).deadline?.at ?? now;
      }
      const count = (...wanted: string[]) => types.filter((type) => wanted.includes(type)).length;
      expect([isOpen(state), pending(state, now)]).toEqual([false, { work: [], deadline: null }]);
      expect(count('returned')).toBeLessThanOrEqual(3);
      expect(count('approved', 'rejected', 'expired')).toBeLessThanOrEqual(1);
      expect(count('returned', 'approved', 'rejected')).toBeLessThanOrEqual(count('submitted'));
      expect(count('imagesDeleted')).toBe(Math.min(count('submitted'), 1));
    }),
    { seed: 7, numRuns: 300 },
  );
});

test('a fourth return is refused, and the submission can still be decided', () => {
  const state = after(...[1, 2, 3].flatMap((number) => [submit, judge('return', number)]), submit);
  expect(() => decide(state, judge('return', 4) as any, START)).toThrow('returned 3 times');
  expect(decide(state, judge('reject', 4) as any, START)?.state.state).toBe('rejected');
});

test('a late report on an earlier submission does not stand for asking the provider about the next', () => {
  const state = after(submit, judge('return', 1), submit, { type: 'done', chore: 'refer', submission: 1 });
  expect(pending(state, START).work).toEqual([{ kind: 'refer', submission: 2 }]);
});

test('a callback is taken only under its own key, body and time', () => {
  const [key, now] = [Buffer.alloc(32, 1), new Date(START)];
  const check = ({ by = key, age = 0, body = '{}' }) => {
    const timestamp = String(now.getTime() / 1000 - age);
    const signature = `v1,other v1,${createHmac('sha256', by).update(`m.${timestamp}.{}`).digest('base64')}`;
    return () => assertSigned(key, { id: 'm', timestamp, signature }, body, now);
  };
  expect(check({ age: 300 })).not.toThrow();
  expect(check({ by: Buffer.alloc(32, 2) })).toThrow('missing or wrong');
  expect(check({ body: '{ }' })).toThrow('missing or wrong');
  for (const age of [301, -301]) expect(check({ age })).toThrow('seconds off');
  expect(() => assertSigned(undefined, { id: '', timestamp: '', signature: '' }, '', now)).toThrow('missing or wrong');
});

test('an image is taken by its content, and one that is cut short or has a changed byte is refused', async () => {
  const [document, selfie] = [photo(), photo()];
  const read = (bytes: Buffer) => readImages({ document: [{ bytes: document }], selfie: [{ bytes }] });
  expect((await read(selfie)).map(({ image }) => image.type)).toEqual(['image/png', 'image/png']);
  await expect(read(document)).rejects.toThrow('same file as document');
  await expect(read(photo(100))).rejects.toThrow('Each side must have 200');
  await expect(read(Buffer.from('<svg onload="alert(1)"></svg>'))).rejects.toThrow('neither a PNG nor a JPEG');
  await fc.assert(
    fc.asyncProperty(fc.integer({ min: 1, max: selfie.length - 1 }), fc.boolean(), async (at, isCut) => {
      const bytes = isCut
        ? selfie.subarray(0, at)
        : Buffer.from(selfie.map((byte, index) => (index === at ? ~byte : byte)));
      await expect(read(bytes)).rejects.toMatchObject({ code: 'image_invalid' });
    }),
    { seed: 7 },
  );
});

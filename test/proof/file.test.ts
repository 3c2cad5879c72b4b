import { expect, test } from '@jest/globals';
import fc from 'fast-check';
import { Calendars } from '../../backends/proof/calendars.js';
import { decide, open } from '../../domain/proof/rules.js';
import { commitmentOf, extendProof, firstProof, standingOf } from '../../trust/open-timestamps/proof-file.js';
import { blockAnswer, HEIGHT, pendingAnswer } from './calendar.js';

const [hash, nonce] = [Buffer.alloc(32, 1), Buffer.alloc(16, 2)];
const first = firstProof(hash, nonce, pendingAnswer('https://a.example.com'));
const [{ message }] = standingOf(first).pending;

test('answers merge in any order, and twice is once', () => {
  const other = (file) => extendProof(file, commitmentOf(hash, nonce), pendingAnswer('https://b.example.com'));
  const mined = (file) => extendProof(file, message, blockAnswer);
  expect(mined(mined(other(first)))).toEqual(other(mined(first)));
  expect(standingOf(mined(first)).blocks).toMatchObject([{ height: HEIGHT }]);
});

test('a damaged answer is refused, or leaves a proof that reads and has lost nothing', () => {
  const changed = fc
    .tuple(fc.nat(blockAnswer.length - 1), fc.uint8Array({ maxLength: 3 }), fc.nat(3))
    .map(([at, put, cut]) => Buffer.concat([blockAnswer.subarray(0, at), put, blockAnswer.subarray(at + cut)]));
  const hostile = fc.constantFrom(Buffer.alloc(9000, 0x08), Buffer.alloc(20, 0xf3), Buffer.alloc(99, 0xff));
  fc.assert(
    fc.property(fc.oneof(changed, hostile, fc.uint8Array()), (answer) => {
      let file;
      try {
        file = extendProof(first, message, answer);
      } catch (error) {
        if (error.code === 'timestamp_invalid') return;
        throw error;
      }
      expect(standingOf(file).pending).toContainEqual({ uri: 'https://a.example.com', message });
    }),
    { seed: 7, numRuns: 1000 },
  );
});

test("an address in a calendar's answer is followed only to a calendar", async () => {
  const asked = [];
  const http = { send: async ({ url }) => (asked.push(new URL(url).host), { status: 404 }) };
  const calendars = new Calendars(http, ['https://ots.example.com']);
  const uris = [
    'https://ots.example.com/',
    'https://ots.example.com.example.net',
    'https://a.calendar.opentimestamps.org.example.net',
    'https://a.calendar.opentimestamps.org',
  ];
  for (const uri of uris) await calendars.upgrade(uri, message);
  expect(asked).toEqual(['ots.example.com', 'a.calendar.opentimestamps.org']);
});

test('a proof that gets no block is given up after 30 days and fewer than 80 questions', () => {
  let proof = open({ id: 'a', organizationId: 'b', subjectId: null, hash: '', nonce: '' }, '2031-01-01T00:00:00.000Z');
  const events = [];
  for (let asked = 0; proof.askAt !== null && asked < 80; asked++) {
    const decision = decide(proof, { type: 'asked', file: 'AA==' }, proof.askAt);
    events.push(...decision.events.map(({ type, at }) => [type, at.slice(0, 10)]));
    proof = decision.state;
  }
  expect(events).toEqual([
    ['proof.submitted', '2031-01-01'],
    ['proof.abandoned', '2031-01-31'],
  ]);
});

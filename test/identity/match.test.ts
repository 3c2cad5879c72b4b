import { expect, test } from '@jest/globals';
import fc from 'fast-check';
import { identityOf } from '../../domain/identity/identity.js';
import { canMatch, mismatchOf } from '../../domain/identity/match.js';
import { matchedFacts } from '../../domain/identity/provider.js';

const invitee = { email: 'kim@example.com', phoneNumber: '+31612345678', name: 'Zoë O’Quill', reference: 'aB-12' };
const rules = (equals, rest = {}) => ({
  id: 'one',
  name: 'Example ID',
  kind: 'oidc',
  level: 2,
  match: { claim: 'it', equals },
  keepClaims: [],
  ...rest,
});
const identityFrom = (settings, claims) =>
  identityOf(settings, { subject: 'someone', claims, authenticatedAt: '2026-01-01T00:00:00.000Z' });
const mismatch = (equals, claims, facts = invitee) =>
  mismatchOf(rules(equals), identityFrom(rules(equals), claims), facts);

test.each([
  [
    'email',
    ['Kim@Example.com', ['other@example.com', 'kim@example.com']],
    ['\u212aim@example.com', 'kim@example.com\0', 'kim@example.co'],
  ],
  ['phoneNumber', ['+31 6 1234-5678', 'tel:+31612345678', '0031612345678'], ['0612345678', '+31612345678;ext=1']],
  ['name', ["ZOE\u0308  O'QUILL"], ['Zoe O’Quill', 'ZoëO’Quill', 'O’Quill Zoë']],
  ['reference', [' aB-12 '], ['ab-12', 'aB12', 'aB-123', { id: 'aB-12' }]],
])('matches by %s', (equals, same, others) => {
  for (const it of same) expect(mismatch(equals, { it })).toBeNull();
  for (const it of others) expect(mismatch(equals, { it })).toMatch(/is not the invitee's/);
});

test('takes no value that is missing, or that the provider says it has not verified', () => {
  const it = invitee.email;
  for (const it_verified of [true, 'True']) expect(mismatch('email', { it, it_verified })).toBeNull();
  for (const it_verified of [false, 'false', 0, '']) expect(mismatch('email', { it, it_verified })).toMatch(/verified/);
  expect(mismatch('email', { it: null, email: it })).toMatch(/did not send/);
  expect(mismatch('reference', { it: '' }, { ...invitee, reference: null })).toMatch(/has no reference/);
  expect(canMatch(rules('reference'), { ...invitee, reference: null })).toBe(false);
  expect(canMatch(rules('reference'), invitee)).toBe(true);
});

test('keeps only the claims that were asked for, and finds the name', () => {
  const claims = { it: 'x', acr: 'high', born: '1985', unasked: 'y', given_name: 'Zoë', family_name: 'Quill' };
  const { name, claims: kept } = identityFrom(rules('name', { keepClaims: ['born', 'constructor'] }), claims);
  expect([name, kept]).toEqual(['Zoë Quill', { it: 'x', acr: 'high', born: '1985' }]);
  expect(identityFrom(rules('name', { nameClaims: ['family_name', 'given_name'] }), claims).name).toBe('Quill Zoë');
  expect(identityFrom(rules('name'), { given_name: 'Zoë' }).name).toBeNull();
});

test('whatever a provider sends, the identity is small, can be stored, and is not the invitee', () => {
  const keepClaims = Array.from({ length: 20 }, (_, index) => `claim${index}`);
  const long = fc.string({ unit: 'binary', minLength: 1 }).map((text) => text.repeat(100));
  const value = fc.oneof(fc.jsonValue(), long, fc.array(long));
  const claims = fc.dictionary(fc.constantFrom('it', 'name', ...keepClaims), value);
  fc.assert(
    fc.property(claims, fc.constantFrom(...matchedFacts), (given, equals) => {
      const identity = identityFrom(rules(equals, { keepClaims }), given);
      const text = [identity.name, ...Object.entries(identity.claims).flat(2)].join('');
      expect(text.length).toBeLessThan(4100);
      expect(text).not.toMatch(/[\p{Cc}\p{Cs}]/u);
      expect(mismatchOf(rules(equals), identity, invitee)).not.toBeNull();
    }),
    { seed: 7, numRuns: 60 },
  );
});

import { Readable } from 'node:stream';
import { expect, test } from '@jest/globals';
import fc from 'fast-check';
import { signedCopy } from '../../activities/dossier/signed-copy.js';
import { carry, ratedCarried } from '../../domain/assurance/carry.js';
import { counts, identitiesFor, nextStep } from '../../domain/assurance/demand.js';
import { deadEndOf, stepsOf, waysAt } from '../../domain/assurance/ways.js';
import { sharedWith } from '../../domain/dossier/coverage.js';
import { plusSeconds } from '../../domain/time.js';
import { encodePersonalName } from '../../trust/x509/names.js';

const AT = '2030-01-01T10:00:00.000Z';
const ada = { name: 'Ada Quill', email: 'ada@example.com', phoneNumber: '+12025550100', reference: 'E-1' };
const bank = {
  id: 'bank',
  name: 'Bank',
  kind: 'oidc',
  level: 3,
  enabled: true,
  match: { claim: 'sub', equals: 'reference' },
  updatedAt: plusSeconds(AT, -60),
};
const identity = { providerId: 'bank', level: 3, subject: 'E-1', claims: { sub: 'E-1' } };
const passedAt = { otp_email: AT, otp_sms: AT, 'provider:bank': AT };
const proofs = { methods: ['otp_email', 'otp_sms'], identities: [identity], passedAt };
const source = { dossierId: 'first', invitee: ada, proofs };
const offer = { providers: [bank], hasSms: true };

const asked = (assuranceLevel, more = {}) => ({ ...ada, authenticationMethods: [], assuranceLevel, ...more });
const methodsOf = (rated) => rated.map(({ method }) => method);
const carried = (to, providers = [bank], seconds = 60) =>
  carry(to, null, [source], providers, plusSeconds(AT, seconds)).map(ratedCarried);

test('a signer chooses among the methods that reach the level, after those that are named', () => {
  expect(methodsOf(waysAt(asked(1), 'level', offer))).toEqual(['provider:bank', 'otp_email', 'otp_sms']);
  expect(methodsOf(waysAt(asked(2), 'level', { ...offer, hasSms: false }))).toEqual(['provider:bank']);
  expect(stepsOf(asked(3, { authenticationMethods: ['otp_email', 'otp_sms'] }), offer)).toEqual([
    'otp_email',
    'otp_sms',
    'level',
  ]);
  expect(stepsOf(asked(2, { authenticationMethods: ['otp_sms'] }), offer)).toEqual(['otp_sms']);
  expect(
    nextStep(asked(3), [
      { method: 'otp_email', level: 1 },
      { method: 'otp_sms', level: 2 },
    ]),
  ).toBe('level');
});

test('a demand that cannot be met names its cure', () => {
  expect(deadEndOf(asked(3), offer)).toBeNull();
  expect(deadEndOf(asked(3, { reference: null }), offer)[1]).toContain(
    'give the reference that "Bank" is matched with',
  );
  expect(deadEndOf(asked(3, { delegatedBy: ada }), offer)[0]).toBe('assuranceLevel');
  const named = asked(undefined, { authenticationMethods: ['provider:bank'] });
  expect(deadEndOf(named, { ...offer, providers: [{ ...bank, enabled: false }] })[1]).toContain('is disabled');
  expect(deadEndOf(named, { ...offer, providers: [] })[1]).toContain('is none of');
});

test('what was passed stands for 30 minutes, for the same person, while its provider stays as it was', () => {
  expect(methodsOf(carried(asked(2), [bank], 1799))).toEqual(['otp_sms', 'provider:bank']);
  expect(carried(asked(2), [bank], 1800)).toEqual([]);
  expect(carried(asked(2, { phoneNumber: '+12025550101', reference: 'E-2' }))).toEqual([]);
  expect(carried(asked(1, { name: 'Bo Quill', reference: null }))).toEqual([]);
  expect(carried(asked(3), [{ ...bank, updatedAt: plusSeconds(AT, 1) }])).toEqual([]);
  expect(carried(asked(3), [{ ...bank, enabled: false }])).toEqual([]);
  expect(carried(asked(undefined, { authenticationMethods: ['otp_sms'] }))).toEqual([]);
  expect(carry(asked(3), null, [source], [bank], plusSeconds(AT, 900))).toMatchObject([{ at: AT }]);
});

test('nothing is carried that its holder could not have passed on that link', () => {
  const or = (value, other) => fc.constantFrom(value, value, other, null);
  const invitees = fc.record({
    name: fc.constantFrom(ada.name, 'Bo Quill'),
    email: or(ada.email, 'bo@example.com'),
    phoneNumber: or(ada.phoneNumber, '+12025550101'),
    reference: or(ada.reference, 'E-2'),
    delegatedBy: fc.constantFrom(null, ada),
    authenticationMethods: fc.subarray(['otp_email', 'otp_sms', 'provider:bank']),
    assuranceLevel: fc.constantFrom(1, 2, 3),
  });
  const providers = fc
    .record({ level: fc.constantFrom(1, 2, 3), enabled: fc.boolean() })
    .map((today) => (today.level === bank.level ? today : { ...today, updatedAt: plusSeconds(AT, 1) }));
  fc.assert(
    fc.property(invitees, providers, (to, today) => {
      const couldPass = [
        to.email === ada.email && { method: 'otp_email', level: 1 },
        to.phoneNumber === ada.phoneNumber && { method: 'otp_sms', level: 2 },
        today.enabled && to.reference === 'E-1' && !to.delegatedBy && { method: 'provider:bank', level: today.level },
      ].filter((one) => one && counts(to, one));
      expect(couldPass).toEqual(expect.arrayContaining(carried(to, [{ ...bank, ...today }])));
    }),
    { seed: 7, numRuns: 400 },
  );
});

test('a dossier that a code covered gets no identity, and no code to another number', () => {
  const shared = sharedWith(proofs, ada, { ...ada, phoneNumber: '+12025550101' });
  expect(shared.methods).toEqual(['otp_email']);
  expect(shared).not.toHaveProperty('identities');
});

test('a session keeps the latest identity of each named provider, and the strongest other', () => {
  const [old, fresh, weak, strong] = [
    ['a', 1],
    ['a', 1],
    ['b', 2],
    ['c', 3],
  ].map(([providerId, level], n) => ({ providerId, level, n }));
  expect(identitiesFor({ authenticationMethods: ['provider:a'] }, [old, strong, weak, fresh])).toEqual([strong, fresh]);
});

test.each([
  ['PNOSE-190001019876', /PNOSE-190001019876/],
  ['ada@example.com', /SHA256:[\w+/]{43}=/],
  ['7'.repeat(65), /SHA256:[\w+/]{43}=/],
])('the identifier %s fits a serialNumber whole, or as its hash', (identifier, written) => {
  expect(Buffer.from(encodePersonalName('Ada Quill', identifier)).toString('latin1')).toMatch(written);
});

test.each([
  [{ authenticationMethods: ['otp_sms'] }, 1],
  [{ assuranceLevel: 1 }, 1],
  [{ assuranceLevel: 2 }, 0],
  [{ authenticationMethods: ['provider:bank'] }, 0],
])('one who was asked for %j is mailed %i signed files', async (demand, count) => {
  const invitees = [{ ...ada, authenticationMethods: [], answer: { state: 'approved' }, ...demand }];
  const dossier = { invitees, owners: [], round: { files: [{ name: 'Loan', hash: 'h', size: 3, signed: null }] } };
  const store = { open: async () => Readable.from([Buffer.from('pdf')]) };
  expect(await signedCopy(store, dossier, ada.email)).toHaveLength(count);
});

import { expect, test } from '@jest/globals';
import fc from 'fast-check';
import { changesBetween, termFacts } from '../../commands/guarantee/certificate-terms.js';
import { asOf } from '../../domain/evidence/guarantee-verification.js';

test('an amendment is told by what it changed, without the address of either beneficiary', () => {
  const before = { beneficiary: { name: 'Old Ltd', address: '1 Sample Street' }, expiryDate: '2030-01-31' };
  const after = { beneficiary: { name: 'New Ltd' }, expiryDate: null, guaranteeText: 'word '.repeat(50) };
  expect(changesBetween(before, after)).toEqual([
    'Beneficiary: from Old Ltd to New Ltd',
    'Expiry date: from 2030-01-31 to none',
    'Wording: changed',
  ]);
});

test("no party's text can start a line of its own in the history", () => {
  const text = fc.string({ unit: fc.constantFrom('a', ' ', '\n', '\r', '\u2028', 'א'), minLength: 1 });
  const isOneLine = (guaranteeText: string) => {
    expect(changesBetween({}, { guaranteeText })).toEqual([expect.stringMatching(/^Wording: .*$/)]);
  };
  fc.assert(fc.property(text, isOneLine), { seed: 5 });
});

test('codes are put into words, and one that has none stays as it is', () => {
  const terms = {
    demandIndicator: 'NPRT',
    guaranteeType: 'CUSTOMS',
    governingLaw: 'OTHER',
    governingLawOther: 'Scots',
  };
  expect(termFacts({ ...terms, contractNumber: 'constructor' })).toMatchObject({
    Demands: ['No partial demands'],
    Type: ['CUSTOMS'],
    'Governing law': ['Scots'],
    'Transaction number': ['constructor'],
  });
});

test('a guarantee is out of force from its expiry, though that is not yet on record', () => {
  const guarantee: any = { status: 'ISSUED', expiresAt: '2030-02-01T00:00:00.000Z' };
  expect(asOf(guarantee, '2030-01-31T23:59:59.999Z').status).toBe('ISSUED');
  expect(asOf(guarantee, guarantee.expiresAt)).toMatchObject({ status: 'EXPIRED', endedAt: guarantee.expiresAt });
});

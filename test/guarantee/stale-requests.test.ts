// A request waits for its answer, and the guarantee moves on meanwhile.
import { expect, test } from '@jest/globals';
import { amendment, claim, euros, party, Register, release } from './simulation.js';

test.each([release(null), release(50), amendment({ nominalAmount: euros(50) })])(
  "the beneficiary's own $kind gives way to its later claim, and not to an earlier one (%#)",
  (ask) => {
    const register = Register.issued();
    register.ask('beneficiary', ask);
    register.ask('beneficiary', claim(60));
    expect(register.grant(0)).toBe('claims_open');
    register.giveBack(0);
    register.askAgain(0);
    expect(register.grant(0)).toBeNull();
  },
);

test('a full release does not give up an increase that came after it', () => {
  const register = Register.issued();
  register.ask('beneficiary', release(null));
  register.amend('guarantor', { nominalAmount: euros(500) });
  expect(register.grant(0)).toBe('amount_exceeded');
  register.giveBack(0);
  register.askAgain(0);
  expect([register.grant(0), register.state.actions[0].settled]).toEqual([null, euros(500)]);
});

test('a copy of the terms changes only what differed when it was sent', () => {
  const register = Register.issued({ governingLaw: 'DE' });
  const copy = { nominalAmount: euros(100), validity: 'LIMITED', expiryDate: '2030-06-30', governingLaw: 'DE' };
  expect(() => register.amend('applicant', copy)).toThrow('needs something to change');
  register.amend('applicant', { ...copy, contractNumber: 'C-2' });
  const later = { nominalAmount: euros(200), expiryDate: '2030-12-31', governingLaw: 'FR' };
  register.amend('guarantor', later);
  expect(register.grant(0)).toBeNull();
  expect(register.view('beneficiary').guarantee).toMatchObject({
    ...later,
    contractNumber: 'C-2',
    availableAmount: euros(200),
    expiresAt: '2030-12-31T23:00:00.000Z',
  });
});

test('an extension in place of payment is shortened only by a later request of the beneficiary', () => {
  const register = Register.issued();
  const shorter = { expiryDate: '2030-08-31' };
  register.amend('applicant', shorter);
  register.amend('beneficiary', shorter);
  register.ask('beneficiary', claim(100, '2030-12-31'));
  register.amend('guarantor', { expiryDate: '2031-03-31' });
  expect([register.grant(0), register.grant(1), register.amend('guarantor', shorter)]).toEqual(
    Array(3).fill('invalid_request'),
  );
  expect(register.amend('guarantor', { expiryDate: '2030-12-31' })).toBeNull();
  register.amend('beneficiary', shorter);
  expect([register.grant(5), register.state.terms.expiryDate]).toEqual([null, '2030-08-31']);
});

test('an amendment that waited over a reassignment neither undoes it nor repeats it', () => {
  const [first, next] = [party('first', false), party('next', false)];
  const register = Register.issued({ beneficiary: first });
  register.amend('applicant', { beneficiary: { ...first, address: '2 Sample Street' } });
  register.amend('applicant', { beneficiary: { ...next, uuid: party('in another book').uuid } });
  register.amend('guarantor', { beneficiary: next });
  expect([register.grant(0), register.grant(1)]).toEqual(['wrong_state', 'wrong_state']);
});

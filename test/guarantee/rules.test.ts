import { expect, test } from '@jest/globals';
import { pending } from '../../domain/guarantee/pending.js';
import { amendment, claim, euros, party, Register, release } from './simulation.js';

const statuses = ({ state }: Register) => [state.status, ...state.actions.map(({ status }) => status)];

test('an answer to an earlier submission is refused', () => {
  const register = new Register();
  register.giveBack();
  register.as('applicant', { type: 'resubmit', ...register.application({ nominalAmount: euros(900) }) });
  expect([register.issue(false, 1), register.issue(false, 2)]).toEqual(['request_changed', null]);
  register.report('sealed');
  register.ask('beneficiary', claim(10));
  register.giveBack(0);
  register.askAgain(0);
  expect([register.grant(0, { submission: 1 }), register.grant(0, { submission: 2 })]).toEqual([
    'request_changed',
    null,
  ]);
});

test.each([
  [null, null, null],
  ['NMLT', null, 'demand_not_allowed'],
  ['NPRT', 'demand_not_allowed', null],
  ['NMPT', 'demand_not_allowed', 'demand_not_allowed'],
])('with the demand indicator %s, a partial claim gives %s and a second one %s', (demandIndicator, partial, second) => {
  expect(Register.issued({ demandIndicator }).ask('beneficiary', claim(40))).toBe(partial);
  const register = Register.issued({ demandIndicator });
  expect([register.ask('beneficiary', claim(100)), register.ask('beneficiary', claim(100))]).toEqual([null, second]);
  register.giveBack(0);
  expect(register.askAgain(0)).toBeNull();
});

test('nobody but the beneficiary can cut an open claim short', () => {
  const register = Register.issued();
  register.ask('beneficiary', claim(10));
  register.grant(0);
  register.ask('beneficiary', claim(60));
  register.ask('applicant', release(50));
  expect([
    register.grant(2),
    register.ask('guarantor', { kind: 'close' }),
    register.ask('guarantor', release(null), { originator: 'beneficiary' }),
    register.ask('guarantor', amendment({ nominalAmount: euros(60) })),
    register.ask('guarantor', amendment({ beneficiary: party('successor') })),
  ]).toEqual(Array(5).fill('claims_open'));
  register.ask('guarantor', amendment({ demandIndicator: 'NMPT' }));
  expect(register.grant(1)).toBeNull();
});

test("a full release in the beneficiary's name takes what is left, and says how much", () => {
  const register = Register.issued();
  register.ask('guarantor', claim(30));
  register.ask('guarantor', release(null), { originator: 'beneficiary' });
  const { guarantee, actions } = register.view('beneficiary');
  expect(actions[1]).toMatchObject({
    releaseType: 'FULL',
    amount: euros(70),
    originator: 'BENEFICIARY',
    sender: 'GUARANTOR',
  });
  expect(guarantee).toMatchObject({ status: 'RELEASED', releasedAmount: euros(70), availableAmount: euros(0) });
});

test("the applicant's charges stay hidden in an amendment made in the beneficiary's name", () => {
  const register = Register.issued();
  register.ask('guarantor', amendment({}), { originator: 'beneficiary', fields: { charges: '2 per cent' } });
  expect(JSON.stringify(register.view('applicant'))).toContain('2 per cent');
  expect(JSON.stringify(register.view('beneficiary'))).not.toContain('2 per cent');
});

test('an extension after expiry answers an extend-or-pay, and only that', () => {
  const register = Register.issued();
  register.ask('beneficiary', claim(100, '2030-12-31'));
  register.ask('applicant', release(10));
  register.wait(180);
  expect(statuses(register)).toEqual(['EXPIRED', 'REQUESTED', 'WITHDRAWN']);
  expect(register.ask('guarantor', amendment({ expiryDate: '2030-12-30' }))).toBe('guarantee_expired');
  register.ask('guarantor', amendment({ expiryDate: '2030-12-31' }));
  expect(statuses(register)).toEqual(['ISSUED', 'WITHDRAWN', 'WITHDRAWN', 'ISSUED']);
  expect(register.state.expiresAt).toBe('2030-12-31T23:00:00.000Z');
});

test('an unlimited guarantee sets no timer, and its workflow waits', () => {
  const { state, now } = Register.issued({ expiryDate: null });
  expect(pending(state, now)).toEqual({ work: [], deadline: null, waits: true });
});

test('a new beneficiary does not step into the requests of the one before, nor find them used up', () => {
  const register = Register.issued();
  for (let index = 0; index < 150; index++) {
    register.ask('beneficiary', release(1));
    register.giveBack(index);
  }
  expect(register.ask('beneficiary', claim(1))).toBe('too_many');
  register.ask('guarantor', amendment({ beneficiary: party('successor') }));
  expect(register.view('beneficiary').actions).toHaveLength(1);
  expect([register.askAgain(0), register.ask('beneficiary', claim(1))]).toEqual(['not_found', null]);
  const passedOn = register.events.find(({ type }) => type === 'guarantee.passedOn');
  expect(passedOn.data.audience).toEqual({ beneficiary: party('beneficiary').uuid });
});

test('a claim is paid in part, which settles it and frees what two claims would strand', () => {
  const register = Register.issued();
  for (const amount of [60, 60]) register.ask('beneficiary', claim(amount));
  register.wait(180);
  const pay = (index: number, amount: number) => register.grant(index, { amount: euros(amount) });
  expect([pay(0, 61), pay(0, 60), register.grant(1), pay(1, 40)]).toEqual([
    'invalid_request',
    null,
    'amount_exceeded',
    null,
  ]);
  const { guarantee, actions } = register.view('beneficiary');
  expect(actions[1]).toMatchObject({ status: 'ISSUED', amount: euros(60), paidAmount: euros(40) });
  expect(guarantee).toMatchObject({ status: 'CLOSED', paidAmount: euros(100) });

  const whole = Register.issued({ demandIndicator: 'NMPT' });
  whole.ask('beneficiary', claim(100));
  expect([whole.grant(0, { amount: euros(30) }), whole.ask('beneficiary', claim(70))]).toEqual([
    null,
    'demand_not_allowed',
  ]);
});

test('a lodged claim counts from the day on which it came, and goes on as any other', () => {
  const register = Register.issued();
  register.wait(3);
  expect([
    register.lodge(claim(10), '2030-01-06'),
    register.lodge(claim(10), '2030-01-11'),
    register.ask('guarantor', claim(10, '2030-12-31')),
    register.lodge(claim(10, '2030-12-31'), '2030-01-08'),
  ]).toEqual([...Array(3).fill('invalid_request'), null]);
  expect(register.view('beneficiary').actions).toMatchObject([
    { status: 'REQUESTED', sender: 'GUARANTOR', examinationDeadline: '2030-01-15', extendOrPayDeadline: '2030-02-07' },
  ]);
  expect([register.giveBack(0), register.askAgain(0), register.grant(0)]).toEqual([null, null, null]);
  expect(register.view('applicant').actions).toMatchObject([{ sender: 'BENEFICIARY', presentedOn: '2030-01-10' }]);
});

test('after expiry only the guarantor enters a claim, and only one that came in time', () => {
  const register = Register.issued();
  register.wait(180);
  const presentedOn = '2030-06-30';
  expect([
    register.lodge(claim(10)),
    register.lodge(claim(10), '2030-07-01'),
    register.ask('beneficiary', claim(10), { presentedOn }),
    register.lodge(claim(10), presentedOn),
    register.ask('guarantor', claim(20), { presentedOn }),
  ]).toEqual(['guarantee_expired', 'guarantee_expired', 'forbidden', null, null]);
  expect(register.view('applicant').guarantee).toMatchObject({ availableAmount: euros(10), paidAmount: euros(20) });
  register.giveBack(0);
  expect(register.askAgain(0)).toBe('guarantee_expired');
  register.ask('guarantor', { kind: 'close' });
  expect(register.lodge(claim(10), presentedOn)).toBe('wrong_state');
});

test("an issue is dated from the guarantee's own date until tomorrow", () => {
  const register = Register.issued();
  register.ask('beneficiary', claim(10));
  const on = (date: string) => register.grant(0, { issue: { ...register.decided(), date } });
  expect(['2030-01-06', '2030-01-09', '2030-01-08'].map(on)).toEqual(['invalid_request', 'invalid_request', null]);
});

test("the guarantor's remarks stay its own, and a beneficiary's files do not pass to the next", () => {
  const register = Register.issued();
  const fields = { comments: 'secret', approvedBy: 'secret', bankInformation: 'secret' };
  register.ask('guarantor', release(1), { originator: 'applicant', fields });
  expect(JSON.stringify(register.view('guarantor'))).toContain('secret');
  expect(JSON.stringify([register.view('applicant'), register.view('beneficiary')])).not.toContain('secret');

  const files = [{ id: 'advice' }];
  register.ask('guarantor', claim(1), { issue: register.decided({ claimAttachments: files }) });
  register.ask('guarantor', release(1), { issue: register.decided({ issuedReleaseFiles: files }) });
  const counts = (role: any) =>
    register
      .view(role)
      .actions.slice(1, 3)
      .map(({ issuance }) => issuance.files.length);
  expect(counts('beneficiary')).toEqual([1, 1]);
  register.amend('guarantor', { beneficiary: party('successor') });
  expect([counts('applicant'), counts('beneficiary')]).toEqual([
    [1, 1],
    [0, 0],
  ]);
});

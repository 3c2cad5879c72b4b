import { isDeepStrictEqual } from 'node:util';
import { expect, test } from '@jest/globals';
import fc from 'fast-check';
import { dayOf, plusDays } from '../../domain/calendar.js';
import { Refusal } from '../../domain/errors.js';
import { pending } from '../../domain/guarantee/pending.js';
import { isOpen, partyOf, roles } from '../../domain/guarantee/state.js';
import { amendment, claim, euros, party, Register, release } from './simulation.js';

type Step = (register: Register) => unknown;

/** A step prints as its arguments, so that a failure can be read. */
const step = <T extends unknown[]>(
  name: string,
  act: (register: Register, ...args: T) => unknown,
  ...args: { [K in keyof T]: fc.Arbitrary<T[K]> }
) =>
  fc.tuple<T>(...args).map((values): Step =>
    Object.assign((register: Register) => act(register, ...values), {
      toString: () => `${name} ${JSON.stringify(values)}`,
    }),
  );

const onAction = (name: string, act: (register: Register, index: number) => unknown) =>
  step(
    name,
    (register, back: number) =>
      register.state.actions.length > back && act(register, register.state.actions.length - 1 - back),
    fc.nat(2),
  );

const role = fc.constantFrom(...roles);
const amount = fc.constantFrom(10, 30, 40, 60, 100, 150);
const day = fc.constantFrom('2030-03-01', '2030-09-30', '2031-12-31', null);
const indicator = fc.constantFrom(null, null, 'NMLT', 'NPRT', 'NMPT');
const beneficiary = fc.constantFrom(party('beneficiary'), party('successor'), party('unregistered', false));
const changes = fc.record(
  { nominalAmount: amount.map(euros), expiryDate: day, beneficiary, demandIndicator: indicator },
  { requiredKeys: [] },
);
const ask = fc.oneof(
  { weight: 4, arbitrary: fc.tuple(amount, day).map(([sum, to]) => claim(sum, to)) },
  { weight: 4, arbitrary: fc.option(amount).map(release) },
  { weight: 4, arbitrary: changes.map(amendment) },
  { weight: 1, arbitrary: fc.constant({ kind: 'close' }) },
);
const wait = step(
  'wait',
  (register, days: number, isLate: boolean) => register.wait(days, isLate),
  fc.constantFrom(1, 4, 100),
  fc.boolean(),
);

const beforeIssue = fc.oneof(
  step('return', (register) => register.giveBack()),
  step(
    'resubmit',
    (register, sum: number) =>
      register.as('applicant', { type: 'resubmit', ...register.application({ nominalAmount: euros(sum) }) }),
    amount,
  ),
  step('issue', (register, hasSignatories: boolean) => register.issue(hasSignatories), fc.boolean()),
  step(
    'report',
    (register, type: string) => register.report(type),
    fc.constantFrom('signatoriesInvited', 'signatoriesDone', 'issuingFailed', 'sealed'),
  ),
);

/** Sends all the terms back with one of them changed, as a form would. */
function amendCopy(register: Register, by: any, contract: number) {
  const { nominalAmount, expiryDate } = register.state.terms;
  const expiry = expiryDate ? { validity: 'LIMITED', expiryDate } : { validity: 'UNLIMITED' };
  try {
    register.amend(by, { nominalAmount, ...expiry, contractNumber: `C-${contract}` });
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
  }
}

const anyStep = fc.oneof(
  step('copy', amendCopy, role, fc.nat(3)),
  {
    weight: 2,
    arbitrary: step(
      'lodge',
      (register, sum: number, to: string | null, back: number) =>
        register.lodge(claim(sum, to), plusDays(dayOf(register.now, 'UTC'), -back)),
      amount,
      day,
      fc.constantFrom(0, 1, 100),
    ),
  },
  step(
    'overtake',
    (register, asked: object, sum: number) => {
      const index = register.state.actions.length;
      return register.ask('beneficiary', asked) ?? register.ask('beneficiary', claim(sum)) ?? register.grant(index);
    },
    ask,
    amount,
  ),
  onAction('pay a part', (register, index) => register.grant(index, { amount: euros(30) })),
  { weight: 8, arbitrary: step('ask', (register, by: any, asked: object) => register.ask(by, asked), role, ask) },
  { weight: 3, arbitrary: step('claim', (register, sum: number) => register.ask('beneficiary', claim(sum)), amount) },
  { weight: 6, arbitrary: onAction('grant', (register, index) => register.grant(index)) },
  { weight: 2, arbitrary: wait },
  onAction('return', (register, index) => register.giveBack(index)),
  onAction('resubmit', (register, index) => register.askAgain(index)),
  onAction('withdraw', (register, index) => {
    const { id, originator } = register.state.actions[index];
    return register.as(originator, { type: 'withdraw', actionId: id });
  }),
  step('deliver', (register) => register.as('applicant', { type: 'deliver' })),
  step(
    'mail',
    (register, outcome: string) =>
      register.apply({
        type: 'delivered',
        deliveries: register.state.outbox.map(({ id }) => ({ id, outcome, detail: 'No.' })),
      }),
    fc.constantFrom('sent', 'failed', 'rejected'),
  ),
  beforeIssue,
);

/** Takes many guarantees through steps in any order. `check` is called before each step, and what it gives after. */
function forAnyOrder(check: (register: Register) => () => void) {
  const seen = new Set<string>();
  const issuing: Step[] = [(register) => register.issue(), (register) => register.report('sealed')];
  const terms = fc.record({ demandIndicator: indicator, beneficiary });
  const steps = fc.tuple(fc.array(beforeIssue, { maxLength: 4 }), fc.array(anyStep, { minLength: 10, maxLength: 30 }));
  const property = fc.property(terms, fc.nat(4), steps, (given, delivered, [first, rest]) => {
    const register = new Register(given, delivered > 0);
    for (const next of [...first, ...issuing, ...rest]) {
      const checkAfter = check(register);
      next(register);
      checkAfter();
    }
    for (const { type } of register.events) seen.add(type);
  });
  fc.assert(property, { seed: 758, numRuns: 150 });
  // A property holds of nothing if the steps never get this far.
  const reached = [
    'claim.issued',
    'claim.lapsed',
    'claim.extended',
    'release.issued',
    'request.unsigned',
    'guarantee.expired',
    'guarantee.closed',
    'guarantee.released',
    'guarantee.reassigned',
  ];
  expect([...seen]).toEqual(expect.arrayContaining(reached));
}

const cents = ({ amount: text }) => Number(text.replace('.', ''));

test('no order of commands overdraws a guarantee', () => {
  forAnyOrder((register) => () => {
    const { guarantee, actions } = register.view('guarantor');
    if (!guarantee) return;
    const taken = actions
      .filter((action) => action.status === 'ISSUED' && action.amount)
      .reduce((sum, action) => sum + cents(action.paidAmount ?? action.amount), 0);
    expect(actions.filter((action) => action.paidAmount && cents(action.paidAmount) > cents(action.amount))).toEqual(
      [],
    );
    const left = cents(guarantee.nominalAmount) - taken;
    expect(left).toBeGreaterThanOrEqual(0);
    expect(cents(guarantee.paidAmount) + cents(guarantee.releasedAmount)).toBe(taken);
    if (guarantee.status !== 'ISSUED') return;
    expect([cents(guarantee.availableAmount), left > 0]).toEqual([left, true]);
  });
});

test('no order of commands changes a guarantee that has ended, or lets in a claim that came after expiry', () => {
  const substance = ({ state: { status, terms, actions, endedAt } }: Register) => ({ status, terms, actions, endedAt });
  const claims = ({ state }: Register, inTime: string) =>
    state.actions
      .filter(({ ask: { kind }, direct, presentedOn }) => kind === 'claim' && !(direct && presentedOn <= inTime))
      .reduce((sum, { submission }) => sum + submission, 0);
  forAnyOrder((register) => {
    const inTime = register.state.terms.expiryDate ?? '';
    const [before, presented, { expiresAt }] = [substance(register), claims(register, inTime), register.state];
    const isPast = expiresAt !== null && expiresAt <= register.now;
    return () => {
      expect(isPast && claims(register, inTime) !== presented).toBe(false);
      if (before.status !== 'CLOSED' && before.status !== 'RELEASED') return;
      expect(substance(register)).toEqual(before);
    };
  });
});

test('no issue takes from a claim that was sent after its request, and no copy of the terms changes them', () => {
  const left = ({ state }: Register) =>
    state.actions.reduce((sum, { settled }) => sum - (settled ? cents(settled) : 0), cents(state.terms.nominalAmount));
  forAnyOrder((register) => {
    const [{ actions, terms }, before] = [register.state, left(register)];
    return () => {
      // Those that were open before the step, or came with it.
      const waiting = register.state.actions.filter((_, index) => index >= actions.length || isOpen(actions[index]));
      const issued = waiting.find(({ status }) => status === 'ISSUED');
      if (!issued || issued.ask.kind === 'claim') return;
      const later = waiting.filter(({ sentOn }) => sentOn.revision > issued.sentOn.revision);
      const claimed = later.reduce(
        (sum, { ask: asked }) => sum + (asked.kind === 'claim' ? cents(asked.amount) : 0),
        0,
      );
      expect(left(register)).toBeGreaterThanOrEqual(Math.min(claimed, before));
      const isCopy = issued.ask.kind === 'amendment' && issued.ask.repeats.length > 0;
      expect(isCopy ? register.state.terms : terms).toEqual(terms);
    };
  });
});

test('nothing that a party can read changes without a notification to it', () => {
  forAnyOrder((register) => {
    const before = roles.map((role) => ({ role, id: partyOf(register.state, role).uuid, view: register.view(role) }));
    const count = register.events.length;
    return () => {
      for (const { role, id, view } of before) {
        if (isDeepStrictEqual(register.view(role), view)) continue;
        const told = register.events.slice(count).map(({ data }) => data.audience[role]);
        // Both the party that was, and the party that is.
        const readers = [...(view.request || view.guarantee ? [id] : []), partyOf(register.state, role).uuid];
        expect(told).toEqual(expect.arrayContaining(readers));
      }
    };
  });
});

test('a timer always clears what it was set for, and a guarantee in force always has its expiry ahead', () => {
  forAnyOrder((register) => () => {
    register.apply({ type: 'tick' });
    const { work, deadline, waits } = pending(register.state, register.now);
    expect(work.map(({ kind }) => kind)).not.toContain('tick');
    const { status, expiresAt } = register.state;
    if (status !== 'ISSUED') return;
    expect(waits && (expiresAt === null || deadline!.at <= expiresAt)).toBe(true);
  });
});

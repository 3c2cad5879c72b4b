import assert from 'node:assert/strict';
import { expect, test } from '@jest/globals';
import fc from 'fast-check';
import type { Invitee } from '../../domain/dossier/state.js';
import { DAY, Simulation } from './simulation.js';

const cast = fc.array(
  fc.record({
    position: fc.constantFrom(undefined, 1, 2, 3),
    readOnly: fc.boolean(),
    authenticationMethods: fc.constantFrom([], [], ['otp_email']),
    email: fc.constantFrom('a@example.com', 'b@example.com'),
  }),
  { minLength: 1, maxLength: 4 },
);

const weights = {
  invite: 6,
  approve: 10,
  work: 10,
  fail: 3,
  wait: 4,
  view: 1,
  return: 1,
  resubmit: 3,
  revoke: 1,
  login: 5,
  guess: 1,
  unblock: 1,
  correct: 1,
  delegate: 1,
  remind: 1,
  extend: 1,
};
const kinds = [
  ...Object.entries(weights).flatMap(([kind, weight]) => Array(weight * 2).fill(kind)),
  'decline',
  'decline',
  'cancel',
];
const steps = fc.array(fc.record({ kind: fc.constantFrom(...kinds), pick: fc.nat(99) }), {
  maxLength: 90,
  size: 'max',
});

const ENDINGS = ['completed', 'declined', 'expired', 'cancelled'].map((state) => `dossier.${state}`);

function checkStory({ events, dossier }: Simulation) {
  const endings = events.filter(({ type }) => ENDINGS.includes(type));
  expect(endings.map(({ type }) => type)).toEqual([`dossier.${dossier.state}`]);
  expect(dossier).toMatchObject({ outbox: [], signings: [], reportDue: null });
  expect(events.map(({ at }) => at)).toEqual(events.map(({ at }) => at).toSorted());
  const afterwards = events.slice(events.indexOf(endings[0]) + 1);
  expect(
    afterwards.filter(({ type }) => !/^invite\.revoked|code|authenticated|blocked|undeliverable/.test(type)),
  ).toEqual([]);

  for (let round = 1; round <= dossier.round.number; round++) {
    const story = events.filter(({ data }) => data.round === round);
    const whoDid = (type: string) => story.filter((event) => event.type === type).map(({ data }) => data.inviteeId);
    const approved = whoDid('invitee.approved');
    const answered = [...approved, ...whoDid('invitee.declined'), ...whoDid('invitee.returned')];
    expect(new Set(answered).size).toBe(answered.length);

    const people = new Map(dossier.invitees.map((invitee) => [invitee.id as unknown, invitee]));
    const isSatisfied = (invitee: Invitee, by: unknown[]) =>
      invitee.group === null
        ? by.includes(invitee.id)
        : by.filter((id) => people.get(id)!.group !== null).length === dossier.groups[0].required;
    const before: unknown[] = [];
    const proven = new Set<unknown>();
    let deadline = '';
    for (const { type, at, data } of story) {
      const who = people.get(data.inviteeId)!;
      deadline = (data.expiresAt as string) ?? deadline;
      if (type === 'invitee.authenticated') proven.add(who);
      if (/blocked|corrected|delegated/.test(type)) proven.delete(who);
      if (!/^invitee\.(approved|declined|returned|delegated)/.test(type)) continue;
      const ahead = dossier.invitees.filter(({ position }) => position !== null && position < (who.position ?? 0));
      assert.ok(
        ahead.every((invitee) => isSatisfied(invitee, before)),
        'Answered out of turn',
      );
      assert.ok(!isSatisfied(who, before), 'Answered when no longer needed');
      assert.ok(at < deadline, 'Answered after the deadline');
      assert.ok(
        type === 'invitee.delegated' || who.authenticationMethods.length === 0 || proven.has(who),
        'Answered with no code',
      );
      if (type === 'invitee.approved') before.push(who.id);
    }

    // Signatures follow consent, in its order, each on the file that the one before left.
    const signers = approved.filter((id) => !people.get(id)!.readOnly);
    const signed = whoDid('invitee.signed');
    expect(signed).toEqual(
      dossier.state === 'completed' && round === dossier.round.number ? signers : signers.slice(0, signed.length),
    );
    const hashes = story.filter(({ type }) => type === 'invitee.signed').map(({ data }: any) => data.files[0]);
    expect(hashes.map(({ hashBefore }) => hashBefore)).toEqual(
      ['0', ...hashes.map(({ hashAfter }) => hashAfter)].slice(0, -1),
    );

    const everyone = dossier.invitees.every((invitee) => isSatisfied(invitee, approved));
    if (round === dossier.round.number && dossier.state !== 'cancelled')
      assert.equal(dossier.state === 'completed', everyone);
  }
  expect(events.filter(({ data }) => Number(data.reminder) > 5 || Number(data.tries) > 5)).toEqual([]);
}

test('no sequence of commands breaks the rules of a dossier', () => {
  const seen = new Set<string>();
  fc.assert(
    fc.property(cast, fc.constantFrom(0, 0, 1, 2), steps, (people, quorum, sequence) => {
      const simulation = new Simulation(people, quorum);
      for (const step of sequence) simulation.step(step);
      simulation.runOut();
      checkStory(simulation);
      for (const { type } of simulation.events) seen.add(type);
    }),
    { seed: 20_300_101, numRuns: 400 },
  );
  const rare = [
    'dossier.resubmitted',
    'invitee.reminded',
    'invite.expired',
    'invitee.undeliverable',
    'invitee.blocked',
    'invitee.delegated',
  ];
  expect([...seen]).toEqual(expect.arrayContaining([...ENDINGS, ...rare]));
});

/** One invitee with an open invite by mail, which has been sent. */
function invited(invitee: object = {}) {
  const simulation = new Simulation([invitee]);
  const invite = simulation.invite(simulation.dossier.invitees[0].id, 2);
  simulation.send({ type: 'invite', invites: [invite], keyId: 'key' });
  simulation.work(true);
  return { simulation, act: (type: string, more = {}) => simulation.act(type, invite.id, more) };
}

test('a code holds for 15 minutes, a new one comes after 60 seconds, and a session lasts two hours', () => {
  const { simulation, act } = invited({ authenticationMethods: ['otp_email'] });
  const after = (seconds: number, type: string, more = {}) => (simulation.wait(seconds), act(type, more));
  act('sendCode', { codeId: 'first' });
  expect([after(59, 'sendCode'), after(1, 'sendCode')]).toEqual(['too_soon', undefined]);
  expect(act('tryCode', { codeId: 'first' })).toBe('code_expired');
  expect(after(900, 'tryCode')).toBe('code_expired');
  act('sendCode');
  expect(after(899, 'tryCode')).toBeUndefined();
  expect([after(7199, 'view'), after(1, 'approve')]).toEqual([undefined, 'code_required']);
});

test('wrong tries add up across codes', () => {
  const { simulation, act } = invited({ authenticationMethods: ['otp_email'] });
  for (let tries = 0; tries < 5; tries++) {
    expect([act('sendCode'), act('tryCode', { isRight: false })]).toEqual([undefined, undefined]);
    simulation.wait(60);
  }
  expect(act('sendCode')).toBe('blocked');
});

test('an invitee is reminded by hand once a day, three times', () => {
  const { simulation, act } = invited();
  const answers = [0, DAY - 1, 1, DAY, DAY].map((seconds) => (simulation.wait(seconds), act('remind')));
  expect(answers).toEqual([undefined, 'too_soon', undefined, undefined, 'too_many_reminders']);
});

test('an extension keeps a link alive past the old deadline, and cannot shorten or revive', () => {
  const { simulation, act } = invited();
  expect(act('extend', { expiresAt: simulation.now })).toBe('invalid_request');
  act('extend');
  simulation.wait(30.5 * DAY);
  expect(act('view')).toBeUndefined();
  expect(simulation.dossier.invitees[0].viewedAt).toBe(simulation.now);
  simulation.wait(DAY);
  expect([act('extend', { expiresAt: '2031-01-01T00:00:00.000Z' }), act('approve')]).toEqual([
    'wrong_state',
    'link_expired',
  ]);
});

test('when a second invite is revoked, the first reminds again', () => {
  const { simulation } = invited();
  const second = simulation.invite(simulation.dossier.invitees[0].id, 2);
  simulation.send({ type: 'invite', invites: [second], keyId: 'key' });
  simulation.work(true);
  simulation.act('revoke', second.id);
  simulation.runOut();
  expect(simulation.events.filter(({ type }) => type === 'invitee.reminded')).toHaveLength(5);
});

test('a signature that is stuck in a returned round does not hold up the next', () => {
  const simulation = new Simulation([{}, {}]);
  const everyone = (kind: string) => [0, 1].forEach((pick) => simulation.step({ kind, pick }));
  everyone('invite');
  simulation.step({ kind: 'approve', pick: 0 });
  simulation.step({ kind: 'return', pick: 1 });
  simulation.step({ kind: 'resubmit', pick: 0 });
  simulation.work(false);
  everyone('approve');
  while (simulation.work(true));
  expect(simulation.dossier.state).toBe('completed');
  expect(simulation.events.filter(({ type }) => type === 'invitee.signed').map(({ data }) => data.round)).toEqual([
    2, 2,
  ]);
});

test('a dossier whose texts outgrow what Temporal carries is refused, not stalled', () => {
  const simulation = new Simulation(Array.from({ length: 100 }, () => ({})));
  const invite = () => {
    const invites = simulation.dossier.invitees.map(({ id }) => ({
      ...simulation.invite(id, 0),
      message: '漢'.repeat(2000),
    }));
    return simulation.send({ type: 'invite', invites, keyId: 'key' });
  };
  expect([invite(), invite()]).toEqual([undefined, 'dossier_too_large']);
});

test('passing the first method again buys no more guesses at the second', () => {
  const { simulation, act } = invited({
    phoneNumber: '+447700900123',
    authenticationMethods: ['otp_email', 'otp_sms'],
  });
  const guess = (times: number) => {
    simulation.wait(60);
    for (const type of ['sendCode', 'tryCode']) act(type, { session: null });
    act('sendCode');
    return Array.from({ length: times }, () => act('tryCode', { isRight: false })).at(-1);
  };
  expect([guess(4), guess(2)]).toEqual([undefined, 'blocked']);
});

test('a new name needs a new code', () => {
  const { act } = invited({ authenticationMethods: ['otp_email'] });
  for (const type of ['sendCode', 'tryCode']) act(type);
  act('correct', { changes: { name: 'Somebody Else' } });
  expect(act('approve')).toBe('code_required');
});

test('a resubmission keeps an extension, and who passed the request on', () => {
  const { simulation, act } = invited();
  act('extend', { expiresAt: '2031-01-01T00:00:00.000Z' });
  act('delegate', { newInviteId: 'theirs' });
  expect(act('delegate')).toBe('link_revoked');
  simulation.act('return', 'theirs');
  simulation.step({ kind: 'resubmit', pick: 0 });
  expect(simulation.dossier).toMatchObject({
    round: { number: 2 },
    expiresAt: '2031-01-01T00:00:00.000Z',
    invitees: [{ delegatedBy: { name: 'Person 0' } }],
  });
});

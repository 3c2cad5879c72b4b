import { expect, test } from '@jest/globals';
import fc from 'fast-check';
import { linkStatus } from '../../domain/dossier/link.js';
import { pending } from '../../domain/dossier/pending.js';
import { problemsOf } from '../../domain/dossier/problems.js';
import { isLastSignature } from '../../domain/dossier/turn.js';
import { DAY, Simulation } from '../domain/simulation.js';

const credential = {
  provider: 'provider',
  providerName: 'Example Trust',
  id: 'credential',
  certificate: {
    name: 'A',
    subject: 'CN=A',
    issuer: 'CN=B',
    issuerName: 'B',
    notAfter: '2040-01-01',
    fingerprint: 'f',
  },
  demands: { pin: null, code: { label: null, numeric: true, optional: false, sent: true }, confirmation: false },
};

/** Everyone is invited, and the link of the invitee at an index is `links[index]`. */
function atQes(people: object[], quorum = 0) {
  const world = new Simulation(people, quorum);
  world.dossier.signatureLevel = 'qes';
  for (const invitee of world.dossier.invitees) if (!invitee.readOnly) invitee.credential = credential;
  const invites = world.dossier.invitees.map(({ id }) => world.invite(id, 0));
  world.send({ type: 'invite', invites, keyId: 'key' });
  const links = invites.map(({ id }) => id);
  let count = 0;
  const head = () => ({ round: 1, inviteeId: world.dossier.signings[0]?.inviteeId });
  const files = [{ id: 'file', revision: { hash: 'h', size: 2, tail: 't' }, hiddenFields: [] }];
  return Object.assign(world, {
    links,
    consent: (index: number, attempt: number | null = null) =>
      world.act('approve', links[index], { authorization: { id: `a${++count}`, attempt } }),
    sign: () =>
      world.send({
        type: 'signed',
        ...head(),
        signature: { files, certificate: { subject: 'A', fingerprint: 'f', chain: 'c' } },
      }),
    refuse: (fault: any = 'pin_wrong') =>
      world.send({
        type: 'signingRefused',
        ...head(),
        refusal: { fault, detail: 'No', wasTry: fault === 'pin_wrong' },
      }),
    statuses: () => links.map((link) => linkStatus(world.dossier, link, world.now)),
  });
}

test('a turn passes on the signature, and a refusal costs nobody else their answer', () => {
  const world = atQes([{ position: 1 }, { position: 1 }, { position: 2 }]);
  world.consent(0);
  world.consent(1);
  expect(world.statuses()).toEqual(['signing', 'signing', 'waiting']);
  expect(world.act('decline', world.links[0])).toBe('already_answered');
  expect(world.act('correct', world.links[0])).toBe('already_answered');
  world.refuse();
  world.sign();
  expect(world.statuses()).toEqual(['open', 'signed', 'waiting']);
  world.consent(0);
  world.sign();
  expect(world.statuses()).toEqual(['signed', 'signed', 'open']);
});

test('a try is not made twice, three wrong ones block, and an outage is no wrong try', () => {
  const world = atQes([{}]);
  world.consent(0, 1);
  world.refuse();
  world.consent(0, 1);
  expect(world.dossier.signings).toEqual([]);
  for (const fault of ['unavailable', 'pin_wrong', 'unavailable']) {
    world.consent(0);
    world.refuse(fault);
  }
  expect(problemsOf(world.dossier)).toMatchObject([{ code: 'provider_unavailable' }]);
  world.consent(0);
  world.refuse();
  expect([world.consent(0), world.act('askProviderCode', world.links[0])]).toEqual(['blocked', 'blocked']);
  world.act('correct', world.links[0], { changes: {}, credential });
  expect(world.statuses()).toEqual(['blocked']);
  world.act('unblock', world.links[0]);
  expect(world.statuses()).toEqual(['open']);
});

test('a code is asked for at most every 30 seconds', () => {
  const world = atQes([{}]);
  const ask = () => world.act('askProviderCode', world.links[0]);
  expect([ask(), world.wait(29), ask(), world.wait(1), ask()]).toEqual([
    undefined,
    undefined,
    'too_soon',
    undefined,
    undefined,
  ]);
});

test('one who waits behind a signature that is held up is told when their code lapses', () => {
  const world = atQes([{}, {}]);
  world.consent(0);
  world.consent(1);
  expect(pending(world.dossier, world.now).deadline).toMatchObject({ reason: 'A PIN and code lapse' });
  world.wait(300);
  world.send({ type: 'tick' });
  expect(world.statuses()).toEqual(['signing', 'open']);
  expect(world.dossier.invitees[1].tries).toMatchObject({ wrong: 0, failure: { fault: 'lapsed' } });
});

test.each([
  ['sign', 'completed'],
  ['refuse', 'expired'],
] as const)('the last consent holds off the deadline: on "%s" the dossier is %s', (outcome, state) => {
  const world = atQes([{}]);
  world.consent(0);
  world.wait(31 * DAY);
  world[outcome]();
  world.send({ type: 'tick' });
  expect(world.dossier.state).toBe(state);
});

test('whatever happens, each answer has its signature, and only the last is the archive one', () => {
  const person = fc.record({ position: fc.constantFrom(1, undefined), readOnly: fc.constantFrom(false, false, true) });
  const kinds = [
    'consent',
    'consent',
    'consent',
    'consent',
    'sign',
    'sign',
    'sign',
    'refuse',
    'unblock',
    'wait',
    'rare',
  ];
  const steps = fc.array(fc.tuple(fc.constantFrom(...kinds), fc.nat(59)), { minLength: 20, maxLength: 60 });
  let completed = 0;
  const property = fc.property(
    fc.array(person, { minLength: 1, maxLength: 3 }),
    fc.nat(2),
    steps,
    (people, quorum, all) => {
      const world = atQes(people, quorum);
      const lasts: boolean[] = [];
      for (const [kind, pick] of all) {
        const index = pick % world.links.length;
        const [first] = world.dossier.signings;
        if (kind === 'sign' && first) lasts.push(isLastSignature(world.dossier, first));
        if (kind === 'consent') world.consent(index);
        else if (kind === 'sign' || kind === 'refuse') world[kind]();
        else if (kind === 'wait') {
          world.wait(pick * 10);
          world.send({ type: 'tick' });
        } else if (kind !== 'rare' || pick < 10)
          world.act(kind === 'rare' ? ['return', 'decline'][pick % 2] : kind, world.links[index]);

        const { invitees, signings, state } = world.dossier;
        const signers = invitees.filter(({ answer, readOnly }) => answer?.state === 'approved' && !readOnly);
        const signed = world.events
          .filter(({ type }) => type === 'invitee.signed')
          .map(({ data }) => data.inviteeId as string);
        expect(signed.toSorted()).toEqual(signers.map(({ id }) => id).toSorted());
        expect(
          invitees.filter(({ group, answer }) => group && answer?.state === 'approved').length,
        ).toBeLessThanOrEqual(quorum);
        expect(invitees.filter(({ tries }) => (tries?.wrong ?? 0) > 3)).toEqual([]);
        expect(state === 'pending' ? [] : signings).toEqual([]);
      }
      if (world.dossier.state !== 'completed') return;
      completed++;
      expect(lasts).toEqual(lasts.map((_, index) => index === lasts.length - 1));
    },
  );
  fc.assert(property, { seed: 6, numRuns: 60 });
  expect(completed).toBeGreaterThan(15);
});

// Stamps, approvals and identifications as rules, each with the others in its way.
import { expect, test } from '@jest/globals';
import fc from 'fast-check';
import { questionOf, verdictIn } from '../../domain/approval/call.js';
import { pending } from '../../domain/dossier/pending.js';
import { problemsOf } from '../../domain/dossier/problems.js';
import { isLastSignature, nextSignings } from '../../domain/dossier/turn.js';
import { DAY } from '../domain/simulation.js';
import { World } from '../domain/world.js';

const IDENTIFY = { identificationMethods: ['vouched'] };

test('a consent that waits holds up no other, and joins the queue behind the signature in the making', () => {
  const world = new World([{}, {}]);
  world.consent(0);
  world.consent(1);
  world.judge(1, 'allow');
  const [head] = nextSignings(world.dossier);
  expect([head.name, isLastSignature(world.dossier, head)]).toEqual(['Person 1', false]);
  world.judge(0, 'allow');
  expect(world.dossier.signings.map(({ name }) => name)).toEqual(['Person 1', 'Person 0']);
});

test('a group that has its number, or a return, takes back the consents that wait', () => {
  const group = new World([{}], 1);
  group.consent(0);
  group.consent(1);
  group.judge(1, 'allow');
  expect(group.statuses()).toEqual(['unneeded', 'signed', 'unneeded']);
  const returned = new World([{}, {}]);
  returned.consent(0);
  returned.act('return', returned.links[1]);
  expect(returned.dossier.signings).toEqual([]);
});

test("the endpoint's silence costs nobody their deadline, but a late denial does", () => {
  const world = new World([{}]);
  world.consent(0);
  world.wait(40 * DAY);
  world.send({ type: 'tick' });
  expect(world.statuses()).toEqual(['signing']);
  world.judge(0, 'deny');
  world.runOut();
  expect(world.dossier.state).toBe('expired');
});

test('a PIN does not keep while the endpoint is silent', () => {
  const world = new World([{}]);
  world.dossier.invitees[0].credential = {
    provider: 'p',
    providerName: 'P',
    id: 'c',
    certificate: { subject: 'A', fingerprint: 'f' },
  } as any;
  world.consent(0, { authorization: { id: 'pin', attempt: null } });
  expect(pending(world.dossier, world.now).work.map(({ kind }) => kind)).toEqual(['approval']);
  world.wait(3600);
  world.send({ type: 'tick' });
  expect([world.statuses(), world.dossier.invitees[0].tries?.failure?.fault]).toEqual([['open'], 'lapsed']);
});

test('a look-up that was overtaken by an approval or a correction does not count', () => {
  const world = new World([IDENTIFY]);
  const early = world.lookUp();
  world.identify('Person 0');
  world.send(early);
  expect(pending(world.dossier, world.now).work).toEqual([{ kind: 'lookUp' }]);
  const found = world.lookUp();
  world.act('correct', world.links[0], { changes: { email: 'other@example.com' } });
  world.send(found);
  expect(world.dossier.invitees[0].identified).toBeUndefined();
});

test('one identified person does not count twice in a group', () => {
  const world = new World([{ ...IDENTIFY, name: 'Ada' }], 2);
  world.identify('Ada');
  world.work(true);
  expect(world.statuses()).toEqual(['open', 'unidentified', 'unidentified']);
  expect(problemsOf(world.dossier)).toMatchObject([{ code: 'identified_twice' }]);
});

test('the completion shows nothing to a member who was never identified', () => {
  const world = new World([IDENTIFY], 1);
  world.identify('Person 0');
  world.work(true);
  world.consent(0);
  while (world.dossier.state === 'pending') world.work(true);
  expect(world.statuses()).toEqual(['completed', 'unneeded', 'unneeded']);
  expect(world.dossier.outbox.map(({ to }) => to.name)).toEqual(['Person 0', 'Owner']);
});

test('the endpoint does not take a delegate for the one who was asked', () => {
  const world = new World([{ reference: 'E-1' }]);
  world.act('delegate', world.links[0]);
  world.consent(0);
  const [signing] = world.dossier.signings;
  expect(JSON.parse(questionOf(world.dossier, signing, signing.approval!)).data.signer).toMatchObject({
    reference: null,
    delegatedBy: { name: 'Person 0' },
  });
});

test('only a clear decision is one, and its reason is made fit to show', () => {
  const read = (text: string) => verdictIn(Buffer.from(text));
  for (const text of [
    '',
    'allow',
    '"allow"',
    'true',
    '{}',
    '[]',
    '{"decision":"ALLOW"}',
    '{"decision":"waive"}',
    '{"allow":true}',
  ])
    expect(read(text)).toBeNull();
  expect(read('\ufeff{"decision":"deny","reason":" Too\\r\\nhigh\\u0000"}')).toEqual({
    decision: 'deny',
    reason: 'Too high',
  });
  fc.assert(
    fc.property(fc.string({ unit: 'binary', maxLength: 900, size: 'max' }), (reason) => {
      expect(read(JSON.stringify({ decision: 'deny', reason }))!.reason ?? '').toMatch(/^[^\p{Cc}\p{Cs}]{0,500}$/u);
    }),
    { seed: 7, numRuns: 50 },
  );
});

// Levels, identifications, approvals, qualified signatures and stamps, each with the others and every detour in its way.
import assert from 'node:assert/strict';
import { expect, test } from '@jest/globals';
import fc from 'fast-check';
import { showsFiles } from '../../domain/dossier/link.js';
import { isClosed } from '../../domain/dossier/state.js';
import { termsOf } from '../../domain/dossier/turn.js';
import { DAY } from './simulation.js';
import { CREDENTIAL, World } from './world.js';

const person = fc.record({
  position: fc.constantFrom(undefined, 1, 2),
  readOnly: fc.constantFrom(false, false, true),
  assuranceLevel: fc.constantFrom(undefined, undefined, 1, 3),
  identificationMethods: fc.constantFrom([], [], ['vouched']),
});
const stamp = fc.record({ when: fc.constantFrom('before', 'after'), fileId: fc.constantFrom(null, 'annex') });
const weights = { consent: 9, work: 9, begin: 4, signIn: 5, identify: 3, resubmit: 2, guess: 2, fail: 1, wait: 1 };
const detours = ['return', 'correct', 'delegate', 'add', 'unblock', 'end'];
const kinds = [...Object.entries(weights).flatMap(([kind, weight]) => Array(weight).fill(kind)), ...detours];
const plan = fc.record({
  people: fc.array(person, { minLength: 1, maxLength: 3 }),
  quorum: fc.nat(2),
  stamps: fc.array(stamp, { maxLength: 3 }),
  isQualified: fc.constantFrom(false, false, true),
  steps: fc.array(fc.tuple(fc.constantFrom(...kinds), fc.nat(99)), { maxLength: 70, size: 'max' }),
});

function play(world: World, kind: string, pick: number) {
  const { invitees, round } = world.dossier;
  const index = pick % invitees.length;
  const link = world.links[index];
  if (kind === 'consent') world.consent(index, pick > 80 ? { approvalId: undefined } : {});
  else if (kind === 'begin') world.begin(true, pick);
  else if (kind === 'signIn') world.signIn(index, pick > 70 ? 2 : 3);
  else if (kind === 'identify') world.identify(invitees[index].name);
  else if (kind === 'guess') {
    const miss = { outcome: 'reject', providerId: 'level3', providerName: 'Token', detail: null, tryId: null };
    for (const _ of [1, 2, 3]) world.act('missSignIn', link, miss);
    for (const type of ['sendCode', 'tryCode']) world.act(type, link);
  } else if (kind === 'add') {
    const invitee = { ...termsOf(invitees[index]), id: `n${invitees.length}`, name: `New ${pick}`, group: null };
    if (world.act('addInvitee', link, { invitee, after: round.layoutId, layoutId: 'layout' })) return;
    world.send({ type: 'invite', invites: [world.invite(invitee.id, 0)], keyId: 'key' });
  } else if (kind === 'end') world.act(pick > 80 ? 'cancel' : 'decline', link);
  else if (detours.includes(kind)) world.act(kind, link);
  else world.step({ kind, pick });
}

/** From here on everyone does their part. Once all have consented, the service takes longer than the dossier has. */
function cooperate(world: World, isQualified: boolean) {
  world.step({ kind: 'resubmit', pick: 0 });
  for (let turns = 0; turns < 60 && !isClosed(world.dossier); turns++) {
    for (const [index, { id, name }] of world.dossier.invitees.entries()) {
      world.act('unblock', world.links[index]);
      if (world.statuses()[index] === 'expired')
        world.send({ type: 'invite', invites: [world.invite(id, 0)], keyId: 'key' });
      if (!world.known.has(name)) world.identify(name);
      if (world.statuses()[index] !== 'open') continue;
      world.signIn(index, 3);
      world.consent(index);
    }
    const isUpToUs = world.statuses().every((status) => /^(signing|signed|unneeded|declined)$/.test(status));
    if (isUpToUs && !isQualified) world.wait(40 * DAY);
    if (!world.work(true)) world.wait(300);
  }
}

function checkPeople({ events, dossier }: World) {
  for (const { id, assuranceLevel = 0, identificationMethods } of dossier.invitees) {
    let [level, wrong, round, isIdentified, isAllowed] = [0, 0, 1, false, true];
    for (const { type, data } of events.filter((event) => event.data.inviteeId === id) as any[]) {
      if (data.round < round) continue;
      const isAnother = data.round > round || /corrected|delegated/.test(type);
      if (isAnother) [level, wrong, round, isIdentified, isAllowed] = [0, 0, data.round, false, true];
      if (type === 'invitee.unblocked') wrong = 0;
      if (type === 'invitee.codeWrong') assert.ok(++wrong <= 5 || !assuranceLevel, 'Guessed more than five times');
      if (type === 'invitee.authenticated') level = Math.max(level, data.identity?.level ?? 1);
      if (type === 'invitee.identified') isIdentified = true;
      if (type === 'invitee.consented') isAllowed = !data.approvalId;
      // The next consent may come when the endpoint is gone.
      if (/allowed|denied|signingFailed/.test(type)) isAllowed = true;
      if (!/^invitee\.(consented|approved|signed)/.test(type)) continue;
      assert.ok(level >= assuranceLevel, 'Signed below the level');
      assert.ok(isIdentified || !identificationMethods, 'Signed unidentified');
      assert.ok(isAllowed || type === 'invitee.consented', 'Signed before the endpoint answered');
    }
    const acts = events.filter(({ data }) => data.inviteeId === id).map(({ type }) => type);
    assert.doesNotMatch(acts.join(), /denied,invitee\.signed/);
  }
}

function checkCompletion({ events, dossier, revisions }: World) {
  const { round, invitees, groups } = dossier;
  const made = events.filter(({ type, data }) => /stamped|signed/.test(type) && data.round === round.number) as any[];
  const approved = invitees.filter(({ answer }) => answer?.state === 'approved');
  expect(approved).toHaveLength(invitees.filter(({ group }) => !group).length + (groups[0]?.required ?? 0));
  const due = [...round.stamps!, ...approved.filter(({ readOnly }) => !readOnly)].map(({ id }) => id);
  expect(made.map(({ data }) => String(data.stampId ?? data.inviteeId)).toSorted()).toEqual(due.toSorted());
  expect(made.map(({ data }) => data.when ?? 'signed').join(' ')).toMatch(/^(before ?)*(signed ?)*(after ?)*$/);
  for (const { hashBefore, hashAfter } of made.flatMap(({ data }) => data.files))
    assert.equal(revisions.get(hashAfter)!.base, hashBefore, 'A signature was overwritten');
  for (const { signed } of round.files) assert.ok(!signed || revisions.get(signed.hash)!.isArchived, 'Not archived');
}

test('whatever came before, a dossier can complete, and does so only with all that it demands', () => {
  const seen = new Set<string>();
  fc.assert(
    fc.property(plan, ({ people, quorum, stamps, isQualified, steps }) => {
      const world = new World(people, quorum, stamps);
      for (const invitee of world.dossier.invitees.filter(({ readOnly }) => isQualified && !readOnly))
        Object.assign(invitee, { credential: CREDENTIAL, allowDelegation: false });
      for (const [kind, pick] of steps) play(world, kind, pick);
      world.send({ type: 'tick' });
      const hasEnded = isClosed(world.dossier);
      cooperate(world, isQualified);
      checkPeople(world);
      for (const { type } of world.events) seen.add(type);
      for (const [index, { identificationMethods, identified }] of world.dossier.invitees.entries())
        assert.ok(!identificationMethods || identified || !showsFiles(world.statuses()[index]), 'Shown unidentified');
      assert.ok(hasEnded || world.dossier.state === 'completed', `Left ${world.dossier.state}`);
      if (world.dossier.state === 'completed') checkCompletion(world);
    }),
    { seed: 7, numRuns: 100 },
  );
  const rare = 'resubmitted cancelled declined delegated added denied blocked signingFailed identificationDropped';
  expect([...seen].map((type) => type.split('.')[1])).toEqual(expect.arrayContaining(rare.split(' ')));
});

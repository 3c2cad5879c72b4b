// Stamps, approvals and identifications as rules, each with the others in its way.
import { expect, test } from '@jest/globals';
import fc from 'fast-check';
import { verdictIn } from '../../domain/approval/call.js';
import { unidentifiedIn } from '../../domain/dossier/identification.js';
import { linkStatus } from '../../domain/dossier/link.js';
import { pending } from '../../domain/dossier/pending.js';
import { problemsOf } from '../../domain/dossier/problems.js';
import { isLastSignature, nextSignings } from '../../domain/dossier/turn.js';
import { DAY, Simulation } from '../domain/simulation.js';

const AWAY = { code: 'away', detail: 'Away' };
const IDENTIFY = { identificationMethods: ['vouched'] };

class World extends Simulation {
  links: string[];
  /** The names that the directory has identified. */
  known = new Set<string>();
  private made = 0;

  constructor(people: object[], quorum = 0, stamps: string[] = []) {
    super(people, quorum);
    const plain = { name: 'Stamp', key: null, reason: null, image: null, fileId: null, apiKeyId: 'key' };
    this.dossier.round.stamps = stamps.map((when: any, at) => ({
      ...plain,
      id: `s${at}`,
      when,
      stampedAt: null,
      setback: null,
    }));
    const invites = this.dossier.invitees.map(({ id }) => this.invite(id, 0));
    this.send({ type: 'invite', invites, keyId: 'key' });
    this.links = invites.map(({ id }) => id);
  }

  consent(index: number, more = {}) {
    return this.act('approve', this.links[index % this.links.length], { approvalId: `a${++this.made}`, ...more });
  }

  judge(index: number, decision: any) {
    const { approval } = this.dossier.signings.find(({ inviteeId }) => inviteeId === this.dossier.invitees[index].id)!;
    this.send({ type: 'judged', approvalId: approval!.id, verdict: { decision, reason: null } });
  }

  lookUp(): any {
    const entries = unidentifiedIn(this.dossier)
      .filter(({ name }) => this.known.has(name))
      .map(({ id, name }) => [id, { signerId: name, identificationId: name, name, method: 'vouched' }]);
    return { type: 'lookedUp', lookUp: this.dossier.lookUp, found: Object.fromEntries(entries) };
  }

  identify(name: string) {
    this.known.add(name);
    this.send({ type: 'lookAgain', outdated: null });
  }

  statuses() {
    return this.links.map((link) => linkStatus(this.dossier, link, this.now));
  }

  /** An odd `pick` has an approval denied. */
  override work(succeeds: boolean, pick = 0) {
    const { work } = pending(this.dossier, this.now);
    const due: any = work[pick % work.length];
    const files = [{ id: 'file', revision: { hash: `s${++this.made}`, size: 2, tail: 't' }, hiddenFields: [] }];
    const signature = { files, certificate: { subject: 'Seal', fingerprint: 'f', chain: 'c' } };
    const verdict = { decision: pick % 2 ? 'deny' : 'allow', reason: null };
    const report = {
      lookUp: this.lookUp(),
      stamp: { type: succeeds ? 'stamped' : 'stampFailed', stampId: due?.id, key: null, signature, failure: AWAY },
      approval: { type: succeeds ? 'judged' : 'approvalFailed', approvalId: due?.id, verdict, failure: AWAY },
    }[due?.kind as string];
    if (!report) return super.work(succeeds, pick);
    // Twice, as an activity may run twice.
    for (const _ of [1, 2]) this.send(report);
    return true;
  }
}

test('whatever happens, nobody signs unallowed or unidentified, and the stamps keep their places', () => {
  const person = fc.record({ readOnly: fc.boolean(), identificationMethods: fc.constantFrom([], ['vouched']) });
  const kinds = 'consent consent consent work work work work fail identify identify wait correct decline'.split(' ');
  const step = fc.tuple(fc.constantFrom(...kinds), fc.nat(20));
  const stamps = fc.array(fc.constantFrom('before', 'after'), { maxLength: 3 });
  const plans = fc.tuple(
    fc.array(person, { minLength: 1, maxLength: 2 }),
    fc.nat(2),
    stamps,
    fc.array(step, { minLength: 40, maxLength: 70 }),
  );
  let completed = 0;
  fc.assert(
    fc.property(plans, ([people, quorum, whens, steps]) => {
      const world = new World(people, quorum, whens);
      for (const [kind, pick] of steps) {
        const { invitees } = world.dossier;
        if (kind === 'consent') world.consent(pick);
        else if (kind === 'identify') world.identify(invitees[pick % invitees.length].name);
        else if (kind === 'wait') world.wait(pick * 10);
        else if (kind === 'work' || kind === 'fail') world.work(kind === 'work', pick);
        else if (pick < 8) world.act(kind, world.links[pick % invitees.length], { changes: { name: `Other ${pick}` } });
        const due = pending(world.dossier, world.now).work.map((work) => work.kind);
        expect(due.includes('stamp') && due.includes('sign')).toBe(false);
      }
      world.runOut();

      const { events, dossier } = world;
      const actsOf = ({ id }) =>
        events
          .filter(({ data }) => data.inviteeId === id)
          .map(({ type }) => type.split('.')[1])
          .join();
      const approved = dossier.invitees.filter(({ answer }) => answer?.state === 'approved');
      const signed = dossier.invitees.filter((one) => actsOf(one).includes('signed'));
      for (const one of signed) expect(actsOf(one)).toMatch(/consented,allowed,approved,signed$/);
      for (const one of approved.filter((some) => some.identificationMethods))
        expect(one.identified?.name).toBe(one.name);
      const order = events
        .filter(({ type }) => /stamped|signed/.test(type))
        .map(({ data }) => (data.when as string) ?? 'signed');
      expect(order.join(' ')).toMatch(/^(before ?)*(signed ?)*(after ?)*$/);
      if (dossier.state !== 'completed') return;
      completed++;
      expect(signed).toEqual(approved.filter(({ readOnly }) => !readOnly));
      expect(order.filter((one) => one !== 'signed')).toHaveLength(whens.length);
    }),
    { seed: 7, numRuns: 60 },
  );
  expect(completed).toBeGreaterThan(15);
});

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

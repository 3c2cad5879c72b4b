import assert from 'node:assert/strict';
import { expect, test } from '@jest/globals';
import fc from 'fast-check';
import type { Command } from '../../domain/dossier/commands.js';
import { decide } from '../../domain/dossier/decide.js';
import { pending } from '../../domain/dossier/pending.js';
import type { Dossier } from '../../domain/dossier/state.js';
import { Refusal } from '../../domain/errors.js';
import type { NewEvent } from '../../domain/lifecycle.js';
import { plusSeconds } from '../../domain/time.js';

const DAY = 86_400;
const START = '2030-01-01T00:00:00.000Z';
const keyId = 'key';

const cast = fc.array(
  fc.record({
    position: fc.constantFrom(null, 1, 2, 3),
    readOnly: fc.boolean(),
    email: fc.constantFrom('a@example.com', 'b@example.com'),
  }),
  { minLength: 1, maxLength: 4 },
);

const weights = { invite: 6, approve: 10, work: 10, fail: 3, wait: 4, view: 1, return: 1, resubmit: 3, revoke: 1 };
const kinds = [
  ...Object.entries(weights).flatMap(([kind, weight]) => Array(weight * 2).fill(kind)),
  'decline',
  'cancel',
];
const steps = fc.array(fc.record({ kind: fc.constantFrom(...kinds), pick: fc.nat(99) }), {
  maxLength: 60,
  size: 'max',
});

/** Plays callers, signers, the clock and the worker against the rules. */
class Simulation {
  state: Dossier | null = null;
  events: NewEvent[] = [];
  now = START;
  private count = 0;
  private readonly terms;

  constructor(people: { position: number | null; readOnly: boolean; email: string }[]) {
    const rest = { phoneNumber: null, reference: null, locale: 'en', redirectUrl: null };
    this.terms = {
      layoutId: 'layout',
      files: [{ id: 'file', name: 'File', hash: '0', size: 1, pages: 1, certified: false, uploadedAt: START }],
      invitees: people.map((one, index) => ({ id: `p${index}`, name: `Person ${index}`, ...one, ...rest })),
    };
    const owners = [{ id: 'o', name: 'Owner', email: 'a@example.com', cc: false }];
    const texts = { name: 'Lease', reference: null, metadata: {}, message: null, locale: 'en', timeZone: 'UTC' };
    const details = { ...texts, reminderIn: DAY, expiresIn: 30 * DAY, owners };
    this.send({ type: 'create', id: 'd', organizationId: 'org', details, terms: this.terms, keyId });
  }

  get dossier() {
    return this.state!;
  }

  send(command: Command) {
    const before = JSON.stringify(this.state);
    try {
      const decision = decide(this.state, command, this.now);
      assert.equal(JSON.stringify(this.state), before);
      if (!decision) return;
      assert.equal(decision.state.revision, (this.state?.revision ?? 0) + 1);
      this.state = JSON.parse(JSON.stringify(decision.state));
      assert.deepEqual(this.state, decision.state);
      this.events.push(...decision.events);
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
    }
  }

  invite(inviteeId: string, pick: number) {
    const channel = pick % 3 ? ('email' as const) : null;
    return { id: `i${this.count++}`, inviteeId, channel, message: null, expiresIn: (pick % 2 ? 3 : 30) * DAY };
  }

  work(succeeds: boolean, pick = 0) {
    const { work } = pending(this.dossier, this.now);
    const due = work[pick % work.length];
    if (!due) return false;
    const before = this.dossier.revision;
    if (due.kind === 'tick') this.send({ type: 'tick' });
    if (due.kind === 'mail') {
      const outcome = succeeds ? 'sent' : (['failed', 'deferred', 'rejected'] as const)[pick % 3];
      this.send({ type: 'mailed', deliveries: due.messageIds.map((id) => ({ id, outcome, detail: 'No' })) });
    }
    if (due.kind === 'sign') {
      const { round, inviteeId } = due;
      const files = [{ id: 'file', revision: { hash: `h${this.count++}`, size: 2, tail: 't' }, hiddenFields: [] }];
      const signature = { files, certificate: { subject: 'Seal', fingerprint: 'f' } };
      // Twice, as an activity may run twice.
      if (succeeds) for (const _ of [1, 2]) this.send({ type: 'signed', round, inviteeId, signature });
      else this.send({ type: 'signingFailed', round, inviteeId, failure: { code: 'away', detail: 'Away' } });
    }
    // Work that changed nothing would be asked for again and again.
    assert.ok(this.dossier.revision > before);
    return true;
  }

  step({ kind, pick }: { kind: string; pick: number }) {
    const { invitees, invites, round } = this.dossier;
    const inviteId = pick > 90 ? `i${pick % 5}` : (invites[pick % invites.length]?.id ?? 'none');
    const signer = { inviteId, ip: null, userAgent: null };
    if (kind === 'wait') this.now = plusSeconds(this.now, pick > 95 ? 31 * DAY : pick * 2000);
    else if (kind === 'work' || kind === 'fail') this.work(kind === 'work', pick);
    else if (kind === 'invite')
      this.send({ type: kind, invites: [this.invite(invitees[pick % invitees.length].id, pick)], keyId });
    else if (kind === 'resubmit') {
      const again = invitees.map(({ id }) => this.invite(id, pick));
      this.send({ type: kind, after: round.number, terms: this.terms, invites: again, message: null, keyId });
    } else this.send({ type: kind, ...signer, values: 'v', reason: 'Because', keyId } as Command);
  }

  /** With nobody acting any more, the workflow must come to its end. */
  runOut() {
    for (let turns = 0; turns < 500; turns++) {
      if (this.work(true)) continue;
      const { deadline } = pending(this.dossier, this.now);
      if (!deadline) return;
      assert.ok(deadline.at > this.now);
      this.now = deadline.at;
    }
    throw new Error('The dossier never comes to rest');
  }
}

const ENDINGS = ['completed', 'declined', 'expired', 'cancelled'].map((state) => `dossier.${state}`);

function checkStory({ events, dossier }: Simulation) {
  const endings = events.filter(({ type }) => ENDINGS.includes(type));
  expect(endings.map(({ type }) => type)).toEqual([`dossier.${dossier.state}`]);
  expect(dossier).toMatchObject({ outbox: [], signings: [] });
  expect(events.map(({ at }) => at)).toEqual(events.map(({ at }) => at).toSorted());
  const afterwards = events.slice(events.indexOf(endings[0]) + 1);
  expect(afterwards.filter(({ type }) => type !== 'invite.revoked')).toEqual([]);

  for (let round = 1; round <= dossier.round.number; round++) {
    const story = events.filter(({ data }) => data.round === round);
    const whoDid = (type: string) => story.filter((event) => event.type === type).map(({ data }) => data.inviteeId);
    const approved = whoDid('invitee.approved');
    const answered = [...approved, ...whoDid('invitee.declined'), ...whoDid('invitee.returned')];
    expect(new Set(answered).size).toBe(answered.length);

    const people = new Map(dossier.invitees.map((invitee) => [invitee.id as unknown, invitee]));
    for (const [index, id] of answered.entries()) {
      const ahead = dossier.invitees.filter(
        ({ position }) => position !== null && position < (people.get(id)!.position ?? 0),
      );
      expect(approved.slice(0, index)).toEqual(expect.arrayContaining(ahead.map((invitee) => invitee.id)));
    }
    const deadline = story[0].data.expiresAt as string;
    expect(story.filter(({ type, at }) => type === 'invitee.approved' && at >= deadline)).toEqual([]);

    // Signatures follow consent, in its order, each on the file that the one before left.
    const signers = approved.filter((id) => !people.get(id)!.readOnly);
    const signed = whoDid('invitee.signed');
    expect(signed).toEqual(dossier.state === 'completed' ? signers : signers.slice(0, signed.length));
    const hashes = story.filter(({ type }) => type === 'invitee.signed').map(({ data }: any) => data.files[0]);
    expect(hashes.map(({ hashBefore }) => hashBefore)).toEqual(
      ['0', ...hashes.map(({ hashAfter }) => hashAfter)].slice(0, -1),
    );

    const everyone = approved.length === people.size;
    if (round === dossier.round.number && dossier.state !== 'cancelled')
      assert.equal(dossier.state === 'completed', everyone);
  }
  expect(events.filter(({ data }) => Number(data.reminder) > 5)).toEqual([]);
}

test('no sequence of commands breaks the rules of a dossier', () => {
  const seen = new Set<string>();
  fc.assert(
    fc.property(cast, steps, (people, sequence) => {
      const simulation = new Simulation(people);
      for (const step of sequence) simulation.step(step);
      simulation.runOut();
      checkStory(simulation);
      for (const { type } of simulation.events) seen.add(type);
    }),
    { seed: 20_300_101, numRuns: 400 },
  );
  const rare = ['dossier.resubmitted', 'invitee.reminded', 'invite.expired', 'invitee.undeliverable'];
  expect([...seen]).toEqual(expect.arrayContaining([...ENDINGS, ...rare]));
});

import assert from 'node:assert/strict';
import type { Command } from '../../domain/dossier/commands.js';
import { decide } from '../../domain/dossier/decide.js';
import { castOf, detailsOf } from '../../domain/dossier/draft.js';
import { pending } from '../../domain/dossier/pending.js';
import { dossierRequest } from '../../domain/dossier/requests.js';
import type { Dossier } from '../../domain/dossier/state.js';
import { termsOf } from '../../domain/dossier/turn.js';
import { Refusal } from '../../domain/errors.js';
import type { NewEvent } from '../../domain/lifecycle.js';
import { plusSeconds } from '../../domain/time.js';

export const DAY = 86_400;
const START = '2030-01-01T00:00:00.000Z';
const keyId = 'key';

/** Plays callers, signers, the clock and the worker against the rules. */
export class Simulation {
  state: Dossier | null = null;
  events: NewEvent[] = [];
  now = START;
  protected count = 0;
  protected readonly terms;

  /** With `quorum`, that many of the first person and their two deputies will do. */
  constructor(people: object[], quorum = 0) {
    const deputies = quorum ? [0, 1, 2].map(() => ({ ...people[0], group: 'Board' })) : people.slice(0, 1);
    const request = dossierRequest.parse({
      name: 'Lease',
      files: [{ id: '00000000-0000-4000-8000-000000000000' }],
      invitees: [...deputies, ...people.slice(1)].map((one, index) => ({
        name: `Person ${index}`,
        email: 'b@example.com',
        ...one,
      })),
      owners: [{ name: 'Owner', email: 'a@example.com' }],
      reminderIn: DAY,
      allowDelegation: true,
    });
    const newId = () => `p${this.count++}`;
    const details = detailsOf(request, { timeZone: 'UTC', defaultCountry: null } as any, newId);
    this.terms = {
      layoutId: 'layout',
      files: [
        {
          id: 'file',
          name: 'File',
          hash: '0',
          size: 1,
          pages: 1,
          certified: false,
          derivativeOf: null,
          uploadedAt: START,
        },
      ],
      attachments: [],
      invitees: castOf(request.invitees, [], details, newId).invitees,
      groups: quorum ? [{ name: 'Board', required: quorum }] : [],
    };
    const draft = { details, terms: this.terms, preparation: null };
    this.send({
      type: 'create',
      id: 'd',
      organizationId: 'org',
      verificationCode: 'CODE',
      parent: null,
      ...draft,
      keyId,
    });
  }

  get dossier() {
    return this.state!;
  }

  /** Gives the code of a refusal. */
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
      return error.code;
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
    if (due.kind === 'email') {
      const outcome = succeeds ? 'sent' : (['failed', 'deferred', 'rejected'] as const)[pick % 3];
      this.send({ type: 'delivered', deliveries: due.messageIds.map((id) => ({ id, outcome, detail: 'No' })) });
    }
    if (due.kind === 'report') {
      if (succeeds) this.send({ type: 'reportSealed', report: { hash: 'r', size: 1 } });
      else this.send({ type: 'reportFailed', failure: { code: 'away', detail: 'Away' } });
    }
    if (due.kind === 'sign') {
      const { round, inviteeId } = due;
      const files = [{ id: 'file', revision: { hash: `h${this.count++}`, size: 2, tail: 't' }, hiddenFields: [] }];
      const signature = { files, certificate: { subject: 'Seal', fingerprint: 'f', chain: 'c' } };
      // Twice, as an activity may run twice.
      if (succeeds) for (const _ of [1, 2]) this.send({ type: 'signed', round, inviteeId, signature });
      else this.send({ type: 'signingFailed', round, inviteeId, failure: { code: 'away', detail: 'Away' } });
    }
    // Work that changed nothing would be asked for again and again.
    assert.ok(this.dossier.revision > before);
    return true;
  }

  wait(seconds: number) {
    this.now = plusSeconds(this.now, seconds);
  }

  /** Sends any command as the holder of this invite, or about its invitee, with whatever its type may need. */
  act(type: string, inviteId: string, more: object = {}) {
    const { invites, invitees, expiresAt } = this.dossier;
    const invitee =
      invitees.find(({ id }) => id === invites.find((invite) => invite.id === inviteId)?.inviteeId) ?? invitees[0];
    const fresh = `x${this.count++}`;
    const contact = { name: `Person ${fresh}`, email: `${fresh}@example.com`, phoneNumber: null };
    return this.send({
      type,
      inviteId,
      inviteeId: invitee.id,
      keyId,
      ip: null,
      userAgent: null,
      session: invitee.session?.hash ?? null,
      values: 'v',
      statement: 'I agree',
      consents: [],
      reason: 'Because',
      to: contact,
      newInviteId: fresh,
      changes: contact,
      inviteIds: [`${fresh}a`, `${fresh}b`],
      expiresAt: plusSeconds(expiresAt, DAY),
      covers: [],
      newSession: fresh,
      codeId: type === 'sendCode' ? fresh : (invitee.code?.id ?? 'none'),
      isRight: true,
      ...more,
    } as unknown as Command);
  }

  step({ kind, pick }: { kind: string; pick: number }) {
    const { invitees, invites, round, groups } = this.dossier;
    const inviteId = pick > 90 ? `i${pick - 85}` : (invites[pick % invites.length]?.id ?? 'none');
    if (kind === 'wait') this.wait(pick > 95 ? 31 * DAY : pick * 2000);
    else if (kind === 'work' || kind === 'fail') this.work(kind === 'work', pick);
    else if (kind === 'invite')
      this.send({ type: kind, invites: [this.invite(invitees[pick % invitees.length].id, pick)], keyId });
    else if (kind === 'resubmit') {
      const again = invitees.map(({ id }) => this.invite(id, pick));
      const terms = { ...this.terms, invitees: invitees.map(termsOf), groups };
      this.send({ type: kind, after: round.number, terms, invites: again, message: null, keyId });
    } else if (kind === 'login' || kind === 'guess') {
      this.act('sendCode', inviteId);
      for (let tries = kind === 'guess' ? pick % 8 : 0; tries > 0; tries--)
        this.act('tryCode', inviteId, { isRight: false });
      this.act('tryCode', inviteId);
    } else this.act(kind, inviteId);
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

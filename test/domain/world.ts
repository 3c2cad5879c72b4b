import assert from 'node:assert/strict';
import { unidentifiedIn } from '../../domain/dossier/identification.js';
import { linkStatus } from '../../domain/dossier/link.js';
import { pending } from '../../domain/dossier/pending.js';
import { invitesOf, isLastSignature, nextSignings } from '../../domain/dossier/turn.js';
import { isLastStamp, nextStamp } from '../../domain/stamp/queue.js';
import { goesOn, stampsLeft } from '../../domain/stamp/state.js';
import { Simulation } from './simulation.js';

const failure = { code: 'away', detail: 'Away' };
const certificate = { subject: 'Seal', fingerprint: 'f', chain: 'c' };
export const CREDENTIAL: any = { provider: 'p', providerName: 'P', id: 'c', certificate };

/** A dossier of two files that has been sent, with an approval endpoint, a directory of signers and stamps. */
export class World extends Simulation {
  /** The names that the directory has identified. */
  known = new Set<string>();
  /** By hash: what each revision was built on, and whether it has an archive timestamp. */
  revisions = new Map<string, { base: string; isArchived: boolean }>();
  /** The reports of work that has been done on an earlier record, and has yet to arrive. */
  private underWay = new Map<string, any>();

  constructor(people: object[], quorum = 0, stamps: object[] = []) {
    super(people, quorum);
    const plain = { name: 'Stamp', key: null, reason: null, image: null, fileId: null, apiKeyId: 'key' };
    this.terms.files.push({ ...this.terms.files[0], id: 'annex' });
    this.terms.stamps = stamps.map((stamp, at) => ({ ...plain, id: `s${at}`, ...stamp }));
    this.dossier.round.files = this.terms.files.map((file) => ({ ...file, signed: null }));
    this.dossier.round.stamps = this.terms.stamps.map((stamp) => ({ ...stamp, stampedAt: null, setback: null }));
    this.send({ type: 'invite', invites: this.dossier.invitees.map(({ id }) => this.invite(id, 0)), keyId: 'key' });
  }

  /** The newest of each invitee. */
  get links() {
    return this.dossier.invitees.map(({ id }) => invitesOf(this.dossier, id).at(-1)?.id ?? 'none');
  }

  statuses() {
    return this.links.map((link) => linkStatus(this.dossier, link, this.now));
  }

  consent(index: number, more = {}) {
    const id = `a${this.count++}`;
    return this.act('approve', this.links[index], { approvalId: id, authorization: { id, attempt: null }, ...more });
  }

  judge(index: number, decision: any) {
    const { approval } = this.dossier.signings.find(({ inviteeId }) => inviteeId === this.dossier.invitees[index].id)!;
    this.send({ type: 'judged', approvalId: approval!.id, verdict: { decision, reason: null } });
  }

  signIn(index: number, level: number) {
    const { name } = this.dossier.invitees[index];
    const identity = { providerId: `level${level}`, level, subject: name, name, claims: {} };
    return this.act('signIn', this.links[index], { identity, name, tryId: null });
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

  private signature(files, isLastOn: (fileId: string) => boolean) {
    const signed = files.map((file) => {
      const hash = `h${this.count++}`;
      this.revisions.set(hash, { base: (file.signed ?? file).hash, isArchived: isLastOn(file.id) });
      return { id: file.id, revision: { hash, size: 2, tail: 't' }, hiddenFields: [] };
    });
    return { files: signed, certificate };
  }

  /** An odd `pick` has the endpoint or the provider say no. */
  private reportOf(due, succeeds: boolean, pick: number) {
    const { dossier } = this;
    const { round } = dossier;
    if (due.kind === 'lookUp') return this.lookUp();
    if (due.kind === 'approval') {
      const verdict = { decision: pick % 2 ? 'deny' : 'allow', reason: null };
      return { type: succeeds ? 'judged' : 'approvalFailed', approvalId: due.id, verdict, failure };
    }
    if (due.kind === 'stamp') {
      const stamp = nextStamp(dossier)!;
      const files = round.files.filter(({ id }) => goesOn(stamp, id));
      const signature = this.signature(files, (id) => isLastStamp(dossier, stamp, id));
      return { type: succeeds ? 'stamped' : 'stampFailed', stampId: due.id, key: null, signature, failure };
    }
    if (due.kind !== 'sign') return null;
    const signing = nextSignings(dossier).find((next) => next.round === due.round)!;
    const isLastOn = (id) =>
      isLastSignature(dossier, signing) && !stampsLeft(round, 'after').some((stamp) => goesOn(stamp, id));
    const signature = this.signature([...dossier.earlierRounds, round][due.round - 1].files, isLastOn);
    const outcome = signing.authorization && pick % 2 ? 'signingRefused' : 'signed';
    const refusal = { fault: 'refused', detail: 'No', wasTry: true };
    return { ...due, type: succeeds ? outcome : 'signingFailed', signature, failure, refusal };
  }

  /** As in the workflow, one piece of each kind is under way at a time. */
  begin(succeeds: boolean, pick = 0) {
    const { work } = pending(this.dossier, this.now);
    const due = work[pick % work.length];
    const report = due && (this.underWay.get(due.kind) ?? this.reportOf(due, succeeds, pick));
    if (report) this.underWay.set(due.kind, report);
    return report && due.kind;
  }

  override work(succeeds: boolean, pick = 0) {
    const kind = this.underWay.keys().next().value ?? this.begin(succeeds, pick);
    if (!kind) return super.work(succeeds, pick);
    const report = this.underWay.get(kind);
    this.underWay.delete(kind);
    // Twice, as an activity may run twice.
    for (const _ of [1, 2]) assert.equal(this.send(report), undefined);
    return true;
  }
}

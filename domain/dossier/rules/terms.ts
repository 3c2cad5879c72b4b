/** Drafting, and opening a round. */
import { Refusal } from '../../errors.js';
import type { Json } from '../../lifecycle.js';
import { limits } from '../../limits.js';
import { type Instant, plusSeconds } from '../../time.js';
import { Change } from '../change.js';
import type { CommandOf, RoundTerms } from '../commands.js';
import type { Dossier } from '../state.js';
import { addInvites } from './invites.js';
import { wrongState } from './wrong-state.js';

function openRound(
  number: number,
  { layoutId, files, invitees }: RoundTerms,
  expiresAt: Instant,
): Pick<Dossier, 'round' | 'invitees' | 'invites' | 'expiresAt'> {
  return {
    round: { number, layoutId, files: files.map((file) => ({ ...file, signed: null })) },
    invitees: invitees.map((invitee) => ({ ...invitee, viewedAt: null, answer: null })),
    invites: [],
    expiresAt,
  };
}

function evidenceOf({ name, reference, expiresAt, round, invitees }: Dossier): Record<string, Json> {
  return {
    name,
    reference,
    expiresAt,
    files: round.files.map((file) => ({ id: file.id, name: file.name, hash: file.hash })),
    invitees: invitees.map((invitee) => ({
      id: invitee.id,
      name: invitee.name,
      email: invitee.email,
      position: invitee.position,
      readOnly: invitee.readOnly,
    })),
  };
}

export function create({ id, organizationId, details, terms, keyId }: CommandOf<'create'>, now: Instant): Change {
  const dossier: Dossier = {
    version: 1,
    revision: 0,
    id,
    organizationId,
    state: 'draft',
    ...details,
    ...openRound(1, terms, plusSeconds(now, details.expiresIn)),
    createdAt: now,
    updatedAt: now,
    closedAt: null,
    earlierRounds: [],
    signings: [],
    outbox: [],
    bounces: [],
  };
  const change = new Change(dossier, now);
  change.record('dossier.draft', { ...evidenceOf(dossier), keyId });
  return change;
}

export function update(change: Change, { details, terms, keyId }: CommandOf<'update'>): void {
  const { dossier, now } = change;
  if (dossier.state !== 'draft') throw wrongState(dossier, 'Only a draft can be changed.');
  Object.assign(dossier, details, openRound(1, terms, plusSeconds(now, details.expiresIn)));
  change.record('dossier.updated', { ...evidenceOf(dossier), keyId });
}

export function resubmit(change: Change, { after, terms, invites, message, keyId }: CommandOf<'resubmit'>): void {
  const { dossier, now } = change;
  if (dossier.state !== 'returned') throw wrongState(dossier, 'Only a returned dossier can be resubmitted.');
  if (dossier.round.number !== after) throw wrongState(dossier, 'It was resubmitted meanwhile: read it again.');
  if (after >= limits.rounds) {
    throw new Refusal('too_many_rounds', `A dossier has at most ${limits.rounds} rounds. Create a new dossier.`);
  }
  dossier.earlierRounds.push(dossier.round);
  Object.assign(dossier, openRound(after + 1, terms, plusSeconds(now, dossier.expiresIn)));
  dossier.state = 'pending';
  dossier.message = message ?? dossier.message;
  dossier.bounces = [];
  change.record('dossier.resubmitted', { ...evidenceOf(dossier), message, keyId });
  addInvites(change, invites, keyId);
}

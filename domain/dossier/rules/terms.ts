/** Drafting, and opening a round. */
import { Refusal } from '../../errors.js';
import type { Json } from '../../lifecycle.js';
import { limits } from '../../limits.js';
import { unproven } from '../../one-time-code.js';
import type { StampTerms } from '../../stamp/state.js';
import { type Instant, later, plusSeconds } from '../../time.js';
import { Change } from '../change.js';
import type { CommandOf, Draft, RoundTerms } from '../commands.js';
import type { Details, Dossier, Invitee, InviteeTerms } from '../state.js';
import { askDirectory } from './identification.js';
import { addInvites } from './invites.js';
import { evidenceOfCredential } from './qualified.js';
import { wrongState } from './wrong-state.js';

export function freshInvitee(terms: InviteeTerms): Invitee {
  return { delegatedBy: null, ...terms, ...unproven, viewedAt: null, answer: null, remindedByHand: [] };
}

function openRound(
  number: number,
  { layoutId, files, attachments, invitees, groups, stamps }: RoundTerms,
  expiresAt: Instant,
): Pick<Dossier, 'round' | 'invitees' | 'groups' | 'invites' | 'expiresAt'> {
  return {
    round: {
      number,
      layoutId,
      attachments,
      files: files.map((file) => ({ ...file, signed: null })),
      ...(stamps && { stamps: stamps.map((stamp) => ({ ...stamp, stampedAt: null, setback: null })) }),
    },
    invitees: invitees.map(freshInvitee),
    groups,
    invites: [],
    expiresAt,
  };
}

function drafted(
  { details, terms, preparation }: Draft,
  now: Instant,
): Details & ReturnType<typeof openRound> & Pick<Dossier, 'preparation'> {
  const expiresAt = plusSeconds(now, limits.preparationSeconds);
  return {
    ...details,
    ...openRound(1, terms, plusSeconds(now, details.expiresIn)),
    preparation: preparation && { ...preparation, expiresAt, done: false },
  };
}

export function evidenceOfInvitee(invitee: InviteeTerms): Record<string, Json> {
  const { id, name, email, phoneNumber, position, group, readOnly, authenticationMethods } = invitee;
  const credential = invitee.credential && { credential: evidenceOfCredential(invitee.credential) };
  const { identificationMethods, signerId = null } = invitee;
  const identification = identificationMethods && { identificationMethods, signerId };
  const level = invitee.assuranceLevel && { assuranceLevel: invitee.assuranceLevel };
  const demands = { authenticationMethods, ...level, ...credential, ...identification };
  return { id, name, email, phoneNumber, position, group, readOnly, ...demands };
}

const evidenceOfStamp = ({ id, name, when, key, image, fileId }: StampTerms): Json => ({
  id,
  name,
  when,
  key,
  image,
  fileId,
});

function evidenceOf(dossier: Dossier): Record<string, Json> {
  const { name, reference, expiresAt, signatureLevel, round, invitees, groups } = dossier;
  const identify = (file: { id: string; name: string; hash: string; format?: string }): Json => ({
    id: file.id,
    name: file.name,
    hash: file.hash,
    ...(file.format && { format: file.format }),
  });
  return {
    name,
    reference,
    expiresAt,
    signatureLevel,
    files: round.files.map(identify),
    attachments: round.attachments.map(identify),
    invitees: invitees.map(evidenceOfInvitee),
    groups: groups.map((group) => ({ ...group })),
    ...(round.stamps && { stamps: round.stamps.map(evidenceOfStamp) }),
  };
}

export function create(command: CommandOf<'create'>, now: Instant): Change {
  const { id, organizationId, verificationCode, keyId } = command;
  const dossier: Dossier = {
    version: 1,
    revision: 0,
    id,
    organizationId,
    state: 'draft',
    ...drafted(command, now),
    verificationCode,
    parent: command.parent && { ...command.parent, told: false, setback: null },
    createdAt: now,
    updatedAt: now,
    closedAt: null,
    earlierRounds: [],
    signings: [],
    outbox: [],
    bounces: [],
    report: null,
    reportDue: null,
  };
  const change = new Change(dossier, now);
  change.record('dossier.draft', { ...evidenceOf(dossier), keyId });
  askDirectory(change);
  return change;
}

/** Once only: a page that was left open must not undo what the caller has done since. */
export function prepare(change: Change, { preparationId, after, layoutId, ip, userAgent }: CommandOf<'prepare'>): void {
  const { dossier, now } = change;
  const { preparation } = dossier;
  if (preparation?.id !== preparationId)
    throw new Refusal('link_revoked', 'The draft has changed. Use its new prepareUrl.');
  if (preparation.done)
    throw new Refusal('wrong_state', 'The fields have been placed. Replace the draft to start over.');
  if (dossier.state !== 'draft') throw wrongState(dossier, 'Fields can be placed only on a draft.');
  if (preparation.expiresAt <= now)
    throw new Refusal('link_expired', 'This link has expired. Replace the draft to get a new one.');
  if (dossier.round.layoutId !== after) throw new Refusal('not_prepared', 'Someone was added meanwhile. Save again.');
  preparation.done = true;
  dossier.round.layoutId = layoutId;
  change.record('dossier.prepared', { ip, userAgent });
}

export function update(change: Change, command: CommandOf<'update'>): void {
  const { dossier, now } = change;
  if (dossier.state !== 'draft') throw wrongState(dossier, 'Only a draft can be changed.');
  // A level that is not demanded is absent from the command, and must not stay behind.
  delete dossier.assuranceLevel;
  Object.assign(dossier, drafted(command, now));
  change.record('dossier.updated', { ...evidenceOf(dossier), keyId: command.keyId });
  askDirectory(change);
}

export function resubmit(change: Change, { after, terms, invites, message, keyId }: CommandOf<'resubmit'>): void {
  const { dossier, now } = change;
  if (dossier.state !== 'returned') throw wrongState(dossier, 'Only a returned dossier can be resubmitted.');
  if (dossier.round.number !== after) throw wrongState(dossier, 'It was resubmitted meanwhile: read it again.');
  if (after >= limits.rounds) {
    throw new Refusal('too_many_rounds', `A dossier has at most ${limits.rounds} rounds. Create a new dossier.`);
  }
  dossier.earlierRounds.push(dossier.round);
  const before = dossier.invitees;
  Object.assign(dossier, openRound(after + 1, terms, later(dossier.expiresAt, plusSeconds(now, dossier.expiresIn))));
  for (const invitee of dossier.invitees) {
    invitee.delegatedBy =
      before.find(({ id, email }) => id === invitee.id && email === invitee.email)?.delegatedBy ?? null;
  }
  dossier.state = 'pending';
  dossier.message = message ?? dossier.message;
  dossier.bounces = [];
  change.record('dossier.resubmitted', { ...evidenceOf(dossier), message, keyId });
  askDirectory(change);
  addInvites(change, invites, keyId);
}

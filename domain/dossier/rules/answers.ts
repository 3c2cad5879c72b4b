/** What an invitee does through their link. */
import { invalid, Refusal } from '../../errors.js';
import type { Json } from '../../lifecycle.js';
import type { Change } from '../change.js';
import type { CommandOf, Signer } from '../commands.js';
import { admit, holderOf, linkStatus } from '../link.js';
import type { Answer, Dossier, Invitee } from '../state.js';
import { allApproved, groupOf, membersOf, tally } from '../turn.js';
import { close, completeIfSigned } from './closing.js';
import { releaseInvites } from './invites.js';
import { wrongState } from './wrong-state.js';

export const evidenceOf = ({ inviteId, ip, userAgent }: Signer): Record<string, Json> => ({ inviteId, ip, userAgent });

/** Gives the invitee if it is theirs to answer now. */
export function whoseMove({ dossier, now }: Change, signer: Signer): Invitee {
  const answer = holderOf(dossier, signer.inviteId)?.answer;
  if (answer)
    throw new Refusal('already_answered', `You have already ${answer.state} this, and that cannot be changed.`);
  const invitee = admit(dossier, signer, now);
  if (dossier.state !== 'pending') throw wrongState(dossier, 'It is not open for signing.');
  return invitee;
}

const isRepeat = ({ dossier }: Change, { inviteId }: Signer, state: Answer['state']): boolean =>
  holderOf(dossier, inviteId)?.answer?.state === state;

export function view(change: Change, command: CommandOf<'view'>): void {
  const { dossier, now } = change;
  if (linkStatus(dossier, command.inviteId, now) !== 'open') return;
  const invitee = admit(dossier, command, now);
  if (invitee.viewedAt !== null) return;
  invitee.viewedAt = now;
  change.recordFor(invitee, 'invitee.viewed', evidenceOf(command));
}

function consentsOf({ consents }: Dossier, given: string[]): Json {
  const unknown = given.filter((id) => !consents.some((consent) => consent.id === id));
  const lacking = consents.filter(({ id, required }) => required && !given.includes(id));
  const errors = [
    ...unknown.map((id) => ({ path: `consents.${id}`, message: "Is not one of this dossier's consents." })),
    ...lacking.map(({ id, text }) => ({ path: `consents.${id}`, message: `Must be true: "${text}"` })),
  ];
  if (errors.length > 0) throw invalid(errors);
  return consents.map(({ id, text }) => ({ text, given: given.includes(id) }));
}

export function approve(change: Change, command: CommandOf<'approve'>): void {
  if (isRepeat(change, command, 'approved')) return;
  const { dossier, now } = change;
  const invitee = whoseMove(change, command);
  const { id: inviteeId, name, locale, readOnly, authenticationMethods } = invitee;
  const { values } = command;
  invitee.answer = { state: 'approved', at: now, comment: null, values };
  if (!readOnly) {
    dossier.signings.push({ round: dossier.round.number, inviteeId, name, locale, at: now, values, setback: null });
  }
  change.recordFor(invitee, 'invitee.approved', {
    ...evidenceOf(command),
    consent: true,
    statement: command.statement,
    consents: consentsOf(dossier, command.consents),
    readOnly,
    authenticationMethods,
    values,
    files: dossier.round.files.map(({ id, hash }) => ({ id, hash })),
  });
  if (!allApproved(dossier)) change.tellOwners({ kind: 'approved', by: name, readOnly, ...tally(dossier) });
  releaseInvites(change);
  completeIfSigned(change);
}

function canDoWithout(dossier: Dossier, invitee: Invitee): boolean {
  const group = groupOf(dossier, invitee);
  if (!group) return false;
  return (
    membersOf(dossier.invitees, group).filter(({ answer }) => answer?.state !== 'declined').length >= group.required
  );
}

export function turnDown(change: Change, command: CommandOf<'decline' | 'return'>): void {
  const state = command.type === 'decline' ? 'declined' : 'returned';
  if (isRepeat(change, command, state)) return;
  const { dossier, now } = change;
  const invitee = whoseMove(change, command);
  const { reason } = command;
  invitee.answer = { state, at: now, comment: reason, values: null };
  const goesOn = state === 'declined' && canDoWithout(dossier, invitee);
  change.recordFor(invitee, `invitee.${state}`, { ...evidenceOf(command), reason });
  change.tellOwners({ kind: state, by: invitee.name, reason, goesOn });
  // A guarantee's document is not changed here: a return sends its request back, as a decline does.
  if (state === 'returned' && !dossier.parent) {
    dossier.state = state;
    change.record('dossier.returned', { inviteeId: invitee.id, reason });
  } else if (!goesOn) {
    close(change, 'declined', { inviteeId: invitee.id, reason });
  }
}

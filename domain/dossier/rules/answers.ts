/** What an invitee does through their link. */
import { Refusal } from '../../errors.js';
import type { Change } from '../change.js';
import type { CommandOf, Signer } from '../commands.js';
import { admit, holderOf, linkStatus } from '../link.js';
import type { Answer, Dossier, Invitee, Signing } from '../state.js';
import {
  allApproved,
  approvalOf,
  groupOf,
  inviteeNamed,
  hasWaitingConsent,
  membersOf,
  tally,
  triesOf,
  waitingConsentOf,
} from '../turn.js';
import { close, completeIfSigned } from './closing.js';
import { authenticationOf, certifiedAs, evidenceOf, evidenceOfAssurance, evidenceOfConsent } from './evidence.js';
import { releaseInvites } from './invites.js';
import { evidenceOfCredential, noteCodeRequest, startTry } from './qualified.js';
import { dropUnwantedConsents } from './waiting.js';
import { wrongState } from './wrong-state.js';

/** Gives the invitee if it is theirs to answer now. */
export function whoseMove({ dossier, now }: Change, signer: Signer): Invitee {
  const answer = holderOf(dossier, signer.inviteId)?.answer;
  if (answer)
    throw new Refusal('already_answered', `You have already ${answer.state} this, and that cannot be changed.`);
  const invitee = admit(dossier, signer, now);
  if (dossier.state !== 'pending') throw wrongState(dossier, 'It is not open for signing.');
  if (hasWaitingConsent(dossier, invitee)) throw new Refusal('already_answered', 'Your signature is being made.');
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

function passTurn(change: Change, { name, readOnly }: Invitee): void {
  const { dossier } = change;
  if (!allApproved(dossier)) change.tellOwners({ kind: 'approved', by: name, readOnly, ...tally(dossier) });
  releaseInvites(change);
}

/** A try that was made is not made again, also when it failed: its PIN may have been wrong. */
function wasTried({ dossier }: Change, { inviteId, authorization }: CommandOf<'approve'>): boolean {
  const holder = holderOf(dossier, inviteId);
  if (!holder) return false;
  return hasWaitingConsent(dossier, holder) || (authorization?.attempt ?? Infinity) <= triesOf(holder).count;
}

export function approve(change: Change, command: CommandOf<'approve'>): void {
  if (isRepeat(change, command, 'approved') || wasTried(change, command)) return;
  const { dossier, now } = change;
  const invitee = whoseMove(change, command);
  const { id: inviteeId, name, locale, readOnly, credential } = invitee;
  const { values, statement, approvalId, inviteId, ip, userAgent, consents } = command;
  const signing: Signing = { round: dossier.round.number, inviteeId, name, locale, at: now, values, setback: null };
  const evidence = { ...evidenceOfConsent(change, invitee, command), ...evidenceOfAssurance(invitee), statement };
  delete invitee.denial;
  if (credential) signing.authorization = startTry(change, invitee, command);
  if (approvalId !== undefined && !readOnly) {
    const authentication = authenticationOf(invitee);
    signing.approval = { id: approvalId, inviteId, ip, userAgent, consents, authentication };
  }
  if (!readOnly) dossier.signings.push({ ...signing, ...certifiedAs(dossier, invitee) });
  if (waitingConsentOf(signing)) {
    return change.recordFor(invitee, 'invitee.consented', {
      ...evidence,
      ...(credential && { credential: evidenceOfCredential(credential) }),
      ...(signing.approval && { approvalId: signing.approval.id }),
    });
  }
  invitee.answer = approvalOf(signing);
  change.recordFor(invitee, 'invitee.approved', evidence);
  passTurn(change, invitee);
  dropUnwantedConsents(change);
  completeIfSigned(change);
}

/** Makes a consent that waited the invitee's answer: once it is allowed or, at `qes`, once it is signed. */
export function takeEffect(change: Change, signing: Signing): void {
  const [consent, { values }] = [waitingConsentOf(signing), signing];
  if (!consent) return;
  const invitee = inviteeNamed(change.dossier, signing.inviteeId);
  invitee.answer = approvalOf(signing);
  change.recordFor(invitee, 'invitee.approved', evidenceOfConsent(change, invitee, { ...consent, values }));
  passTurn(change, invitee);
}

export function askProviderCode(change: Change, command: CommandOf<'askProviderCode'>): void {
  const invitee = whoseMove(change, command);
  const providerName = noteCodeRequest(change, invitee);
  change.recordFor(invitee, 'invitee.providerCodeRequested', { ...evidenceOf(command), providerName });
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
    dropUnwantedConsents(change);
  } else if (!goesOn) {
    close(change, 'declined', { inviteeId: invitee.id, reason });
  }
}

/** What an invitee does through their link. */
import { asksOnlyCodes, levelOf, passedIn, strongest } from '../../assurance/demand.js';
import { invalid, Refusal } from '../../errors.js';
import type { Json } from '../../lifecycle.js';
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
import { releaseInvites } from './invites.js';
import { evidenceOfCredential, noteCodeRequest, startTry } from './qualified.js';
import { dropUnwantedConsents } from './waiting.js';
import { wrongState } from './wrong-state.js';

export const evidenceOf = ({ inviteId, ip, userAgent }: Omit<Signer, 'session'>): Record<string, Json> => ({
  inviteId,
  ip,
  userAgent,
});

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

type Consenting = Omit<Signer, 'session'> & { values: string; consents: string[] };

function evidenceOfConsent({ dossier }: Change, invitee: Invitee, consenting: Consenting): Record<string, Json> {
  return {
    ...evidenceOf(consenting),
    consent: true,
    consents: consentsOf(dossier, consenting.consents),
    readOnly: invitee.readOnly,
    authenticationMethods: invitee.authenticationMethods,
    values: consenting.values,
    files: dossier.round.files.map(({ id, hash }) => ({ id, hash })),
  };
}

/** How the signer got in, as the organization's endpoint is told. */
function authenticationOf({ session }: Invitee): Record<string, Json> {
  const passed = passedIn(session);
  const identities = (session?.identities ?? []).map((identity) => ({ ...identity }));
  return { methods: passed.map(({ method }) => method), assuranceLevel: levelOf(passed), identities };
}

/** What the session had passed, where the methods that are named do not say it all. */
function evidenceOfAssurance(invitee: Invitee): Record<string, Json> {
  const passed = passedIn(invitee.session);
  return asksOnlyCodes(invitee) ? {} : { passed: passed.map(({ method }) => method), assuranceLevel: levelOf(passed) };
}

function certifiedAs({ signatureLevel }: Dossier, { name, session }: Invitee): Pick<Signing, 'certified'> {
  const identity = signatureLevel === 'aes' ? strongest(session?.identities) : undefined;
  return identity ? { certified: { name: identity.name ?? name, identifier: identity.subject } } : {};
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

import { isCode } from '../assurance/methods.js';
import { type InputError, invalid } from '../errors.js';
import { limits } from '../limits.js';
import type { StampRequest } from '../stamp/schemas.js';
import type { StampTerms } from '../stamp/state.js';
import { type Cast, inviteePath } from './draft.js';
import { tooManyFields } from './fields/layout.js';
import { addressOf, channelOf, type Details, type Group, type InviteeTerms } from './state.js';
import { membersOf } from './turn.js';

/** What a caller asks of a round, before its files are looked at. */
export interface RoundRequest extends Cast {
  fileIds: string[];
  attachmentIds: string[];
  groups: Group[];
  signatureLevel: Details['signatureLevel'];
  stamps?: StampRequest[] | undefined;
  /** Those that the dossier has now. With no `stamps`, they stay as they are placed. */
  presentStamps?: StampTerms[] | undefined;
  /** A template's, whose roles get their credentials with their people. */
  isSpecimen?: boolean;
  /** Those who are on it already, and whose providers are not looked at again. */
  settled?: string[];
  /** Names an invitee in an error. */
  pathOf?: (index: number) => string;
}

export const NOT_AT_QES = 'Is only for a signer of a dossier whose signatureLevel is qes.';

export function checkRound(round: RoundRequest): void {
  const { fileIds, invitees, wanted, groups, pathOf = inviteePath } = round;
  if (fileIds.length > limits.files) {
    throw invalid([{ path: 'files', message: `A dossier has at most ${limits.files} files.` }], 'too_many_files');
  }
  if (invitees.length > limits.invitees) {
    const message = `A dossier has at most ${limits.invitees} invitees.`;
    throw invalid([{ path: 'invitees', message }], 'too_many_invitees');
  }
  if (wanted.length > limits.placedFields) throw tooManyFields();

  const errors = [
    ...repeats(fileIds, (index) => `files[${index}].id`),
    ...repeats(round.attachmentIds, (index) => `attachments[${index}].id`),
    ...repeats(
      groups.map(({ name }) => name),
      (index) => `groups[${index}].name`,
    ),
    ...invitees.flatMap((invitee, index) =>
      [...faultsOf(invitee, round)].map(([property, message]) => ({ path: pathOf(index) + property, message })),
    ),
    ...groups.flatMap((group, index) => {
      const { length } = membersOf(invitees, group);
      const message = `Is ${group.required}, but ${length} invitees name this group.`;
      return group.required > length ? [{ path: `groups[${index}].required`, message }] : [];
    }),
  ];
  if (errors.length > 0) throw invalid(errors);
}

const repeats = (items: string[], pathOf: (index: number) => string): InputError[] =>
  items.flatMap((item, index) =>
    items.indexOf(item) < index ? [{ path: pathOf(index), message: 'Is listed twice.' }] : [],
  );

function* faultsAtQes(invitee: InviteeTerms, round: RoundRequest): Generator<[property: string, message: string]> {
  const { id, credential, allowDelegation } = invitee;
  if (!credential && !round.credentials.has(id) && !round.isSpecimen) {
    yield ['credential', "A qualified signature needs the signer's own key. Name a provider and a credential."];
  }
  if (allowDelegation) yield ['allowDelegation', 'A qualified signature cannot be passed on. Set this to false.'];
}

function* faultsOf(invitee: InviteeTerms, round: RoundRequest): Generator<[property: string, message: string]> {
  const { position, group, readOnly, authenticationMethods } = invitee;
  if (position !== null && position > 1 && !round.invitees.some((other) => other.position === position - 1)) {
    yield ['position', `Nobody has position ${position - 1}. Positions count from 1, with no gap.`];
  }
  if (readOnly && round.wanted.some(({ inviteeId }) => inviteeId === invitee.id)) {
    yield ['fields', 'A reviewer has no fields. Remove them, or set readOnly to false.'];
  }
  for (const method of authenticationMethods
    .filter(isCode)
    .filter((wanted) => addressOf(invitee, channelOf(wanted)) === null)) {
    yield [method === 'otp_sms' ? 'phoneNumber' : 'email', `Is required for ${method}.`];
  }
  if (invitee.identificationMethods && (invitee.signerId ?? invitee.email ?? invitee.phoneNumber) === null) {
    yield ['signerId', 'Is required to find an identified signer who has no email and no phoneNumber.'];
  }
  if (round.signatureLevel === 'aes' && !readOnly && authenticationMethods.length === 0 && !invitee.assuranceLevel) {
    yield [
      'authenticationMethods',
      'An advanced signature needs a second factor. Add otp_email, otp_sms, a provider or an assuranceLevel.',
    ];
  }
  if (round.signatureLevel === 'qes' && !readOnly) yield* faultsAtQes(invitee, round);
  else if (round.credentials.has(invitee.id)) yield ['credential', NOT_AT_QES];
  if (group === null) return;
  const first = round.invitees.find((other) => other.group === group);
  if (!round.groups.some(({ name }) => name === group)) yield ['group', `The dossier's groups have no "${group}".`];
  else if (first?.position !== position) yield ['position', `The members of "${group}" must share one position.`];
  else if (first.readOnly !== readOnly) yield ['readOnly', `The members of "${group}" must all sign, or all review.`];
}

import { formatDate } from '../time.js';
import type { DossierAnswer, FileAnswer, InviteAnswer, ValueAnswer } from './answers.js';
import { type Field, fieldsOf } from './layout.js';
import { problemsOf, problemsOfInvitee } from './problems.js';
import type { Location } from './requests.js';
import { type Dossier, dossierWorkflowId, type FileTerms, type Invite, type Invitee } from './state.js';
import { inviteeOf, progressOf } from './turn.js';
import { PNG_URL, type Values } from './values.js';

type InviteeAnswer = DossierAnswer['invitees'][number];

export function presentFile({ id, name, hash, uploadedAt, size, pages }: FileTerms): FileAnswer {
  return {
    id,
    name,
    hash,
    contentType: 'application/pdf',
    derivativeOf: null,
    uploadDateTime: uploadedAt,
    size,
    pages,
  };
}

function presentField({ id, inviteeId, request, boxes }: Field): InviteeAnswer['fields'][number] {
  const found = boxes.map(({ page, ...box }): Location => ({ range: String(page), unit: 'point', ...box }));
  return {
    id,
    type: request.type,
    tag: request.tag ?? null,
    file: request.file,
    invitee: inviteeId,
    label: request.label ?? null,
    required: request.required,
    defaultValue: request.defaultValue ?? null,
    maxLength: request.maxLength,
    locations: request.locations?.length ? request.locations : found,
  };
}

function presentInvitee(dossier: Dossier, invitee: Invitee, layout: Field[]): InviteeAnswer {
  const { viewedAt: _viewedAt, answer, ...terms } = invitee;
  return {
    ...terms,
    authenticationMethods: [],
    identificationMethods: [],
    state: answer?.state ?? null,
    stateComment: answer?.comment ?? null,
    stateChanged: answer?.at ?? null,
    progress: progressOf(dossier, invitee),
    problems: problemsOfInvitee(dossier, invitee),
    fields: fieldsOf(layout, invitee.id).map(presentField),
  };
}

function warningsOf({ round }: Dossier, layout: Field[]): DossierAnswer['warnings'] {
  return round.files
    .filter(({ id, certified }) => certified && layout.some(({ request }) => request.file === id))
    .map(({ name }) => ({
      code: 'fields_not_shown',
      detail: `"${name}" is certified, which forbids new visible fields. Signatures go into its own empty signature fields, or are invisible. Other values are recorded but not shown.`,
    }));
}

export function presentDossier(dossier: Dossier, layout: Field[]): DossierAnswer {
  const completed = dossier.state === 'completed';
  return {
    id: dossier.id,
    name: dossier.name,
    state: dossier.state,
    completed,
    round: dossier.round.number,
    reference: dossier.reference,
    metadata: dossier.metadata,
    message: dossier.message,
    locale: dossier.locale,
    timeZone: dossier.timeZone,
    signatureLevel: 'ses',
    reminderIn: dossier.reminderIn,
    owners: dossier.owners,
    files: dossier.round.files.map((file) => ({ ...presentFile(file), signedHash: file.signed?.hash ?? null })),
    invitees: dossier.invitees.map((invitee) => presentInvitee(dossier, invitee, layout)),
    problems: problemsOf(dossier),
    warnings: warningsOf(dossier, layout),
    workflowId: dossierWorkflowId(dossier.id),
    expiresIn: dossier.expiresIn,
    expiresAt: dossier.expiresAt,
    createdAt: dossier.createdAt,
    updatedAt: dossier.updatedAt,
    completedAt: completed ? dossier.closedAt : null,
  };
}

export function presentInvite(dossier: Dossier, invite: Invite, inviteUri: string | null): InviteAnswer {
  return {
    id: invite.id,
    inviteeId: invite.inviteeId,
    inviteUri,
    state: invite.state,
    readOnly: inviteeOf(dossier, invite).readOnly,
    identificationMethod: null,
    channel: invite.channel,
    reminder: invite.reminders > 0,
    emailSentAt: invite.emailSentAt,
    expiresIn: invite.expiresIn,
    expiresAt: invite.expiresAt ?? dossier.expiresAt,
    createdAt: invite.createdAt,
  };
}

export function presentValue(dossier: Dossier, field: Field, invitee: Invitee, values: Values | null): ValueAnswer {
  const { id, request } = field;
  const answer = (value: ValueAnswer['value']): ValueAnswer => ({ id, type: request.type, value });
  if (!invitee.answer || !values) return answer(null);
  if (request.type === 'signatureDate') return answer(formatDate(invitee.answer.at, invitee.locale, dossier.timeZone));
  const value = values.fields[id];
  if (!value) return answer(null);
  if ('image' in value) return answer({ image: PNG_URL + values.images[value.image] });
  return answer(request.type === 'text' ? value.text : value);
}

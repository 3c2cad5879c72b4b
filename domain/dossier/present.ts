import { presentStamp } from '../stamp/present.js';
import { latestOf } from '../stored-file.js';
import type { DossierAnswer, FileAnswer, InviteAnswer, InviteeAnswer } from './answers.js';
import { type Field, fieldsOf } from './fields/layout.js';
import { presentField } from './fields/present.js';
import { problemsOf, problemsOfInvitee } from './problems.js';
import {
  type Dossier,
  dossierWorkflowId,
  type FileTerms,
  type Invite,
  type Invitee,
  notificationKinds,
} from './state.js';
import { inviteeOf, progressOf, termsOf } from './turn.js';

export function presentFile(file: FileTerms): FileAnswer {
  const { id, name, hash, uploadedAt, size, pages, derivativeOf, format = 'pades' } = file;
  return {
    id,
    name,
    hash,
    contentType: file.contentType ?? 'application/pdf',
    format,
    derivativeOf,
    uploadDateTime: uploadedAt,
    size,
    pages,
  };
}

function presentIdentification(invitee: Invitee): InviteeAnswer['identification'] {
  const { identificationMethods, identified: signer = null, unidentified } = invitee;
  if (!identificationMethods) return null;
  return { state: signer ? 'identified' : 'awaited', detail: unidentified?.detail ?? null, signer };
}

export function presentInvitee(dossier: Dossier, invitee: Invitee, layout: Field[]): InviteeAnswer {
  const { answer, delegatedBy } = invitee;
  return {
    ...termsOf(invitee),
    delegatedBy,
    credential: invitee.credential ?? null,
    assuranceLevel: invitee.assuranceLevel ?? null,
    identificationMethods: invitee.identificationMethods ?? [],
    signerId: invitee.signerId ?? null,
    identification: presentIdentification(invitee),
    denial: invitee.denial ?? null,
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

export function presentDossier(dossier: Dossier, layout: Field[], prepareUrl: string | null): DossierAnswer {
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
    signatureLevel: dossier.signatureLevel,
    assuranceLevel: dossier.assuranceLevel ?? null,
    reminderIn: dossier.reminderIn,
    owners: dossier.owners,
    files: dossier.round.files.map((file) => ({ ...presentFile(file), signedHash: latestOf(file)?.hash ?? null })),
    invitees: dossier.invitees.map((invitee) => presentInvitee(dossier, invitee, layout)),
    stamps: (dossier.round.stamps ?? []).map((stamp) => presentStamp(stamp, layout)),
    attachments: dossier.round.attachments,
    groups: dossier.groups,
    consents: dossier.consents,
    notifications: Object.fromEntries(notificationKinds.map((kind) => [kind, !dossier.silenced.includes(kind)])),
    defaultCountry: dossier.defaultCountry,
    allowDelegation: dossier.allowDelegation,
    templateId: dossier.templateId,
    prepareUrl,
    verificationCode: (dossier.report ?? dossier.reportDue) ? dossier.verificationCode : null,
    protectedUntil: (dossier.report && dossier.protection?.until) ?? null,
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
    identificationMethod: inviteeOf(dossier, invite).identified?.method ?? null,
    channel: invite.channel,
    reminder: invite.reminders > 0 || inviteeOf(dossier, invite).remindedByHand.length > 0,
    emailSentAt: invite.channel === 'email' ? invite.sentAt : null,
    smsSentAt: invite.channel === 'sms' ? invite.sentAt : null,
    expiresIn: invite.expiresIn,
    expiresAt: invite.expiresAt ?? dossier.expiresAt,
    createdAt: invite.createdAt,
  };
}

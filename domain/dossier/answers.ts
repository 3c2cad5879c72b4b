/** The shapes that the API answers with. */
import { z } from 'zod';
import { denialAnswer } from '../approval/schemas.js';
import { signingCredential } from '../provider/credential.js';
import { id, instant, signatureFormats } from '../schemas.js';
import { methods } from '../signer/identified.js';
import { stampAnswer } from '../stamp/schemas.js';
import { fieldAnswer } from './fields/schemas.js';
import { assuranceLevel, method } from '../assurance/methods.js';
import { channels, dossierStates, signatureLevels } from './state.js';

const text = z.string().nullable();
const problems = z.array(z.object({ code: z.string(), detail: z.string(), since: instant }));

export const fileAnswer = z
  .object({
    id,
    name: z.string(),
    hash: z.string().describe('SHA-256 of the file as it was uploaded.'),
    contentType: z.string(),
    format: z.enum(signatureFormats).describe('How it is signed.'),
    derivativeOf: id.nullable(),
    uploadDateTime: instant,
    size: z.int(),
    pages: z.int(),
  })
  .meta({ id: 'File' });

export const attachmentAnswer = z
  .object({ id, name: z.string(), hash: z.string(), size: z.int(), contentType: z.string() })
  .meta({ id: 'Attachment' });

const identification = z
  .object({
    state: z.enum(['awaited', 'identified']),
    detail: text.describe('What is awaited.'),
    signer: z
      .object({
        signerId: id,
        identificationId: id,
        name: z.string(),
        email: text,
        phoneNumber: text,
        method: z.enum(methods),
        identifiedAt: instant,
        approvedBy: z.string(),
      })
      .nullable()
      .describe('As the directory had them when they were identified for this dossier.'),
  })
  .nullable()
  .describe('Null for one who need not be identified.');

export const inviteeAnswer = z
  .object({
    id,
    name: z.string(),
    email: text,
    phoneNumber: text,
    authenticationMethods: z.array(method),
    assuranceLevel: assuranceLevel.nullable(),
    credential: signingCredential.nullable(),
    identificationMethods: z.array(z.string()),
    signerId: id.nullable(),
    identification,
    denial: denialAnswer,
    reference: text,
    readOnly: z.boolean(),
    state: z.enum(['approved', 'declined', 'returned']).nullable(),
    stateComment: text,
    stateChanged: instant.nullable(),
    progress: z.enum(['waiting', 'invited', 'viewed', 'signing', 'done', 'blocked']),
    problems,
    position: z.int().nullable(),
    locale: z.string(),
    group: text,
    allowDelegation: z.boolean(),
    delegatedBy: z.object({ name: z.string(), email: text, phoneNumber: text }).nullable(),
    redirectUrl: text,
    cancelUrl: text,
    failureUrl: text,
    fields: z.array(fieldAnswer),
  })
  .meta({ id: 'Invitee' });

export const dossierAnswer = z
  .object({
    id,
    name: z.string(),
    state: z.enum(dossierStates),
    completed: z.boolean(),
    round: z.int(),
    reference: text,
    metadata: z.record(z.string(), z.union([z.string(), z.number(), z.boolean()])),
    message: text,
    locale: z.string(),
    timeZone: z.string(),
    assuranceLevel: assuranceLevel.nullable(),
    signatureLevel: z.enum(signatureLevels),
    reminderIn: z.int().nullable(),
    owners: z.array(z.object({ id, name: z.string(), email: z.string(), cc: z.boolean() })),
    files: z.array(fileAnswer.extend({ signedHash: text.describe('SHA-256 with the signatures so far.') })),
    attachments: z.array(attachmentAnswer),
    invitees: z.array(inviteeAnswer),
    stamps: z.array(stampAnswer),
    groups: z.array(z.object({ name: z.string(), required: z.int() })),
    consents: z.array(z.object({ id, text: z.string(), required: z.boolean() })),
    notifications: z.record(z.string(), z.boolean()),
    defaultCountry: text,
    allowDelegation: z.boolean(),
    templateId: id.nullable(),
    prepareUrl: text.describe('While the fields wait to be placed. It is valid for 60 minutes.'),
    verificationCode: text.describe('For `/verify`, once a dossier that was sent has ended.'),
    problems: problems.describe('What holds the dossier up. Each is retried, and goes once it is mended.'),
    warnings: z.array(z.object({ code: z.string(), detail: z.string() })),
    protectedUntil: instant.nullable().describe('The end of its archive timestamps, which are renewed before then.'),
    workflowId: z.string(),
    expiresIn: z.int(),
    expiresAt: instant,
    createdAt: instant,
    updatedAt: instant,
    completedAt: instant.nullable(),
  })
  .meta({ id: 'Dossier' });

export const inviteAnswer = z
  .object({
    id,
    inviteeId: id,
    inviteUri: text.describe('Given only for an invite with no channel.'),
    state: z.enum(['held', 'open', 'expired', 'revoked', 'delegated']),
    readOnly: z.boolean(),
    identificationMethod: text,
    channel: z.enum(channels).nullable(),
    reminder: z.boolean().describe('Whether a reminder has gone out.'),
    emailSentAt: instant.nullable(),
    smsSentAt: instant.nullable(),
    expiresIn: z.int(),
    expiresAt: instant,
    createdAt: instant,
  })
  .meta({ id: 'Invite' });

export type FileAnswer = z.infer<typeof fileAnswer>;
export type DossierAnswer = z.infer<typeof dossierAnswer>;
export type InviteAnswer = z.infer<typeof inviteAnswer>;
export type InviteeAnswer = z.infer<typeof inviteeAnswer>;

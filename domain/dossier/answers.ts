/** The shapes that the API answers with. */
import { z } from 'zod';
import { id, instant } from '../schemas.js';
import { fieldTypes, location } from './requests.js';
import { dossierStates } from './state.js';

const text = z.string().nullable();
const problems = z.array(z.object({ code: z.string(), detail: z.string(), since: instant }));

export const fileAnswer = z
  .object({
    id,
    name: z.string(),
    hash: z.string().describe('SHA-256 of the file as it was uploaded.'),
    contentType: z.string(),
    derivativeOf: id.nullable(),
    uploadDateTime: instant,
    size: z.int(),
    pages: z.int(),
  })
  .meta({ id: 'File' });

const fieldAnswer = z
  .object({
    id,
    type: z.enum(fieldTypes),
    tag: text,
    file: id,
    invitee: id,
    label: text,
    required: z.boolean(),
    defaultValue: text,
    maxLength: z.int(),
    locations: z.array(location),
  })
  .meta({ id: 'Field' });

const inviteeAnswer = z
  .object({
    id,
    name: z.string(),
    email: text,
    phoneNumber: text,
    authenticationMethods: z.array(z.string()),
    identificationMethods: z.array(z.string()),
    reference: text,
    readOnly: z.boolean(),
    state: z.enum(['approved', 'declined', 'returned']).nullable(),
    stateComment: text,
    stateChanged: instant.nullable(),
    progress: z.enum(['waiting', 'invited', 'viewed', 'signing', 'done']),
    problems,
    position: z.int().nullable(),
    locale: z.string(),
    redirectUrl: text,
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
    signatureLevel: z.enum(['ses']),
    reminderIn: z.int().nullable(),
    owners: z.array(z.object({ id, name: z.string(), email: z.string(), cc: z.boolean() })),
    files: z.array(fileAnswer.extend({ signedHash: text.describe('SHA-256 with the signatures so far.') })),
    invitees: z.array(inviteeAnswer),
    problems: problems.describe('What holds the dossier up. Each is retried, and goes once it is mended.'),
    warnings: z.array(z.object({ code: z.string(), detail: z.string() })),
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
    state: z.enum(['held', 'open', 'expired', 'revoked']),
    readOnly: z.boolean(),
    identificationMethod: text,
    channel: z.enum(['email']).nullable(),
    reminder: z.boolean().describe('Whether a reminder has gone out.'),
    emailSentAt: instant.nullable(),
    expiresIn: z.int(),
    expiresAt: instant,
    createdAt: instant,
  })
  .meta({ id: 'Invite' });

export const valueAnswer = z
  .object({
    id,
    type: z.enum(fieldTypes),
    value: z.union([z.string(), z.object({ text: z.string() }), z.object({ image: z.string() })]).nullable(),
  })
  .meta({ id: 'FieldValue' });

export type FileAnswer = z.infer<typeof fileAnswer>;
export type DossierAnswer = z.infer<typeof dossierAnswer>;
export type InviteAnswer = z.infer<typeof inviteAnswer>;
export type ValueAnswer = z.infer<typeof valueAnswer>;

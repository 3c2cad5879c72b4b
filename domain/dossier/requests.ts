import { z } from 'zod';
import { limits } from '../limits.js';
import { email, id, line, lines, locale, seconds, timeZone, webUrl } from '../schemas.js';
import { dossierStates } from './state.js';

const THIRTY_DAYS = 30 * 86_400;

/** Ignoring one of these would give the caller less assurance than was asked for, so it is refused. */
const none = (what: string): z.ZodOptional<z.ZodArray<z.ZodUnknown>> =>
  z.array(z.unknown()).max(0, `${what} are not available. Leave it out.`).optional();

export const fieldTypes = ['signature', 'initials', 'signatureDate', 'text'] as const;

export const location = z
  .object({
    range: z
      .union([z.string().max(1000), z.int()])
      .describe('Pages, from 1: `"1"`, `"1-3"`, `"1,4"`, `"-1"` (the last) or `"all"`.'),
    unit: z.enum(['point', 'mm', 'inch']).default('point'),
    x: z.number().describe('From the left of the page as it is displayed.'),
    y: z.number().describe('From the top of the page as it is displayed.'),
    width: z.number().positive(),
    height: z.number().positive(),
  })
  .meta({ id: 'Location' });

const fieldRequest = z
  .object({
    type: z.enum(fieldTypes),
    file: id,
    locations: z.array(location).optional(),
    tag: line().optional().describe('Text in the file. The field is placed wherever it stands.'),
    tagRequired: z.boolean().default(true),
    label: line().optional(),
    required: z.boolean().default(true).describe('For `text`: whether the signer must fill it.'),
    defaultValue: lines(limits.textLength).optional(),
    maxLength: z.int().min(1).max(limits.textLength).default(limits.textLength),
  })
  .meta({ id: 'FieldRequest' });

const inviteeRequest = z
  .object({
    id: id.optional().describe('When changing or resubmitting: which of the present invitees this is.'),
    name: line(),
    email: email.optional(),
    phoneNumber: line(40).optional(),
    reference: line().optional(),
    locale: locale.optional(),
    position: z.int().min(1).max(limits.invitees).optional(),
    readOnly: z.boolean().default(false).describe('A reviewer, who approves and does not sign.'),
    redirectUrl: webUrl.optional(),
    authenticationMethods: none('Second factors'),
    identificationMethods: none('Identification methods'),
    fields: z.array(fieldRequest).default([]),
  })
  .meta({ id: 'InviteeRequest' });

const files = z.array(z.object({ id })).min(1, 'Needs at least one uploaded file.');
const invitees = z.array(inviteeRequest).min(1, 'Needs at least one invitee.');

const metadata = z
  .record(
    line(100),
    z.union([lines(500), z.number(), z.boolean()], 'Must be text of at most 500 characters, a number or a boolean.'),
  )
  .refine((all) => Object.keys(all).length <= limits.metadataKeys, `Has at most ${limits.metadataKeys} keys.`);

export const dossierRequest = z
  .object({
    name: line(),
    files,
    invitees,
    owners: z
      .array(z.object({ name: line(), email, cc: z.boolean().default(false) }))
      .max(limits.owners, `A dossier has at most ${limits.owners} owners.`)
      .default([]),
    reference: line().optional(),
    metadata: metadata.default({}),
    message: lines().optional().describe('Shown in each invite and on the signing page.'),
    locale: locale.default('en-US'),
    timeZone: timeZone.optional().describe("By default, the organization's."),
    reminderIn: seconds.optional(),
    expiresIn: seconds.default(THIRTY_DAYS),
    signatureLevel: z.literal('ses', 'Only "ses" is available.').default('ses'),
    prepare: z.literal(false, 'The page for placing fields is not available. Use locations or tags.').optional(),
    templateId: z.null('Templates are not available. Leave it out.').optional(),
    attachments: none('Attachments'),
  })
  .meta({ id: 'DossierRequest' });

export const resubmitRequest = z
  .object({ files: files.optional(), invitees: invitees.optional(), message: lines().optional() })
  .meta({ id: 'ResubmitRequest' });

export const invitesRequest = z
  .array(
    z
      .object({
        inviteeId: id,
        channel: z.literal('email', 'Must be "email", or left out to get the link in the answer.').optional(),
        emailConfig: z.object({ message: lines().optional() }).optional(),
        expiresIn: seconds.default(THIRTY_DAYS),
      })
      .meta({ id: 'InviteRequest' }),
  )
  .min(1, 'Needs at least one invite.')
  .max(limits.invitees, `One request has at most ${limits.invitees} invites.`);

const moment = z.union([z.iso.datetime({ offset: true }), z.iso.date()], 'Must be an ISO 8601 instant or date.');

export const listQuery = z.object({
  state: z.enum(dossierStates).optional(),
  reference: line().optional(),
  createdFrom: moment.optional().describe('Created at or after this.'),
  createdBefore: moment.optional(),
  metadata: z.record(line(100), lines(500)).optional().describe('`metadata[key]=value`; all must match.'),
  limit: z.coerce.number().int().min(1).max(100).default(25),
  cursor: z.string().max(200).optional(),
});

export const downloadQuery = z.object({
  type: z.literal('file', 'Must be "file", or left out for a ZIP of everything.').optional(),
  file: id.optional().describe('Needed with `type=file` when the dossier has several files.'),
  round: z.coerce.number().int().min(1).optional().describe('A round as it stands, whether or not it was completed.'),
});

const enteredValue = z.union(
  [z.string(), z.object({ text: z.string().optional(), image: z.string().optional() })],
  'Must be text, {text} or {image}.',
);

export const signRequest = z
  .object({
    consent: z.literal(true, 'Must be true: the signer agrees to sign electronically.'),
    values: z.record(z.string(), enteredValue).default({}).describe('By field id. An image is a PNG data URL.'),
  })
  .meta({ id: 'SignRequest' });

export const reasonRequest = z.object({ reason: lines().min(1, 'Say why.') }).meta({ id: 'ReasonRequest' });

export type Location = z.infer<typeof location>;
export type FieldRequest = z.infer<typeof fieldRequest>;
export type InviteeRequest = z.infer<typeof inviteeRequest>;
export type DossierRequest = z.infer<typeof dossierRequest>;
export type ListQuery = z.infer<typeof listQuery>;
export type SignRequest = z.infer<typeof signRequest>;

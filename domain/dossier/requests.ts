import { z } from 'zod';
import { assuranceLevel, method } from '../assurance/methods.js';
import { limits } from '../limits.js';
import { pageQuery } from '../paging.js';
import { credentialRequest, secrets } from '../provider/credential.js';
import { country, email, id, line, lines, locale, moment, seconds, timeZone, webUrl } from '../schemas.js';
import { methods } from '../signer/identified.js';
import { stampsRequest } from '../stamp/schemas.js';
import { enteredValue, fieldRequest } from './fields/schemas.js';
import { channels, dossierStates, notificationKinds, signatureLevels } from './state.js';
import { metadata } from '../metadata.js';

const THIRTY_DAYS = 30 * 86_400;

const phoneNumber = line(40).describe('With its country code, or as it is written in the default country.');

export const inviteeRequest = z
  .object({
    id: id.optional().describe('When changing or resubmitting: which of the present invitees this is.'),
    name: line(),
    email: email.optional(),
    phoneNumber: phoneNumber.optional(),
    reference: line().optional(),
    locale: locale.optional(),
    position: z.int().min(1).max(limits.invitees).optional(),
    group: line().optional().describe("The name of one of the dossier's groups."),
    readOnly: z.boolean().default(false).describe('A reviewer, who approves and does not sign.'),
    authenticationMethods: z
      .array(method)
      .max(4)
      .default([])
      .describe('Each must be passed. An identity provider is `provider:` and its id or name.'),
    assuranceLevel: assuranceLevel.optional().describe("Where it is higher than the dossier's."),
    credential: credentialRequest.optional().describe('At `qes`: their key at a remote provider.'),
    identificationMethods: z
      .array(z.enum(methods))
      .max(10)
      .optional()
      .describe('They can sign only once they are identified, by any one of these.'),
    signerId: id.optional().describe('Who they are in the directory of signers. They must then be identified.'),
    allowDelegation: z.boolean().optional().describe("By default, the dossier's."),
    redirectUrl: webUrl.optional().describe('Where the page goes on to after signing or approving.'),
    cancelUrl: webUrl.optional().describe('After declining, returning or delegating.'),
    failureUrl: webUrl.optional().describe('When the link is blocked or no longer open.'),
    fields: z.array(fieldRequest).default([]),
  })
  .meta({ id: 'InviteeRequest' });

const files = z.array(z.object({ id })).min(1, 'Needs at least one uploaded file.');
const attachments = z
  .array(z.object({ id }))
  .max(limits.attachments, `A dossier has at most ${limits.attachments} attachments.`);
const invitees = z.array(inviteeRequest).min(1, 'Needs at least one invitee.');
const groups = z
  .array(z.object({ name: line(), required: z.int().min(1).describe('How many of its members must approve.') }))
  .max(limits.groups, `A dossier has at most ${limits.groups} groups.`);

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
    signatureLevel: z
      .enum(signatureLevels)
      .default('ses')
      .describe('For each signer, `aes` needs a second factor and `qes` a credential.'),
    assuranceLevel: assuranceLevel
      .optional()
      .describe('Each invitee passes a method of at least this level, of their choice.'),
    defaultCountry: country.optional().describe("For phone numbers. By default, the organization's."),
    groups: groups.default([]),
    stamps: stampsRequest.optional(),
    attachments: attachments.default([]).describe('Uploads that invitees can read and do not sign.'),
    consents: z
      .array(
        z.object({ text: lines(limits.textLength).min(1, 'Must not be empty.'), required: z.boolean().default(true) }),
      )
      .max(limits.consents, `A dossier has at most ${limits.consents} consents.`)
      .default([]),
    notifications: z
      .object(Object.fromEntries(notificationKinds.map((kind) => [kind, z.boolean().optional()])))
      .default({})
      .describe('`false` turns that kind of message off.'),
    allowDelegation: z.boolean().default(false),
    rejectDuplicates: z.boolean().default(false).describe('Refuse a file that another dossier has already sent.'),
    prepare: z.boolean().default(false).describe('Gives a `prepareUrl`, where the fields are placed by hand.'),
    prepareReturnUrl: webUrl.optional(),
    templateId: id.optional(),
  })
  .meta({ id: 'DossierRequest' });

export const resubmitRequest = z
  .object({ files, attachments, invitees, groups, stamps: stampsRequest, message: lines() })
  .partial()
  .meta({ id: 'ResubmitRequest' });

export const invitesRequest = z
  .array(
    z
      .object({
        inviteeId: id,
        channel: z.enum(channels).optional().describe('Left out, the link is in the answer.'),
        emailConfig: z.object({ message: lines().optional() }).optional(),
        expiresIn: seconds.default(THIRTY_DAYS),
      })
      .meta({ id: 'InviteRequest' }),
  )
  .min(1, 'Needs at least one invite.')
  .max(limits.invitees, `One request has at most ${limits.invitees} invites.`);

export const listQuery = z.object({
  state: z.enum(dossierStates).optional(),
  reference: line().optional(),
  createdFrom: moment.optional().describe('Created at or after this.'),
  createdBefore: moment.optional(),
  metadata: z.record(line(100), lines(500)).optional().describe('`metadata[key]=value`; all must match.'),
  ...pageQuery.shape,
});

export const downloadQuery = z.object({
  type: z.enum(['file', 'auditReport']).optional().describe('Left out, a ZIP of everything.'),
  file: id.optional().describe('Needed with `type=file` when the dossier has several files.'),
  round: z.coerce.number().int().min(1).optional().describe('A round as it stands, whether or not it was completed.'),
});

export const signRequest = z
  .object({
    consent: z.literal(true, 'Must be true: the signer agrees to sign electronically.'),
    values: z.record(z.string(), enteredValue).default({}).describe('By field id. An image is a PNG data URL.'),
    consents: z.record(line(40), z.boolean()).default({}).describe("The dossier's own checkboxes, by id."),
    authorization: secrets
      .extend({ attempt: z.int().min(1).optional().describe('As the link gave it. A try is then never made twice.') })
      .default({})
      .describe("At `qes`: what the signer's provider asks for."),
  })
  .meta({ id: 'SignRequest' });

export const reasonRequest = z.object({ reason: lines().min(1, 'Say why.') }).meta({ id: 'ReasonRequest' });

export const codeRequest = z.object({
  code: z
    .string()
    .overwrite((typed) => typed.normalize('NFKC').replaceAll(/[\s-]/g, ''))
    .regex(/^\d{6}$/, 'Must be six digits.'),
});

export const delegationRequest = z
  .object({ name: line(), email, phoneNumber: phoneNumber.optional(), reason: lines().optional() })
  .meta({ id: 'DelegationRequest' });

export const correctionRequest = z
  .object({ name: line(), email, phoneNumber, locale, credential: credentialRequest, signerId: id })
  .partial()
  .meta({ id: 'CorrectionRequest' });

export const extensionRequest = z
  .object({
    expiresIn: seconds.optional().describe('From now.'),
    expiresAt: z.iso.datetime({ offset: true, error: 'Must be an ISO 8601 instant.' }).optional(),
  })
  .refine(
    (given) => (given.expiresIn === undefined) !== (given.expiresAt === undefined),
    'Send either expiresIn or expiresAt.',
  )
  .meta({ id: 'ExtensionRequest' });

export type ResubmitRequest = z.infer<typeof resubmitRequest>;
export type InvitesRequest = z.infer<typeof invitesRequest>;
export type InviteeRequest = z.infer<typeof inviteeRequest>;
export type DossierRequest = z.infer<typeof dossierRequest>;
export type SignRequest = z.infer<typeof signRequest>;

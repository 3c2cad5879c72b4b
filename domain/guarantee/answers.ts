/** The shapes that the API answers with. A field that is not set, or not for this party, is null. */
import { z } from 'zod';
import { money } from '../money.js';
import { id, instant } from '../schemas.js';
import { address, amendable, askRequests, day, fixed, remarks } from './requests.js';
import { type ActionKind, guaranteeStatuses, requestStatuses } from './state.js';

const text = z.string().nullable();

const nullable = (shape: Record<string, z.ZodType>): Record<string, z.ZodType> =>
  Object.fromEntries(Object.entries(shape).map(([name, schema]) => [name, schema.nullable()]));

export const partyAnswer = z
  .object({ uuid: id, name: z.string(), registered: z.boolean(), email: text, address: address.nullable() })
  .meta({ id: 'Party' });

const files = z.array(
  z
    .object({ id, name: z.string(), url: z.string(), contentType: z.string(), size: z.int(), hash: z.string() })
    .meta({ id: 'GuaranteeFile' }),
);

const issuance = z
  .object({
    ref: z.string(),
    date: day,
    files,
    filesApplicant: files,
    additionalAttachments: files,
    additionalAttachmentsApplicant: files,
  })
  .partial({ filesApplicant: true, additionalAttachments: true, additionalAttachmentsApplicant: true })
  .nullable();

const progress = {
  status: z.enum(requestStatuses),
  submission: z.int().describe('1, and one more each time that it is resubmitted.'),
  sent: z.object({ date: instant }),
  declined: z.object({ date: instant, reason: z.string() }).nullable().describe('Its latest return.'),
  issuance,
};

const terms = { ...nullable({ ...fixed, ...amendable, ...remarks }), beneficiary: partyAnswer };

const whole = {
  ...terms,
  applicant: partyAnswer.extend({ customerId: text }),
  guarantor: partyAnswer,
  customerId: text.describe("The guarantor's id for the applicant."),
  guaranteeFiles: files,
  otherAttachments: files,
  signing: z
    .object({ dossierId: id.nullable(), outcome: text })
    .nullable()
    .describe('For the guarantor: how its signatories stand.'),
  problems: z.array(z.object({ code: z.string(), detail: z.string(), since: instant })),
  workflowId: z.string(),
  createdAt: instant,
  updatedAt: instant.describe('When you were last notified of it.'),
};

export const requestAnswer = z
  .object({ guaranteeRequestId: id, guaranteeId: id.nullable(), ...progress, ...whole })
  .meta({ id: 'GuaranteeRequest' });

export const guaranteeAnswer = z
  .object({
    guaranteeId: id,
    guaranteeRequestId: id.nullable(),
    status: z.enum(guaranteeStatuses),
    version: z.int(),
    ...whole,
    availableAmount: z.object(money.shape).describe('What may yet be paid. After expiry, what was claimed in time.'),
    paidAmount: z.object(money.shape),
    releasedAmount: z.object(money.shape),
    expiresAt: instant.nullable(),
    endedAt: instant.nullable(),
    timeZone: z.string(),
    beneficiaryBlocked: z.boolean(),
    verificationCode: text,
    issuance,
  })
  .meta({ id: 'Guarantee' });

export const versionAnswer = z
  .object({ version: z.int(), since: instant, amendmentRequestId: id.nullable(), ...terms, guaranteeFiles: files })
  .meta({ id: 'GuaranteeVersion' });

const OWN: Record<ActionKind, Record<string, z.ZodType>> = {
  amendment: { applicant: partyAnswer, beneficiary: partyAnswer.nullable(), guaranteeFiles: files, attachments: files },
  release: { releaseType: z.enum(['FULL', 'PARTIAL']), supportingDocuments: files },
  claim: {
    presentedOn: day,
    paidAmount: z.object(money.shape).nullable().describe('Once it is issued. It may be less than `amount`.'),
    examinationDeadline: day.nullable(),
    extendOrPayDeadline: day.nullable(),
    claimFiles: files,
    attachments: files,
  },
  close: {},
};

export const actionAnswer = (kind: ActionKind): z.ZodType<object> =>
  z.object({
    [`${kind}RequestId`]: id,
    requestId: id,
    guaranteeId: id,
    originator: z.enum(['APPLICANT', 'BENEFICIARY', 'GUARANTOR']),
    sender: z.enum(['APPLICANT', 'BENEFICIARY', 'GUARANTOR']),
    ...progress,
    ...nullable(askRequests[kind].shape),
    ...OWN[kind],
  });

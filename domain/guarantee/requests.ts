import { z } from 'zod';
import { authenticationMethods } from '../one-time-code.js';
import { location } from '../dossier/fields/schemas.js';
import { inviteeRequest } from '../dossier/requests.js';
import { money } from '../money.js';
import { country, email, id, line, lines, locale, seconds } from '../schemas.js';
import { guaranteeLimits } from './limits.js';
import { guaranteeStatuses, requestStatuses } from './state.js';

export const day = z.iso
  .date('Must be a date, as YYYY-MM-DD.')
  .refine((date) => date >= '1900' && date < '2200', 'Must be between 1900 and 2199.');

/** For the lists of which the reference shows only an example. */
const code = (example: string): z.ZodString =>
  z.string().regex(/^[A-Z][A-Z0-9_]{0,39}$/, `Must be a code in capitals, such as ${example}.`);

const addressParts = ['street', 'streetAddress', 'houseNumber', 'postalCode', 'city', 'state', 'country'];

export const address = z.union(
  [lines(780), z.object(Object.fromEntries(addressParts.map((part) => [part, line().optional()])))],
  `Must be text of at most 780 characters, or an object of ${addressParts.join(', ')}.`,
);

export const registered = z.object({ uuid: id.describe("An organization's id.") });

const beneficiary = z
  .object({
    uuid: id.describe("An organization's id, or that of an entry in your address book."),
    name: line(),
    email,
    address,
    locale,
  })
  .partial()
  .refine(
    (party) => party.uuid !== undefined || (party.name && party.email),
    'Needs a uuid, or else a name and an email.',
  )
  .meta({ id: 'Beneficiary' });

/** Named in the terms, with no part in the register. */
const mentioned = z.object({ uuid: id, name: line(), address, bic: line(11) }).partial();

/** What an amendment can change. */
export const amendable = {
  beneficiary,
  nominalAmount: money,
  validity: z.enum(['LIMITED', 'UNLIMITED']),
  expiryDate: day,
  expiryCondition: lines(780),
  guaranteeType: code('ADVANCE_PAY or PERFORM_CONTRACT'),
  guaranteeTypeOther: line(),
  guaranteeWording: z.enum(['WORDING_APPLICANT', 'WORDING_BENEFICIARY', 'WORDING_GUARANTOR', 'STANDARD', 'OTHER']),
  guaranteeWordingOther: line(),
  guaranteeText: lines(100_000),
  governingLaw: z.union([country, z.literal('OTHER')], 'Must be a country code of two letters, such as DE, or OTHER.'),
  governingLawOther: line(),
  governingLawSubdivision: line(),
  placeOfJurisdiction: line(),
  referenceType: code('CONTRACT'),
  referenceDate: day,
  referenceExpiryDate: day,
  contractNumber: line(140),
  contractAmount: money,
  instrumentPurpose: lines(),
  demandIndicator: z.enum(['NMLT', 'NPRT', 'NMPT']),
  charges: lines(780),
  deliverTo: code('APPLICANT'),
  deliveryAddress: lines(780),
  deliveryMethod: z.enum(['COLL', 'COUR', 'MAIL', 'MESS', 'REGM', 'OTHR']),
  deliveryMethodDetails: line(),
};

/** Between whoever sends a request and the guarantor. */
export const remarks = { comments: lines(), approvedBy: line(), bankInformation: lines() };

export const fixed = {
  instrument: z.enum(['BANK_GTEE', 'SURETY_BOND', 'STANDBY_LC']),
  applicantRef: line(140),
  obligor: mentioned,
  correspondentGuarantor: mentioned,
  formInstrument: code('DIRECT'),
  guarantorDetailsSpecifiedBy: code('APPLICANT'),
  confirmationIndicator: code('YES'),
  applicableRule: z.enum(['URDG', 'ISPR', 'UCPR', 'NONE', 'OTHR']),
  applicableRuleOther: line(),
  contractCoverage: z
    .string()
    .regex(/^(100(\.0+)?|\d{1,2}(\.\d{1,6})?)$/, 'Must be a percentage from 0 to 100, such as "17.5".'),
  deliveryType: code('DIGITAL'),
  gvpDelivery: z
    .enum(['APPLICANT_ONLY', 'APPLICANT_BENEFICIARY'])
    .describe('By default the beneficiary gets it at its issue.'),
  language: locale,
};

const application = z
  .object({ ...fixed, ...amendable, ...remarks })
  .partial()
  .required({ instrument: true, beneficiary: true, guaranteeType: true, nominalAmount: true, validity: true });

/** No amendment changes these. */
export const unamendable = z
  .object({ ...fixed, applicant: registered, guarantor: registered, amount: money })
  .partial();

/** An issue grants the request as it is. A term that is sent with it must say the same. */
export const restated = unamendable
  .extend({ ...amendable, releaseType: z.enum(['FULL', 'PARTIAL']), extendTo: day })
  .partial();

const signatory = inviteeRequest.pick({ name: true, phoneNumber: true, locale: true, position: true }).extend({
  email,
  authenticationMethods: z.array(z.enum(authenticationMethods)).max(4).default([]).describe('Each must be passed.'),
  locations: z.array(location).optional().describe('Left out, their signature is invisible.'),
});

const decided = {
  ref: line(140).describe("The guarantor's own reference."),
  date: day.optional().describe('By default, today.'),
};

const submission = z
  .int()
  .min(1)
  .optional()
  .describe("The request's `submission` as you read it. If it was resubmitted since, your answer is refused.");

const firstIssue = {
  ...decided,
  signatories: z
    .array(signatory)
    .max(guaranteeLimits.signatories, `At most ${guaranteeLimits.signatories} people sign.`)
    .default([]),
  signingExpiresIn: seconds.optional().describe('How long the signatories have. By default, 30 days.'),
};

export const guaranteeRequest = application.extend({ guarantor: registered }).meta({ id: 'GuaranteeRequestInput' });
export const directIssueRequest = application
  .extend({ applicant: registered, ...firstIssue })
  .meta({ id: 'DirectIssueInput' });
export const issueRequest = restated.extend({ ...firstIssue, submission }).meta({ id: 'IssueInput' });
export const grantRequest = restated
  .extend({
    ...decided,
    submission,
    amount: money.optional().describe('For a claim: what is paid, if less than is claimed.'),
  })
  .meta({ id: 'GrantInput' });
export const rejectRequest = z.object({ reason: lines(1000).min(1, 'Say why.') });
export const returnRequest = rejectRequest.extend({ submission }).meta({ id: 'ReturnInput' });

const text = lines(20_000);

const details = z
  .union([text, z.record(line(100), z.union([text, z.boolean()]))], 'Must be text, or an object of texts and booleans.')
  .refine((given) => typeof given === 'string' || Object.keys(given).length <= 50, 'Has at most 50 entries.');

/** The fields of each request after issue. */
export const askRequests = {
  amendment: z.object({ ...amendable, ...remarks, details }).partial(),
  release: z
    .object({
      amount: money.describe('Left out, all that is left is released.'),
      releaseType: z.enum(['FULL', 'PARTIAL']),
      text,
      ...remarks,
    })
    .partial(),
  claim: z
    .object({
      amount: money,
      text: text.describe('The demand. It may be in claimFiles instead.'),
      claimType: z.enum(['PAY', 'EXTEND_OR_PAY']),
      extendTo: day.describe('For extend-or-pay: the expiry date that would do in place of payment.'),
      ...remarks,
    })
    .partial()
    .required({ amount: true }),
  close: z.object({ reason: lines(1000) }).partial(),
};

export const askInputs = { ...askRequests, amendment: askRequests.amendment.extend(unamendable.shape) };

/** What the guarantor adds to create and issue one in a single step. */
export const onBehalf = { ...decided, originator: z.enum(['APPLICANT', 'BENEFICIARY', 'GUARANTOR']).optional() };

/** And for a claim that came on paper. */
export const onPaper = {
  ref: decided.ref.optional().describe('Of the payment. It is required, unless you lodge the claim.'),
  lodge: z.boolean().optional().describe('Enters it as an open claim, to be paid or returned later.'),
  presentedOn: day.optional().describe('The day on which it reached you. By default, today.'),
};

export const paging = z.object({
  page: z.coerce.number().int().min(0).max(100_000).default(0),
  limit: z.coerce.number().int().min(1).max(50).default(5),
});

export const guaranteeFilter = z.object({
  applicantRef: line(140).optional(),
  issuerRef: line(140).optional(),
  status: z.enum(guaranteeStatuses).optional(),
  expiryFrom: day.optional().describe('Expiring on this day or later.'),
  expiryTo: day.optional().describe('Expiring on this day or earlier.'),
});

export const requestListQuery = guaranteeFilter.extend({ ...paging.shape, status: z.enum(requestStatuses).optional() });

export type Application = z.infer<typeof application>;
export type BeneficiaryRequest = z.infer<typeof beneficiary>;
export type Restated = z.infer<typeof restated>;
export type IssueRequest = Omit<z.infer<typeof issueRequest>, keyof Restated>;
export type GrantRequest = z.infer<typeof grantRequest>;
export type Amendment = z.infer<typeof askRequests.amendment>;
/** Any of them: each is checked by its own schema, and read by its kind. */
export type AskRequest = Partial<
  Amendment &
    z.infer<typeof unamendable> &
    z.infer<typeof askRequests.release> &
    z.infer<typeof askRequests.claim> &
    z.infer<typeof askRequests.close>
>;

import { z } from 'zod';
import { country, id, line, lines, locale, seconds, webUrl } from '../schemas.js';
import { methods } from './identified.js';
import { identificationLimits as limits } from './limits.js';
import { dateOfBirth } from './signer.js';
import { decisions, documentTypes, reasonCodes } from './state.js';

export const submissionRequest = z.object({
  documentType: z.enum(documentTypes),
  documentNumber: line(40),
  documentCountry: country.describe('The country that issued it.'),
  dateOfBirth: dateOfBirth.optional().describe('As the document has it.'),
});

export const hostedSubmission = submissionRequest.extend({
  consent: z.literal(true, 'Must be true: the person agrees to this use of their photos.'),
});

const ONLY_FOR = {
  api: [...Object.keys(submissionRequest.shape), 'review', 'expiresIn'],
  hosted: ['channel', 'review', 'expiresIn'],
  vouched: ['vouchedBy', 'ground'],
};
const NEEDED = { api: ['documentType', 'documentNumber', 'documentCountry'], hosted: [], vouched: ONLY_FOR.vouched };

export const identificationRequest = z
  .object({
    method: z.enum(methods),
    review: z.enum(['staff', 'provider']).optional().describe('`staff` by default.'),
    expiresIn: seconds
      .optional()
      .describe('How long the person has, at first and after each return. 7 days by default.'),
    channel: z.literal('email').optional().describe('Mails the link, and later the outcome.'),
    ...submissionRequest.partial().shape,
    vouchedBy: line().optional(),
    ground: lines(limits.noteLength).min(1, 'Must not be empty.').optional().describe('How they know who this is.'),
  })
  .superRefine(({ method, ...given }, context) => {
    const fault = (name: string, message: string): void => context.addIssue({ code: 'custom', path: [name], message });
    for (const name of NEEDED[method]) if (!(name in given)) fault(name, `Is required with the method ${method}.`);
    for (const name of Object.keys(given))
      if (!ONLY_FOR[method].includes(name)) fault(name, `Has no use with the method ${method}. Leave it out.`);
  });

export const verdictRequest = z
  .object({
    decision: z.enum(decisions),
    reasons: z.array(z.enum(reasonCodes)).max(reasonCodes.length).default([]),
    note: lines(limits.noteLength).optional().describe('The person reads it as it is written.'),
  })
  .superRefine(({ decision, reasons, note }, context) => {
    const fault = (name: string, message: string): void => context.addIssue({ code: 'custom', path: [name], message });
    if (decision === 'approve' && (reasons.length > 0 || note)) fault('reasons', 'An approval has no reasons or note.');
    if (decision !== 'approve' && reasons.length === 0)
      fault('reasons', `Give one or more of: ${reasonCodes.join(', ')}.`);
    if (reasons.includes('other') && !note) fault('note', 'Is required with the reason "other".');
  });

const submission = z.int().min(1).describe('The number of the submission that was reviewed.');

export const reviewRequest = verdictRequest.safeExtend({ submission, reviewer: line() });

export const callbackRequest = verdictRequest.safeExtend({ identificationId: id, submission });

export const reviewLinkRequest = z.object({
  reviewer: line(),
  locale: locale.optional(),
  expiresIn: seconds
    .max(limits.longestReviewLinkSeconds, `Must be at most ${limits.longestReviewLinkSeconds} seconds (a day).`)
    .default(limits.reviewLinkSeconds),
});

export const providerRequest = z.object({ name: line(), url: webUrl });

export const settingsAnswer = z
  .object({ keepImagesFor: z.int(), provider: providerRequest.extend({ callbackUrl: z.string() }).nullable() })
  .meta({ id: 'IdentificationSettings' });

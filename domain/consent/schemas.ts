import { z } from 'zod';
import { metadata } from '../metadata.js';
import { pageQuery } from '../paging.js';
import { email, id, instant, line, lines, locale, moment, seconds, timeZone, webUrl } from '../schemas.js';
import { field, value } from './fields.js';
import { consentStates } from './state.js';

const SEVEN_DAYS = 7 * 86_400;

export const consentRequest = z
  .object({
    name: line().describe('The title of the page and of the record.'),
    html: z
      .string()
      .refine((text) => !/\p{Cs}/u.test(text), 'Must be valid Unicode.')
      .optional()
      .describe('A page or a part of one, with its styles and images inline.'),
    payload: z.unknown().optional().describe('A JSON object or array, shown as a table.'),
    signer: z
      .object({ name: line(), email: email.optional(), phoneNumber: line(40).optional(), reference: line().optional() })
      .describe('Whom you give the link to. It is recorded as you state it, and no message is sent.'),
    redirectUrl: webUrl.optional().describe('Where the page goes on to after agreeing, with `consentId` added.'),
    cancelUrl: webUrl.optional().describe('The same, after declining.'),
    reference: line().optional(),
    metadata: metadata.default({}),
    locale: locale.default('en-US'),
    timeZone: timeZone.optional().describe("By default, the organization's."),
    expiresIn: seconds.default(SEVEN_DAYS),
  })
  .refine(({ html, payload }) => (html === undefined) !== (payload === undefined), 'Send either html or payload.')
  .meta({ id: 'ConsentRequest' });
export type ConsentRequest = z.infer<typeof consentRequest>;

const values = z.record(z.string().max(200), value);

export const agreeRequest = z
  .object({
    consent: z.literal(true, 'Must be true: the signer agrees.'),
    values: values.default({}).describe('By the name of each field.'),
  })
  .meta({ id: 'AgreeRequest' });

export const declineRequest = z.object({ reason: lines().optional() });

export const consentsQuery = z.object({
  state: z.enum(consentStates).optional(),
  reference: line().optional(),
  email: email.optional().describe("The signer's."),
  createdFrom: moment.optional().describe('Created at or after this.'),
  createdBefore: moment.optional(),
  metadata: z.record(line(100), lines(500)).optional().describe('`metadata[key]=value`; all must match.'),
  ...pageQuery.shape,
});

export const consentDownloadQuery = z.object({
  type: z.enum(['record', 'shown', 'source', 'submitted']).default('record'),
});

const text = z.string().nullable();

const common = z.object({
  id,
  name: z.string(),
  state: z.enum(consentStates).describe('`given`: the signer has agreed, and the seal follows.'),
  kind: z.enum(['html', 'payload']),
  locale: z.string(),
  expiresAt: instant,
  shownHash: z.string().describe('The SHA-256 of the document that the signer is shown.'),
});

export const consentSummary = common
  .extend({
    url: text.describe("The signer's link. Whoever has it can answer, so a key that may only read gets null."),
    signer: z.object({ name: z.string(), email: text, phoneNumber: text, reference: text }),
    reference: text,
    metadata,
    timeZone: z.string(),
    redirectUrl: text,
    cancelUrl: text,
    createdAt: instant,
    viewedAt: instant.nullable(),
    answer: z.object({ at: instant, ip: text, userAgent: text, reason: text }).nullable(),
    completedAt: instant.nullable(),
    recordHash: text.describe('Of the sealed PDF, as it is downloaded now.'),
    verificationCode: text,
    protectedUntil: instant.nullable(),
    problems: z.array(z.object({ code: z.string(), detail: z.string(), since: instant })),
    workflowId: z.string(),
  })
  .meta({ id: 'ConsentSummary' });

export const consentAnswer = consentSummary
  .extend({
    notShown: z.array(z.string()).describe('What was taken out of the HTML.'),
    fields: z.array(field),
    values: values.nullable().describe('What was submitted.'),
  })
  .meta({ id: 'Consent' });

export const consentView = common
  .extend({
    organization: z.string(),
    signer: z.object({ name: z.string() }),
    statement: z.string().describe('What agreeing means. It is sealed with the record.'),
    fields: z.array(field),
    shownUrl: text.describe('The document. Null once the request has come to nothing.'),
    recordUrl: text,
    redirectUrl: text.describe('Where to go on to, once it is answered.'),
  })
  .meta({ id: 'ConsentView' });
export type ConsentView = z.infer<typeof consentView>;

export const consentVerification = z
  .object({
    match: z.enum(['consentCode', 'consentRecord']).describe('What was recognized.'),
    organization: z.string(),
    name: z.string(),
    signer: z.string().describe('As the organization named them.'),
    givenAt: instant,
    timeZone: z.string(),
    shownHash: z.string(),
    recordHash: z.string(),
  })
  .meta({ id: 'ConsentVerification' });
export type ConsentVerification = z.infer<typeof consentVerification>;

import { z } from 'zod';
import { pageQuery } from '../paging.js';
import { id, instant, lines } from '../schemas.js';
import { erasureStates, recordKinds } from './rules.js';

const A_CENTURY = 36_525 * 86_400;

const period = z
  .int('Must be a whole number of seconds.')
  .min(1, 'Must be at least 1 second. Leave it out to keep things for good.')
  .max(A_CENTURY, `Must be at most ${A_CENTURY} seconds (100 years).`);

const kind = z.enum(recordKinds);

export const policyRequest = z.object({
  periodSeconds: period.optional().describe('From the end of a record until it is erased. Left out: never.'),
  unusedUploadSeconds: period.optional().describe('Until an upload that nothing uses is deleted. Left out: never.'),
});

export const policyAnswer = z
  .object({ periodSeconds: z.int().nullable(), unusedUploadSeconds: z.int().nullable() })
  .meta({ id: 'Retention' });

export const holdRequest = z
  .object({
    reason: lines(1000).min(1, 'Must not be empty.'),
    kind: kind.optional(),
    recordId: id.optional().describe('With `kind`. With neither, the hold is on the whole organization.'),
  })
  .refine((hold) => (hold.kind === undefined) === (hold.recordId === undefined), {
    message: 'Give both `kind` and `recordId` for one record, or neither for the whole organization.',
  });

export const holdQuery = pageQuery.extend({ recordId: id.optional(), lifted: z.stringbool().optional() });

export const holdAnswer = z
  .object({
    id,
    kind: kind.nullable(),
    recordId: id.nullable(),
    reason: z.string().nullable().describe('Null once its record is erased.'),
    createdAt: instant,
    placedBy: id.describe('The key.'),
    liftedAt: instant.nullable(),
    liftedBy: id.nullable(),
  })
  .meta({ id: 'Hold' });

export type Hold = z.infer<typeof holdAnswer>;

export const erasureRequest = z.object({ kind, recordId: id });

export const erasureAnswer = z
  .object({
    kind,
    recordId: id,
    state: z.enum(erasureStates),
    waitingFor: z.array(z.string()).describe('Who still keeps it: `owner`, or roles in a guarantee.'),
    problems: z.array(z.object({ code: z.string(), detail: z.string(), since: instant })),
    workflowId: z.string(),
    createdAt: instant,
    erasedAt: instant.nullable(),
    completedAt: instant.nullable(),
  })
  .meta({ id: 'Erasure' });

import { z } from 'zod';
import { id, instant, moment } from '../schemas.js';
import { archiveLimits } from './limits.js';
import { frequencies } from './schedule.js';

const { least, usual, most } = archiveLimits.partBytes;

const partBytes = z
  .int('Must be a whole number of bytes.')
  .min(least, `Must be at least ${least} bytes.`)
  .max(most, `Must be at most ${most} bytes.`)
  .default(usual)
  .describe('The most that a part weighs, unless one record alone weighs more.');

export const archiveRequest = z.object({
  from: moment.describe('The first instant of the period. A date means its start in UTC.'),
  to: moment.describe('The first instant after the period. One that is still to come is taken as now.'),
  partBytes,
});

export const archiveAnswer = z
  .object({
    id,
    state: z.enum(['pending', 'completed']),
    from: instant,
    to: instant,
    scheduled: z.boolean(),
    partBytes: z.int(),
    records: z.int().nullable().describe('Null until they are listed.'),
    parts: z
      .array(
        z.object({
          number: z.int(),
          url: z.string(),
          size: z.int(),
          hash: z.string().describe('Its SHA-256.'),
          records: z.int(),
          protectedUntil: instant.nullable().describe("When the archive timestamp of its manifest's seal lapses."),
        }),
      )
      .describe('Empty until the archive is completed.'),
    problems: z.array(z.object({ code: z.string(), detail: z.string(), since: instant })),
    workflowId: z.string(),
    createdAt: instant,
    completedAt: instant.nullable(),
  })
  .meta({ id: 'Archive' });

export const scheduleRequest = z.object({ frequency: z.enum(frequencies), partBytes });

export const scheduleAnswer = z
  .object({
    frequency: z.enum(frequencies).nullable().describe('Null when there is no schedule, like all the rest.'),
    timeZone: z.string().nullable(),
    partBytes: z.int().nullable(),
    next: z.object({ from: instant, to: instant }).nullable().describe('The period of the next archive.'),
    scheduleId: z.string().nullable().describe('In Temporal.'),
  })
  .meta({ id: 'ArchiveSchedule' });

import { z } from 'zod';
import { channels } from '../dossier/state.js';
import { id, instant } from '../schemas.js';
import { isEncoding } from './csv/decode.js';
import { batchStates, rowStates } from './state.js';

const flag = z.stringbool({ error: 'Must be true or false.' });

export const dryRunQuery = z.object({ dryRun: flag.optional().describe('Check the file, and send nothing.') });

export const batchRequest = dryRunQuery.extend({
  templateId: id,
  channel: z
    .enum([...channels, 'none'])
    .default('email')
    .describe("With `none`, read each link from its dossier's invites."),
  encoding: z
    .string()
    .refine(isEncoding, 'Must be the name of an encoding, such as utf-8, windows-1250 or shift_jis.')
    .optional()
    .describe('Of a file with no byte-order mark. By default it is detected.'),
  skipInvalid: flag.default(false).describe('Send the good rows of a file that has bad ones.'),
});

export const rowsQuery = z.object({
  state: z.enum(rowStates).optional(),
  limit: z.coerce.number().int().min(1).max(1000).default(100),
  cursor: z
    .string()
    .regex(/^\d{1,9}$/, 'Must be the nextCursor of an earlier page.')
    .optional(),
});

const failure = z.object({ code: z.string(), detail: z.string() });
const values = z.record(z.string(), z.string()).describe('Its cells, by heading.');

const fileReading = z
  .object({
    encoding: z.string(),
    delimiter: z.string(),
    headerRow: z.int(),
    columns: z.array(z.string()).describe('The headings that were used.'),
    ignoredColumns: z.array(z.string()),
    warnings: z.array(failure),
  })
  .meta({ id: 'BatchFile' });

const rowFault = z.object({
  row: z.int().describe('As the spreadsheet shows it.'),
  column: z.string().nullable(),
  value: z.string().nullable(),
  message: z.string(),
});

export const dryRunAnswer = z
  .object({
    dryRun: z.literal(true),
    file: fileReading,
    total: z.int(),
    valid: z.int(),
    invalid: z.int(),
    errors: z.array(rowFault),
    preview: z.array(z.object({ row: z.int(), request: z.record(z.string(), z.unknown()) })),
  })
  .meta({ id: 'BatchDryRun' });

export const batchAnswer = z
  .object({
    id,
    name: z.string(),
    templateId: id,
    state: z.enum(batchStates),
    channel: z.enum([...channels, 'none']),
    total: z.int(),
    progress: z.record(z.enum(rowStates), z.int()).describe('How many rows are in each state.'),
    problems: z.array(failure.extend({ since: instant })).describe('What holds the batch up. It is retried.'),
    file: fileReading,
    workflowId: z.string(),
    createdAt: instant,
    closedAt: instant.nullable(),
  })
  .meta({ id: 'Batch' });

export const rowAnswer = z
  .object({ row: z.int(), state: z.enum(rowStates), dossierId: id.nullable(), error: failure.nullable(), values })
  .meta({ id: 'BatchRow' });

export type BatchRequest = z.infer<typeof batchRequest>;
export type FileReading = z.infer<typeof fileReading>;
export type RowFault = z.infer<typeof rowFault>;
export type DryRunAnswer = z.infer<typeof dryRunAnswer>;
export type BatchAnswer = z.infer<typeof batchAnswer>;
export type RowAnswer = z.infer<typeof rowAnswer>;

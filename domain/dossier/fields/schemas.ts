import { z } from 'zod';
import { limits } from '../../limits.js';
import { id, line, lines } from '../../schemas.js';

const text = z.string().nullable();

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

export const fieldRequest = z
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

export const enteredValue = z.union(
  [z.string(), z.object({ text: z.string().optional(), image: z.string().optional() })],
  'Must be text, {text} or {image}.',
);

export const fieldAnswer = z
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

export const valueAnswer = z
  .object({
    id,
    type: z.enum(fieldTypes),
    value: z.union([z.string(), z.object({ text: z.string() }), z.object({ image: z.string() })]).nullable(),
  })
  .meta({ id: 'FieldValue' });

export const size = z.object({ width: z.number(), height: z.number() });

/** A field as its signer's page gets it. */
export const fieldView = z.object({
  id: z.string(),
  type: z.enum(fieldTypes),
  file: z.string(),
  label: z.string().nullable(),
  required: z.boolean(),
  defaultValue: z.string().nullable(),
  maxLength: z.int(),
  boxes: z
    .array(size.extend({ page: z.int(), x: z.number(), y: z.number() }))
    .describe('Points from the top left of the displayed page. Pages count from 1.'),
});

export type Location = z.infer<typeof location>;
export type FieldRequest = z.infer<typeof fieldRequest>;
export type EnteredValues = Record<string, z.infer<typeof enteredValue>>;
export type FieldAnswer = z.infer<typeof fieldAnswer>;
export type ValueAnswer = z.infer<typeof valueAnswer>;
export type FieldView = z.infer<typeof fieldView>;

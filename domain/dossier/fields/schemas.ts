import { z } from 'zod';
import { limits } from '../../limits.js';
import { id, line, lines } from '../../schemas.js';
import { formLimits } from './limits.js';

const text = z.string().nullable();

export const fieldTypes = [
  'signature',
  'initials',
  'signatureDate',
  'text',
  'textarea',
  'label',
  'checkbox',
  'radio',
  'dropdown',
  'attachment',
] as const;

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

const bound = z.union([z.number(), z.iso.date()], 'Must be a number, or a date as YYYY-MM-DD.');

const validation = z
  .object({
    format: z
      .enum(['email', 'number', 'date', 'phone'])
      .optional()
      .describe('A number has no grouping, and a point or a comma before its decimals. A date is `YYYY-MM-DD`.'),
    pattern: z
      .string()
      .min(1)
      .max(formLimits.patternLength)
      .optional()
      .describe('RE2 syntax. The whole value must match.'),
    min: bound.optional().describe('For the formats `number` and `date`.'),
    max: bound.optional().describe('For the formats `number` and `date`.'),
    minLength: z.int().min(1).max(limits.textLength).optional(),
    message: line().optional().describe('Shown to a signer whose value is refused.'),
  })
  .meta({ id: 'FieldValidation' });

export const fieldRequest = z
  .object({
    type: z.enum(fieldTypes),
    file: id.optional().describe('Only an `attachment` field that has no place goes without.'),
    locations: z.array(location).optional(),
    tag: line().optional().describe('Text in the file. The field is placed wherever it stands.'),
    tagRequired: z.boolean().default(true),
    name: z.string().min(1).max(1000).optional().describe('The full name of a field that the PDF has.'),
    label: line().optional(),
    required: z
      .boolean()
      .optional()
      .describe('True by default, but false for a `checkbox`, where true means that it must be ticked.'),
    options: z
      .array(line())
      .max(formLimits.options)
      .optional()
      .describe('For `dropdown` and `radio`. A radio has one box for each option, in this order.'),
    defaultValue: z
      .union(
        [lines(limits.textLength), z.boolean()],
        `Must be a text of at most ${limits.textLength} characters, or true or false.`,
      )
      .optional()
      .describe('True or false for a `checkbox`. For a `label` it is the fixed text.'),
    maxLength: z.int().min(1).max(limits.textLength).default(limits.textLength),
    validation: validation.optional().describe('For `text` and `textarea`.'),
  })
  .meta({ id: 'FieldRequest' });

export const enteredValue = z.union(
  [
    z.string(),
    z.boolean(),
    z.object({ text: z.string().optional(), image: z.string().optional(), attachment: z.string().optional() }),
  ],
  'Must be text, true or false, {text}, {image} or {attachment}.',
);

/** What a field asks of its signer. */
const terms = z.object({
  id: z.string(),
  type: z.enum(fieldTypes),
  file: text,
  label: text,
  required: z.boolean(),
  options: z.array(z.string()),
  defaultValue: z.union([z.string(), z.boolean()]).nullable(),
  maxLength: z.int(),
  validation: validation.nullable(),
});

export const fieldAnswer = terms
  .extend({ invitee: id, tag: text, tagRequired: z.boolean(), name: text, locations: z.array(location) })
  .meta({ id: 'Field' });

export const attachedAnswer = z.object({ id, name: z.string(), size: z.int() }).meta({ id: 'SignerAttachment' });

export const valueAnswer = z
  .object({
    id,
    type: z.enum(fieldTypes),
    value: z
      .union([
        z.string(),
        z.boolean(),
        z.object({ text: z.string() }),
        z.object({ image: z.string() }),
        z.object({ id, name: z.string(), hash: z.string(), size: z.int(), contentType: z.string() }),
      ])
      .nullable(),
  })
  .meta({ id: 'FieldValue' });

export const size = z.object({ width: z.number(), height: z.number() });

const box = size.extend({ page: z.int(), x: z.number(), y: z.number() });

export const pdfField = z
  .object({
    name: z.string(),
    type: z.enum(['text', 'textarea', 'checkbox', 'radio', 'dropdown', 'signature']),
    label: text,
    required: z.boolean().describe('Whether the PDF marks it so.'),
    options: z.array(z.string()),
    value: z.union([z.string(), z.boolean()]).nullable(),
    maxLength: z.int().nullable(),
    boxes: z.array(box),
    obstacle: z
      .enum(['readOnly', 'locked', 'signed', 'hidden', 'unsupported'])
      .nullable()
      .describe('Why it cannot be given to an invitee.'),
    locks: z.array(z.string()).describe('The fields that signing this one locks.'),
    closes: z.boolean().describe('Signing this one restricts later signatures, so it is for a lone signer.'),
  })
  .meta({ id: 'PdfField' });

/** A field as its signer's page gets it. */
export const fieldView = terms.extend({
  boxes: z
    .array(box)
    .describe('Points from the top left of the displayed page. Pages count from 1. A radio has one for each option.'),
});

export type Location = z.infer<typeof location>;
export type FieldType = (typeof fieldTypes)[number];
export type Validation = z.infer<typeof validation>;
export type FieldRequest = z.infer<typeof fieldRequest>;
export type EnteredValues = Record<string, z.infer<typeof enteredValue>>;
export type FieldAnswer = z.infer<typeof fieldAnswer>;
export type ValueAnswer = z.infer<typeof valueAnswer>;
export type PdfField = z.infer<typeof pdfField>;
export type FieldView = z.infer<typeof fieldView>;

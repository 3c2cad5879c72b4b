/** Values for a role's fields, by label. They become the fields' `defaultValue`. */
import type { FieldRequest, FieldType } from '../dossier/fields/schemas.js';
import { faultOfText, type TextFault } from '../dossier/fields/validation.js';
import { limits } from '../limits.js';
import { lines } from '../schemas.js';
import { fold, quoteAll } from './names.js';
import type { Role } from './schemas.js';

const TAKES_TEXT = new Set<FieldType>(['text', 'textarea', 'label', 'dropdown', 'radio']);
const anyText = lines(limits.textLength);

export interface Blank {
  label: string;
  /** A value goes into each that has the label. */
  fields: FieldRequest[];
}

/** By folded label. */
export function blanksOf({ fields }: Role): Map<string, Blank> {
  const blanks = new Map<string, Blank>();
  for (const field of fields) {
    const { label, type } = field;
    if (label === undefined || !TAKES_TEXT.has(type)) continue;
    const blank = blanks.get(fold(label)) ?? { label, fields: [] };
    blank.fields.push(field);
    blanks.set(fold(label), blank);
  }
  return blanks;
}

const FORMATS = {
  email: 'one mail address, such as ada@example.com',
  number: 'a number with no grouping or unit, such as 1250.50',
  date: 'a date as YYYY-MM-DD, such as 2030-01-31',
  phone: 'a phone number',
};

function explain(fault: TextFault, { maxLength, validation = {} }: FieldRequest): string {
  const { format, pattern, min, max, minLength } = validation;
  return {
    format: `Must be ${format && FORMATS[format]}.`,
    pattern: `Must match the pattern ${pattern}.`,
    min: `Must be at least ${min}.`,
    max: `Must be at most ${max}.`,
    minLength: `Must be at least ${minLength} characters.`,
    maxLength: `Must be at most ${maxLength} characters.`,
  }[fault];
}

function valueFor(field: FieldRequest, text: string): string {
  if (field.type === 'textarea' || field.type === 'label') return text.trim();
  const value = text.trim().replaceAll(/\s*[\r\n\t]\s*/g, ' ');
  const { options = [] } = field;
  return options.includes(value) ? value : (options.find((one) => one.toLowerCase() === value.toLowerCase()) ?? value);
}

export function faultOfValue({ fields }: Blank, text: string): string | undefined {
  const unfit = anyText.safeParse(text).error?.issues[0]?.message;
  if (unfit !== undefined) return unfit;
  for (const field of fields) {
    const value = valueFor(field, text);
    const { options, maxLength, validation = null } = field;
    if (options?.length && !options.includes(value)) return `Must be one of ${quoteAll(options)}.`;
    const fault = faultOfText({ maxLength, validation }, value);
    if (fault) return explain(fault, field);
  }
  return undefined;
}

export function prefill(
  role: Role,
  values: Record<string, unknown>,
  refuse: (label: string, message: string) => void,
): FieldRequest[] {
  const blanks = blanksOf(role);
  const labels = [...blanks.values()].map(({ label }) => label);
  const known = labels.length > 0 ? `Its labels are ${quoteAll(labels)}.` : 'It has no labelled field that takes text.';
  const filled = new Map<FieldRequest, string>();
  for (const [label, value] of Object.entries(values)) {
    const blank = blanks.get(fold(label));
    const text = typeof value === 'string' || typeof value === 'number' ? String(value) : undefined;
    if (!blank) refuse(label, `"${role.name}" has no such field. ${known}`);
    else if (text === undefined) refuse(label, 'Must be text.');
    else {
      const fault = faultOfValue(blank, text);
      if (fault !== undefined) refuse(label, fault);
      else for (const field of blank.fields) filled.set(field, valueFor(field, text));
    }
  }
  return role.fields.map((field) => (filled.has(field) ? { ...field, defaultValue: filled.get(field) } : field));
}

/** Values for a role's fields, by label. They become the fields' `defaultValue`. */
import type { FieldRequest, FieldType } from '../dossier/fields/schemas.js';
import { faultInText } from '../dossier/fields/text-faults.js';
import { limits } from '../limits.js';
import { lines } from '../schemas.js';
import { fold, quoteAll } from '../names.js';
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
    const fault = faultInText({ maxLength, validation }, value);
    if (fault !== undefined) return fault;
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

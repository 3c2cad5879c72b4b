/** The form fields of a caller's HTML, and the values that they take. */
import { z } from 'zod';
import { type InputError, invalid } from '../errors.js';
import { consentLimits } from './limits.js';

const text = z.string().max(consentLimits.valueLength);

export const value = z.union([text, z.boolean(), z.array(text), z.null()], 'Must be text, a boolean or a list.');
export type Value = z.infer<typeof value>;
export type Values = Record<string, Value>;

export const field = z
  .object({
    name: z.string(),
    type: z
      .enum(['text', 'checkbox', 'choice', 'choices', 'readonly', 'hidden'])
      .describe('`choice` takes one of `options`, and `choices` a list of them. The last two keep their `value`.'),
    label: z.string(),
    required: z.boolean(),
    options: z.array(z.object({ value: z.string(), label: z.string(), required: z.boolean() })),
    maxLength: z.int().nullable(),
    value: z.string().nullable(),
    preset: z.boolean().describe('The HTML ticks, chooses or fills it in beforehand.'),
  })
  .meta({ id: 'ConsentField' });
export type Field = z.infer<typeof field>;

type Checked = { value: Value } | { fault: string };

const REQUIRED = { fault: 'Is required.' };

function checkChoices({ options, required }: Field, chosen: string[]): Checked {
  const known = new Set(options.map((option) => option.value));
  if (chosen.some((one) => !known.has(one))) return { fault: `Must be of: ${[...known].slice(0, 20).join(', ')}.` };
  const taken = new Set(chosen);
  const missing = options.find((option) => option.required && !taken.has(option.value));
  if (missing) return { fault: `Must include ${missing.value}.` };
  return required && taken.size === 0 ? REQUIRED : { value: [...known].filter((one) => taken.has(one)) };
}

function check(asked: Field, given: Value): Checked {
  const { type, required, maxLength } = asked;
  if (type === 'readonly' || type === 'hidden') {
    return given === null || given === asked.value ? { value: asked.value } : { fault: 'Cannot be changed.' };
  }
  if (type === 'checkbox') {
    const isTicked = given === true || (given !== '' && given === asked.value);
    if (!isTicked && given) return { fault: 'Must be true or false.' };
    return required && !isTicked ? { fault: 'Must be ticked.' } : { value: isTicked };
  }
  if (typeof given === 'boolean') return { fault: 'Must not be a boolean.' };
  if (type === 'choices') return checkChoices(asked, given ? [given].flat() : []);
  if (Array.isArray(given)) return { fault: 'Must not be a list.' };
  if (type === 'choice') {
    const checked = checkChoices(asked, given ? [given] : []);
    return 'fault' in checked ? checked : { value: given || null };
  }
  const typed = given ?? '';
  if (required && typed.trim() === '') return REQUIRED;
  if (/(?![\t\n\r])[\p{Cc}\p{Cs}]/u.test(typed)) return { fault: 'Must have no control characters.' };
  if (maxLength !== null && typed.length > maxLength) return { fault: `Must be at most ${maxLength} characters.` };
  return { value: typed };
}

/** Gives a value for every field. What was left out is empty, even where the HTML ticks or fills it in beforehand. */
export function checkValues(fields: Field[], sent: Values): Values {
  const given = new Map(Object.entries(sent));
  const errors: InputError[] = [];
  const values: [string, Value][] = [];
  for (const asked of fields) {
    const checked = check(asked, given.get(asked.name) ?? null);
    given.delete(asked.name);
    if ('fault' in checked) errors.push({ path: `values.${asked.name}`, message: checked.fault });
    else values.push([asked.name, checked.value]);
  }
  for (const name of given.keys()) errors.push({ path: `values.${name}`, message: 'The page has no such field.' });
  if (errors.length > 0) throw invalid(errors, 'field_invalid');
  return Object.fromEntries(values);
}

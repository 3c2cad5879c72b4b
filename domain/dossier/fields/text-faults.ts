import type { FieldView } from './schemas.js';
import { faultOfText, type TextFault } from './validation.js';

const FORMATS = {
  email: 'Must be one mail address, such as ada@example.com.',
  number: 'Must be a number with no grouping, such as 1250.50.',
  date: 'Must be a date as YYYY-MM-DD.',
  phone: 'Must be a phone number, such as +44 20 7946 0000.',
};

/** What the API says of a text that breaks a field's rules. */
export function faultInText(field: Pick<FieldView, 'validation' | 'maxLength'>, text: string): string | undefined {
  const fault = faultOfText(field, text);
  if (fault === null) return undefined;
  const { format, pattern, min, max, minLength, message } = field.validation ?? {};
  const told: Record<TextFault, string | undefined> = {
    format: format && FORMATS[format],
    pattern: `Must match the pattern ${pattern}.`,
    min: format === 'date' ? `Must be ${min} or later.` : `Must be at least ${min}.`,
    max: format === 'date' ? `Must be ${max} or earlier.` : `Must be at most ${max}.`,
    minLength: `Must be at least ${minLength} characters.`,
    maxLength: `Must be at most ${field.maxLength} characters.`,
  };
  return fault === 'maxLength' ? told.maxLength : (message ?? told[fault]);
}

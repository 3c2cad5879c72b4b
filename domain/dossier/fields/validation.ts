/** The rules for a text, which the server and the signer's page both apply. */
import { RE2JS } from 're2js';
import type { FieldView, Validation } from './schemas.js';

export type TextFault = 'format' | 'pattern' | 'min' | 'max' | 'minLength' | 'maxLength';

function isDate(text: string): boolean {
  const time = /^\d{4}-\d\d-\d\d$/.test(text) ? Date.parse(text) : NaN;
  return !Number.isNaN(time) && new Date(time).toISOString().startsWith(text);
}

function isPhone(text: string): boolean {
  const digits = text.replaceAll(/\D/g, '').length;
  return /^\(?\+?[\d ()./-]+$/.test(text) && digits >= 5 && digits <= 17;
}

const hasFormat: Record<NonNullable<Validation['format']>, (text: string) => boolean> = {
  email: (text) => /^[^\s\p{C}@<>()[\]\\,;:"]+@[\p{L}\p{N}\p{M}-]+(\.[\p{L}\p{N}\p{M}-]+)+$/u.test(text),
  // No grouping, so that a comma or a point always starts the decimals.
  number: (text) => /^[+-]?\d+([.,]\d+)?$/.test(text),
  date: isDate,
  phone: isPhone,
};

/** Whether an empty text will do is for `required` to say, so it has no fault here. */
export function faultOfText(field: Pick<FieldView, 'validation' | 'maxLength'>, text: string): TextFault | null {
  const value = text.trim();
  if (value === '') return null;
  if (value.length > field.maxLength) return 'maxLength';
  const { format, pattern, min, max, minLength = 0 } = field.validation ?? {};
  if (format !== undefined && !hasFormat[format](value)) return 'format';
  if (value.length < minLength) return 'minLength';
  if (pattern !== undefined && !RE2JS.matches(pattern, value)) return 'pattern';
  const measure = format === 'number' ? Number(value.replace(',', '.')) : value;
  if (min !== undefined && measure < min) return 'min';
  if (max !== undefined && measure > max) return 'max';
  return null;
}

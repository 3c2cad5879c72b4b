import { faultOfText } from '../../domain/dossier/fields/validation.js';
import { fill, fillPlural } from '../../domain/wording/fill.js';
import { locale, words, type Field } from './context.js';

/** Applies the service's own rules, and says what is wrong in the sender's words or the catalog's. */
export function faultOf(field: Field, value: string): string | null {
  const fault = field.type === 'text' || field.type === 'textarea' ? faultOfText(field, value) : null;
  if (fault === null) return null;
  const text = words.faults;
  if (fault === 'maxLength') return fillPlural(locale, text.maxLength, { count: field.maxLength });
  const rules = field.validation ?? {};
  if (rules.message !== undefined) return rules.message;
  if (fault === 'minLength') return fillPlural(locale, text.minLength, { count: rules.minLength ?? 0 });
  if (fault === 'format' || fault === 'pattern') return text[(fault === 'format' && rules.format) || 'pattern'];
  const bound = rules[fault] ?? 0;
  // As they must type it.
  const plain = { useGrouping: false, maximumFractionDigits: 20 };
  if (typeof bound === 'number') return fill(text[fault], { bound: bound.toLocaleString(locale, plain) });
  const date = new Date(bound).toLocaleDateString(locale, { dateStyle: 'long', timeZone: 'UTC' });
  return fill(text[`${fault}Date`], { bound: date });
}

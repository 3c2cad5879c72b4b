// The inputs that stand both in a box and in a sheet.
import { el } from '../dom.js';
import type { Field } from './context.js';

const KEYBOARDS = { email: 'email', phone: 'tel', number: 'decimal', date: undefined };

export function textInput({ type, maxLength, validation }: Field): HTMLInputElement | HTMLTextAreaElement {
  const common = { maxlength: maxLength, dir: 'auto' };
  const { format, min, max } = validation ?? {};
  if (format === 'date') return el('input', { type: 'date', min, max });
  if (type === 'textarea') return el('textarea', { ...common, rows: 5 });
  // A phone's keypad for numbers has no minus.
  const mayBeNegative = format === 'number' && !(Number(min) >= 0);
  const inputmode = format && !mayBeNegative ? KEYBOARDS[format] : undefined;
  return el('input', { ...common, type: 'text', inputmode, enterkeyhint: 'done', spellcheck: format && 'false' });
}

/** `empty` is shown while nothing is chosen. */
export function selectInput({ options }: Field, empty: string): HTMLSelectElement {
  return el(
    'select',
    {},
    el('option', { value: '' }, empty),
    ...options.map((value) => el('option', { value }, value)),
  );
}

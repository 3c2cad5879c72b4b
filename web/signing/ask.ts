// Sheets that ask for one field's value. Each resolves, once closed, to whether the value was saved.
import { button, el, submitButton } from '../dom.js';
import { nameOf, words, type Field } from './context.js';
import type { Entries } from './entries.js';
import { faultOf } from './faults.js';
import { selectInput, textInput } from './inputs.js';
import { Sheet } from './sheet.js';

interface Question {
  element: HTMLElement;
  control: HTMLElement;
  read: () => string;
  /** A keyboard will come up, which would cover a sheet at the bottom. */
  isTyped?: boolean;
}

async function ask(entries: Entries, field: Field, { element, control, read, isTyped }: Question): Promise<boolean> {
  let saved = false;
  const sheet: Sheet = new Sheet({
    title: nameOf(field),
    atTop: isTyped,
    content: [element],
    actions: [button({ class: 'button' }, () => sheet.close(), words.cancel), submitButton(words.fields.save)],
    onSubmit: () => {
      // A date that is half typed reads as empty.
      const isPartial = control instanceof HTMLInputElement && control.validity.badInput;
      const fault = isPartial ? words.faults.date : faultOf(field, read());
      if (fault !== null) return sheet.showError(fault, control);
      entries.write(field, read());
      saved = true;
      sheet.close();
    },
  });
  control.focus();
  await sheet.closed;
  return saved;
}

export function askValue(entries: Entries, field: Field): Promise<boolean> {
  const isTyped = field.type !== 'dropdown';
  const control = isTyped
    ? textInput(field)
    : selectInput(field, field.required ? words.fields.prompts.dropdown : words.fields.none);
  control.value = entries.text(field);
  control.setAttribute('aria-label', nameOf(field));
  return ask(entries, field, { element: control, control, read: () => control.value, isTyped });
}

export function askOption(entries: Entries, field: Field): Promise<boolean> {
  const values = field.required ? field.options : [...field.options, ''];
  const radios = values.map((value) =>
    el('input', { type: 'radio', name: 'option', value, checked: value === entries.text(field) }),
  );
  const element = el(
    'div',
    { class: 'choices', role: 'radiogroup', 'aria-label': nameOf(field) },
    ...radios.map((radio) => el('label', { class: 'choice' }, radio, el('bdi', {}, radio.value || words.fields.none))),
  );
  const chosen = () => radios.find((radio) => radio.checked);
  return ask(entries, field, { element, control: chosen() ?? radios[0] ?? element, read: () => chosen()?.value ?? '' });
}

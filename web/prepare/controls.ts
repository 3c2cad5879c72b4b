import type { EditedField } from '../../domain/prepare/edits.js';
import { el } from '../dom.js';

export type Input = HTMLInputElement | HTMLSelectElement | HTMLTextAreaElement;

/** One setting of a field. `property` is its path in a request, by which a refusal finds it. */
export interface Setting<Value = string> {
  property: string;
  label: string;
  read(field: EditedField): Value;
  write(field: EditedField, value: Value): EditedField;
}

export interface Control {
  property: string;
  element: HTMLElement;
  input: Input;
  show(field: EditedField): void;
  apply(field: EditedField): EditedField;
}

function control(setting: Setting, input: Input, show = (_field: EditedField) => {}): Control {
  input.name = setting.property;
  return {
    property: setting.property,
    element: el('div', { class: 'setting' }, el('label', { class: 'labelled' }, el('span', {}, setting.label), input)),
    input,
    show(field) {
      show(field);
      input.value = setting.read(field);
    },
    apply: (field) => setting.write(field, input.value),
  };
}

export const textBox = (setting: Setting, attributes: Record<string, string | number> = {}) =>
  control(setting, el('input', { type: 'text', dir: 'auto', autocomplete: 'off', ...attributes }));

export const textArea = (setting: Setting) => control(setting, el('textarea', { rows: 3, dir: 'auto' }));

export function choice(setting: Setting, choices: (field: EditedField) => [value: string, name: string][]): Control {
  const select = el('select');
  return control(setting, select, (field) =>
    select.replaceChildren(...choices(field).map(([value, name]) => el('option', { value }, name))),
  );
}

export function tickBox(setting: Setting<boolean>): Control {
  const input = el('input', { type: 'checkbox', name: setting.property });
  return {
    property: setting.property,
    element: el('div', { class: 'setting' }, el('label', { class: 'tick' }, input, setting.label)),
    input,
    show: (field) => void (input.checked = setting.read(field)),
    apply: (field) => setting.write(field, input.checked),
  };
}

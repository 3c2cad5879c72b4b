/** Finds the fields of a cleaned page, and marks those that the frame's script is to read. */
import type { Field } from '../fields.js';
import { consentLimits as limits } from '../limits.js';
import {
  ancestorsOf,
  attributeOf,
  collapsed,
  descendantsOf,
  type Element,
  has,
  inputTypeOf,
  linesOf,
  rawTextOf,
  setAttribute,
  unusable,
} from './tree.js';

const LABEL_LENGTH = 500;

const kindOf = (control: Element): string => (control.tagName === 'input' ? inputTypeOf(control) : control.tagName);

const isDisabled = (element: Element): boolean =>
  has(element, 'disabled') ||
  ancestorsOf(element).some((outer) => ['fieldset', 'optgroup'].includes(outer.tagName) && has(outer, 'disabled'));

function labellerOf(elements: Element[]): (control: Element) => string {
  const labels = new Map(
    elements.filter((one) => one.tagName === 'label' && has(one, 'for')).map((one) => [attributeOf(one, 'for'), one]),
  );
  const texts = new Map<Element, string>();
  return (control) => {
    const label = labels.get(attributeOf(control, 'id')) ?? ancestorsOf(control).find((one) => one.tagName === 'label');
    if (label && !texts.has(label)) texts.set(label, linesOf(label).join(' '));
    const text = (label && texts.get(label)) || attributeOf(control, 'aria-label') || '';
    return collapsed(text.slice(0, LABEL_LENGTH)) + (text.length > LABEL_LENGTH ? '…' : '');
  };
}

const alike = (name: string): Error =>
  unusable(`The choices of "${name}" cannot be told apart. Give each a value of its own.`);

function optionOf(option: Element): Field['options'][number] {
  // As a browser makes a value of it: a no-break space stays.
  const text = rawTextOf(option)
    .replaceAll(/[\t\n\f\r ]+/g, ' ')
    .replaceAll(/^ | $/g, '');
  return { value: attributeOf(option, 'value') ?? text, label: attributeOf(option, 'label') || text, required: false };
}

function choicesOf(name: string, select: Element): Pick<Field, 'type' | 'options' | 'preset'> {
  const all = descendantsOf(select).filter(({ tagName }) => tagName === 'option');
  const enabled = all.filter((option) => !isDisabled(option));
  const options = enabled.map(optionOf).filter(({ value }) => value !== '');
  // A list may repeat a choice. Under another label, the record could name one that was not chosen.
  const labels = new Map(options.map(({ value, label }) => [value, label]));
  if (options.some(({ value, label }) => labels.get(value) !== label)) throw alike(name);
  const isMultiple = has(select, 'multiple');
  const selected = all.filter((option) => has(option, 'selected'));
  // A drop-down starts on its first option.
  const isDropDown = !isMultiple && !(Number(attributeOf(select, 'size')) > 1);
  const chosen = isDropDown && selected.length === 0 ? enabled.slice(0, 1) : selected;
  const preset = chosen.some((option) => labels.has(optionOf(option).value));
  return { type: isMultiple ? 'choices' : 'choice', options, preset };
}

function fieldOf(name: string, group: [Element, ...Element[]], labelOf: (control: Element) => string): Field {
  const [first] = group;
  const kind = kindOf(first);
  const required = group.some((control) => has(control, 'required'));
  const preset = group.some((control) => has(control, 'checked'));
  const plain = { name, label: labelOf(first), required, options: [], maxLength: null, value: null, preset };
  const isTicked = kind === 'checkbox' || kind === 'radio';
  if (group.length > 1 && !(isTicked && group.every((control) => kindOf(control) === kind))) {
    throw unusable(`Several fields are named "${name}". Only checkboxes, or radio buttons, can share a name.`);
  }
  const valueOf = (control: Element): string => attributeOf(control, 'value') ?? (isTicked ? 'on' : '');
  if (kind === 'checkbox' && group.length === 1) return { ...plain, type: 'checkbox', value: valueOf(first) };
  if (isTicked) {
    const options = group.map((control) => {
      return {
        value: valueOf(control),
        label: labelOf(control),
        required: kind !== 'radio' && has(control, 'required'),
      };
    });
    if (new Set(options.map(({ value }) => value).filter(Boolean)).size < options.length) throw alike(name);
    return { ...plain, type: kind === 'radio' ? 'choice' : 'choices', label: '', options };
  }
  if (kind === 'select') return { ...plain, ...choicesOf(name, first) };
  const value = kind === 'textarea' ? rawTextOf(first) : valueOf(first);
  // These always have a value, and a browser lets it be changed in spite of `readonly`.
  const isPicker = kind === 'range' || kind === 'color';
  if (kind === 'hidden' || (has(first, 'readonly') && !isPicker)) {
    return { ...plain, type: kind === 'hidden' ? kind : 'readonly', required: false, value, preset: false };
  }
  const maxLength = /^\d{1,9}$/.exec(attributeOf(first, 'maxlength') ?? '');
  return { ...plain, type: 'text', maxLength: maxLength && Number(maxLength[0]), preset: isPicker || value !== '' };
}

export function markFields(root: Element): Field[] {
  const elements = descendantsOf(root);
  const controls = elements.filter((one) => ['input', 'select', 'textarea'].includes(one.tagName) && !isDisabled(one));
  const groups = new Map<string, [Element, ...Element[]]>();
  for (const [index, control] of controls.entries()) {
    const name = attributeOf(control, 'name') || attributeOf(control, 'id') || `field-${index + 1}`;
    if (name === '__proto__' || name.length > 200)
      throw unusable(`Give the field "${name.slice(0, 40)}" another name.`);
    setAttribute(control, 'name', name);
    // With no form of its own, Enter submits nothing, and radio buttons are grouped by name alone.
    setAttribute(control, 'form', '');
    const group = groups.get(name);
    // Many frameworks put a hidden field before a checkbox, to stand for it while it is not ticked.
    const isStandIn = group?.length === 1 && kindOf(group[0]) === 'hidden' && kindOf(control) === 'checkbox';
    if (group && !isStandIn) group.push(control);
    else groups.set(name, [control]);
  }
  if (groups.size > limits.fields) throw unusable(`Has more than ${limits.fields} fields. Ask for less.`);
  const labelOf = labellerOf(elements);
  return [...groups].map(([name, group]) => {
    const field = fieldOf(name, group, labelOf);
    if (field.type !== 'hidden' && field.type !== 'readonly')
      for (const one of group) setAttribute(one, 'data-field', '');
    if (field.type === 'checkbox') setAttribute(group[0], 'data-lone', '');
    return field;
  });
}

// What stands in one box of a field: the real input where there is room to use it, and otherwise a button.
import { fill } from '../../domain/wording/fill.js';
import { button, el, icon } from '../dom.js';
import type { Box } from '../viewer/viewer.js';
import { isFixed, isTouch, nameOf, words, type Field } from './context.js';
import type { Entries } from './entries.js';
import { selectInput, textInput } from './inputs.js';
import { fittingSize, showMark, wrappedSize } from './lettering.js';

/** In points. */
const TEXT_SIZE = 11;
const PROMPT_SIZE = 14;
const MIN_TEXT_SIZE = 6;
/** The room for a mark in a field that has no box. */
const APART = { width: 220, height: 40 };

export interface Control {
  element: HTMLElement;
  /** What takes the focus. */
  target: HTMLElement;
  /** Brings it up to date with the entries. */
  show: () => void;
}

export interface Place {
  entries: Entries;
  field: Field;
  box: Box | undefined;
  /** Of the box among the field's. */
  index: number;
  /** Opens the field's sheet. */
  activate: () => void;
  /** The signer says that they have finished with it. */
  finish: () => void;
}

/** A date needs its calendar, which no box has room for. */
export const isTypedInPlace = ({ type, validation, boxes }: Field) =>
  !isTouch && boxes.length > 0 && (type === 'text' || type === 'textarea') && validation?.format !== 'date';

export function controlFor(place: Place): Control {
  const { field, box } = place;
  if (box && (field.type === 'checkbox' || field.type === 'radio')) return toggle(place, box);
  if (isTypedInPlace(field)) return inPlace(place, textInput(field));
  if (box && !isTouch && field.type === 'dropdown') return inPlace(place, selectInput(field, promptOf(field)));
  return display(place);
}

function finishOnEnter(input: HTMLElement, { finish }: Place): void {
  input.addEventListener('keydown', (event) => {
    if (event.key !== 'Enter' || event.isComposing) return;
    if (input instanceof HTMLTextAreaElement && !event.ctrlKey && !event.metaKey) return;
    // Or the same key press would also press the button that gets the focus.
    event.preventDefault();
    finish();
  });
}

function inPlace(place: Place, input: HTMLInputElement | HTMLTextAreaElement | HTMLSelectElement): Control {
  const { entries, field } = place;
  if (!(input instanceof HTMLSelectElement)) input.placeholder = promptOf(field);
  // An input tells its own value, and its name should not change while someone types.
  input.setAttribute('aria-label', describe(place));
  input.addEventListener('input', () => entries.write(field, input.value));
  finishOnEnter(input, place);
  const show = () => {
    const value = entries.text(field);
    if (input.value !== value) input.value = value;
    fit(input, place, value || promptOf(field));
  };
  return { element: input, target: input, show };
}

function toggle(place: Place, { page }: Box): Control {
  const { entries, field, index } = place;
  const option = field.type === 'radio' ? field.options[index] : undefined;
  const name =
    option === undefined ? describe(place) : fill(words.fields.option, { option, name: nameOf(field), page });
  const input = el('input', { type: field.type, name: field.id, required: field.required, 'aria-label': name });
  const isOn = () => (option === undefined ? entries.isFilled(field) : entries.text(field) === option);
  const element = el('label', { title: option ?? nameOf(field) }, input, icon(option === undefined ? 'check' : 'dot'));
  input.addEventListener('change', () => entries.write(field, option ?? input.checked));
  finishOnEnter(input, place);
  if (option !== undefined) {
    input.addEventListener('click', (event) => {
      // A finger covers several options. And only the sheet can take a choice back.
      if (!isTouch && !(isOn() && !field.required)) return;
      event.preventDefault();
      place.activate();
    });
    input.addEventListener('keydown', ({ key }) => {
      if (!field.required && (key === 'Delete' || key === 'Backspace')) entries.write(field, '');
    });
  }
  return { element, target: input, show: () => void (input.checked = isOn()) };
}

function display(place: Place): Control {
  const { entries, field, box } = place;
  const element = isFixed(field.type) ? el('span', { title: nameOf(field) }) : button({}, place.activate);
  const show = () => {
    const mark = entries.mark(field);
    const isFilled = entries.isFilled(field);
    const value = entries.attached(field)?.name ?? entries.text(field);
    const text = isFilled ? value || nameOf(field) : promptOf(field);
    const content = mark ? showMark(mark, box ?? APART) : el('span', { dir: 'auto' }, text);
    fit(element, place, text);
    if (box) element.replaceChildren(content);
    else {
      const title = field.label !== null && el('strong', { dir: 'auto' }, field.label);
      element.replaceChildren(icon(isFilled ? 'check' : 'clip'), el('span', {}, title, ' ', content));
    }
    const shown = mark ? ('text' in mark ? mark.text : words.fields.drawn) : text;
    if (!isFixed(field.type)) element.setAttribute('aria-label', describe(place, isFilled ? shown : undefined));
  };
  return { element, target: element, show };
}

function fit(element: HTMLElement, { field, box }: Place, text: string): void {
  if (!box) return;
  const limit = field.type === 'signature' ? PROMPT_SIZE : TEXT_SIZE;
  const wraps = field.type === 'textarea' || field.type === 'label';
  const size = wraps ? wrappedSize(text, box, limit, MIN_TEXT_SIZE) : fittingSize(text, 'plain', box, limit);
  element.style.setProperty('--size', String(Math.max(size, MIN_TEXT_SIZE)));
}

/** Has the words that the box shows, which is what someone who uses voice control says. */
function describe({ field, box }: Place, value?: string): string {
  const state = value === undefined ? (field.required ? 'required' : 'optional') : 'filled';
  const name = value === undefined && showsLabel(field) ? words.fields.names[field.type] : nameOf(field);
  return fill(words.fields[box ? state : (`${state}Apart` as const)], {
    shown: value ?? promptOf(field),
    name,
    page: box?.page ?? 0,
  });
}

const showsLabel = ({ type, boxes }: Field) => boxes.length > 0 && type !== 'signature' && type !== 'initials';

function promptOf(field: Field): string {
  if (isFixed(field.type)) return '';
  const name = (showsLabel(field) && field.label) || words.fields.prompts[field.type];
  return field.required ? name : fill(words.fields.optionalName, { name });
}

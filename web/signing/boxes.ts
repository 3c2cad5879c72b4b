import { fill } from '../../domain/wording/fill.js';
import { button, el } from '../dom.js';
import type { Box, Viewer } from '../viewer/viewer.js';
import { adopt } from './adopt.js';
import { askText } from './ask-text.js';
import { nameOf, view, words, type Field } from './context.js';
import type { Entries } from './entries.js';
import { fittingSize, fontsLoaded, showMark } from './lettering.js';

/** In points. */
const TEXT_SIZE = 11;
const MIN_TEXT_SIZE = 6;
const typesInPlace = !matchMedia('(pointer: coarse)').matches;

interface Events {
  /** The signer has turned to a field. */
  onEnter: (field: Field) => void;
  /** They have filled it in, and are ready for the next. */
  onDone: (field: Field) => void;
}

/** The signer's fields, laid over the pages. Every box of a field shows the same value. */
export class Boxes {
  readonly #boxes = new Map<Field, { box: Box; element: HTMLElement }[]>();

  constructor(
    viewer: Viewer,
    private readonly entries: Entries,
    private readonly events: Events,
  ) {
    for (const field of entries.fields) {
      const boxes = field.boxes.map((box, index) => {
        const element = this.#control(field);
        element.classList.add('box', `box-${field.type}`, field.required ? 'required' : 'optional');
        // As in the PDF: a mark starts where its line does, unless the box is small and square.
        element.classList.toggle('wide', box.width >= 2 * box.height);
        // One stop of the Tab key a field, not one for each of its 140 pages.
        if (index > 0 && field.type !== 'signatureDate') element.tabIndex = -1;
        viewer.place(element, field.file, box);
        return { box, element };
      });
      this.#boxes.set(field, boxes);
    }
    const show = (fields: Field[]) => fields.forEach((field) => this.#show(field));
    entries.watch(show);
    void fontsLoaded.then(() => show(entries.fields));
  }

  /** Brings a field to the middle of the screen and gives it the focus. */
  goTo(field: Field): void {
    const element = this.#boxes.get(field)?.[0]?.element;
    if (!element) return;
    // Gliding over many pages would be slow, and would draw each of them.
    const close = Math.abs(element.getBoundingClientRect().top) < 4 * innerHeight;
    // And typing stops a glide halfway.
    const glide =
      close && !(element instanceof HTMLInputElement) && !matchMedia('(prefers-reduced-motion: reduce)').matches;
    element.focus({ preventScroll: true });
    element.scrollIntoView({ block: 'center', inline: 'nearest', behavior: glide ? 'smooth' : 'auto' });
  }

  /** Does what a tap on the field does. */
  async activate(field: Field): Promise<void> {
    const { entries, events } = this;
    events.onEnter(field);
    if (field.type === 'signatureDate') return;
    if (field.type === 'text') {
      if (typesInPlace) this.goTo(field);
      else if (await askText(entries, field)) events.onDone(field);
      return;
    }
    const adopted = entries.adopted(field.type);
    if (adopted && !entries.isFilled(field)) entries.adopt(field.type, adopted, [field]);
    else if (!(await adopt(entries, field, field.type))) return;
    events.onDone(field);
  }

  /** Marks a field whose value the service refused, until it is changed. */
  flag(field: Field): void {
    for (const { element } of this.#boxes.get(field) ?? []) element.classList.add('refused');
  }

  #control(field: Field): HTMLElement {
    if (field.type === 'signatureDate') return el('span', { title: nameOf(field) });
    const control =
      field.type === 'text' && typesInPlace ? this.#input(field) : button({}, () => void this.activate(field));
    control.addEventListener('focus', () => this.events.onEnter(field));
    return control;
  }

  #input(field: Field): HTMLElement {
    const input = el('input', { type: 'text', maxlength: field.maxLength, dir: 'auto', placeholder: promptOf(field) });
    input.addEventListener('input', () => this.entries.write(field, input.value));
    input.addEventListener('keydown', (event) => {
      if (event.key !== 'Enter' || event.isComposing) return;
      // Or the same key press would also press the button that gets the focus.
      event.preventDefault();
      this.events.onDone(field);
    });
    return input;
  }

  #show(field: Field): void {
    const filled = this.entries.isFilled(field);
    const mark = this.entries.mark(field);
    const value = field.type === 'signatureDate' ? view.today : this.entries.text(field);
    const text = filled ? value : promptOf(field);
    for (const { box, element } of this.#boxes.get(field) ?? []) {
      element.classList.toggle('filled', filled);
      element.classList.remove('refused');
      const limit = field.type === 'signature' ? 14 : TEXT_SIZE;
      element.style.setProperty('--size', String(Math.max(fittingSize(text, 'plain', box, limit), MIN_TEXT_SIZE)));
      if (!(element instanceof HTMLInputElement)) {
        element.replaceChildren(mark ? showMark(mark, box) : el('span', { dir: 'auto' }, text));
      } else if (element.value !== value) element.value = value;
      if (field.type !== 'signatureDate') element.setAttribute('aria-label', this.#describe(field, box));
    }
  }

  /** Starts with the words that the box shows, which is what someone who uses voice control says. */
  #describe(field: Field, { page }: Box): string {
    const text = words.fields;
    // An input tells its own value, and its name should not change while someone types.
    const isInput = field.type === 'text' && typesInPlace;
    if (isInput || !this.entries.isFilled(field)) {
      const name = field.type === 'text' ? text.names.text : nameOf(field);
      return fill(field.required ? text.required : text.optional, { shown: promptOf(field), name, page });
    }
    const mark = this.entries.mark(field) ?? { text: this.entries.text(field) };
    return fill(text.filled, { shown: 'text' in mark ? mark.text : text.drawn, name: nameOf(field), page });
  }
}

function promptOf(field: Field): string {
  if (field.type === 'signatureDate') return view.today;
  const name = (field.type === 'text' && field.label) || words.fields.prompts[field.type];
  return field.required ? name : fill(words.fields.optionalName, { name });
}

import { byId, el, say } from '../dom.js';
import type { Viewer } from '../viewer/viewer.js';
import { adopt } from './adopt.js';
import { askOption, askValue } from './ask.js';
import { attach } from './attach.js';
import { isFixed, isMark, view, words, type Field } from './context.js';
import { type Control, controlFor, isTypedInPlace } from './controls.js';
import type { Entries } from './entries.js';
import { fontsLoaded } from './lettering.js';

interface Events {
  /** The signer has turned to a field. */
  onEnter: (field: Field) => void;
  /** They have filled it in, and are ready for the next. */
  onDone: (field: Field) => void;
  onFault: () => void;
}

/** The signer's fields, laid over the pages. Every box of a field shows the same value. */
export class Boxes {
  readonly #controls = new Map<Field, Control[]>();
  /** The note beside each field that has had a fault. */
  readonly #notes = new Map<Field, HTMLElement>();

  constructor(
    private readonly viewer: Viewer,
    private readonly entries: Entries,
    private readonly events: Events,
  ) {
    const apart = el('section', { class: 'apart' }, el('h2', {}, words.fields.apart));
    for (const field of entries.fields) {
      const controls = (field.boxes.length > 0 ? field.boxes : [undefined]).map((box, index) => {
        const activate = () => void this.activate(field);
        const control = controlFor({ entries, field, box, index, activate, finish: () => this.#finish(field) });
        const { element, target } = control;
        element.classList.add('box', `box-${field.type}`, field.required ? 'required' : 'optional');
        // As in the PDF: a mark starts where its line does, unless the box is small and square.
        element.classList.toggle('wide', box !== undefined && box.width >= 2 * box.height);
        // One stop of the Tab key a field, not one for each of its 140 pages. Radios see to that themselves.
        if (index > 0 && !isFixed(field.type) && field.type !== 'radio') target.tabIndex = -1;
        target.addEventListener('focus', () => events.onEnter(field));
        // Not while they type: half an address is no fault yet.
        target.addEventListener('blur', () => this.#check(field));
        if (box && field.file !== null) viewer.place(element, field.file, box);
        else apart.append(element);
        return control;
      });
      this.#controls.set(field, controls);
    }
    if (apart.childElementCount > 1) byId('documents').after(apart);
    const show = (fields: Field[]) => fields.forEach((field) => this.#show(field));
    entries.watch(show);
    for (const field of entries.fields) if (entries.fault(field) !== null) this.#note(field, entries.fault(field));
    void fontsLoaded.then(() => show(entries.fields));
  }

  /** Brings a field to the middle of the screen and gives it the focus. */
  goTo(field: Field): void {
    const element = this.#controls.get(field)?.[0]?.target;
    if (!element) return;
    // Gliding over many pages would be slow, and would draw each of them.
    const close = Math.abs(element.getBoundingClientRect().top) < 4 * innerHeight;
    // And typing stops a glide halfway.
    const glide = close && !isTypedInPlace(field) && !matchMedia('(prefers-reduced-motion: reduce)').matches;
    element.focus({ preventScroll: true });
    element.scrollIntoView({ block: 'center', inline: 'nearest', behavior: glide ? 'smooth' : 'auto' });
  }

  /** Does what a tap on the field does. */
  async activate(field: Field): Promise<void> {
    this.events.onEnter(field);
    if (isTypedInPlace(field)) this.goTo(field);
    else if (await this.#fillIn(field)) this.events.onDone(field);
  }

  /** Marks a field whose value the service refused, until it is changed. */
  flag(field: Field): void {
    this.#note(field, words.faults.refused);
  }

  showsFault(field: Field): boolean {
    return Boolean(this.#notes.get(field)?.textContent);
  }

  /** Resolves to whether the field got a value. */
  async #fillIn(field: Field): Promise<boolean> {
    const { entries } = this;
    const { type } = field;
    if (type === 'attachment') return attach(entries, field);
    if (type === 'radio') return askOption(entries, field);
    if (type === 'checkbox') entries.write(field, !entries.isFilled(field));
    else if (!isMark(type)) return askValue(entries, field);
    else {
      const adopted = entries.adopted(type);
      if (!adopted || entries.isFilled(field)) return adopt(entries, field, type);
      entries.adopt(type, adopted, [field]);
    }
    return true;
  }

  #finish(field: Field): void {
    if (this.entries.fault(field) === null) this.events.onDone(field);
    else this.#check(field);
  }

  #check(field: Field): void {
    const fault = this.entries.fault(field);
    if (fault === null) return;
    this.#note(field, fault);
    this.events.onFault();
  }

  #show(field: Field): void {
    for (const { element, show } of this.#controls.get(field) ?? []) {
      element.classList.toggle('filled', this.entries.isFilled(field));
      show();
    }
    if (this.showsFault(field)) this.#note(field, this.entries.fault(field));
  }

  #note(field: Field, fault: string | null): void {
    const note = this.#notes.get(field) ?? this.#addNote(field);
    say(note, fault ?? '');
    for (const { element, target } of this.#controls.get(field) ?? []) {
      element.classList.toggle('refused', fault !== null);
      target.setAttribute('aria-describedby', note.id);
      if (!(target instanceof HTMLButtonElement)) target.setAttribute('aria-invalid', String(fault !== null));
    }
  }

  #addNote(field: Field): HTMLElement {
    const [box] = field.boxes;
    const note = el('p', { class: box ? 'fault' : 'error', role: 'alert', id: `fault-${field.id}`, dir: 'auto' });
    this.#notes.set(field, note);
    const file = view.files.find(({ id }) => id === field.file);
    const page = box && file?.pages[box.page - 1];
    if (box && file && page) {
      note.classList.toggle('leftward', box.x > page.width / 2);
      note.classList.toggle('upward', box.y + box.height > page.height * 0.8);
      this.viewer.place(el('div', { class: 'fault-anchor' }, note), file.id, box);
    } else this.#controls.get(field)?.[0]?.element.after(note);
    return note;
  }
}

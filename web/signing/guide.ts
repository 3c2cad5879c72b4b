import { fill, fillPlural } from '../../domain/wording/fill.js';
import { button, el, say } from '../dom.js';
import type { Viewer } from '../viewer/viewer.js';
import { Boxes } from './boxes.js';
import { locale, nameOf, view, words, isFixed, type Field } from './context.js';
import type { Entries } from './entries.js';

/** The bar at the bottom. Its one button always does the next thing: go to a field, fill it in, or finish. */
export class Guide {
  readonly element: HTMLElement;
  readonly boxes: Boxes;
  readonly #title = el('strong');
  readonly #detail = el('span');
  readonly #meter = el('progress', { 'aria-label': words.guide.label });
  readonly #action = button({ class: 'button primary', id: 'guide-action' }, () => this.#step().act());
  /** The field that the signer last turned to. */
  #current: Field | undefined;

  constructor(
    viewer: Viewer,
    private readonly entries: Entries,
    private readonly finish: () => void,
  ) {
    this.boxes = new Boxes(viewer, entries, {
      onEnter: (field) => {
        this.#current = field;
        this.#show();
      },
      onDone: () => this.#action.focus(),
      onFault: () => this.#show(),
    });
    const status = el('p', { class: 'guide-status', role: 'status' }, this.#title, this.#detail);
    this.#meter.hidden = entries.required.length === 0;
    this.element = el('footer', { class: 'guide' }, this.#meter, viewer.toolbar.element, status, this.#action);
    entries.watch(() => this.#show());
  }

  /** The first field that is lacking or faulty from the current one on, or else the first that was skipped. */
  #next(): Field | undefined {
    const { fields } = this.entries;
    const missing = (field: Field) => !this.entries.isSettled(field);
    return fields.slice(this.#current ? fields.indexOf(this.#current) : 0).find(missing) ?? fields.find(missing);
  }

  #step(): { label: string; detail: string; act: () => void } {
    const text = words.guide;
    const field = this.#next();
    if (!field) {
      const detail = view.invitee.readOnly ? text.nothingToFill : text.nothingSent;
      return { label: text.finish, detail, act: this.finish };
    }
    const place = { name: nameOf(field), page: field.boxes[0]?.page ?? 0 };
    const isApart = field.boxes.length === 0;
    const goTo = () => this.boxes.goTo(field);
    if (field !== this.#current || isFixed(field.type)) {
      return {
        label: this.#current ? text.nextField : text.start,
        detail: fill(isApart ? text.nextApart : text.next, place),
        act: goTo,
      };
    }
    const act = () => {
      goTo();
      void this.boxes.activate(field);
    };
    const label = this.boxes.showsFault(field) ? text.correct : text.act[field.type];
    return { label, detail: isApart ? place.name : fill(text.here, place), act };
  }

  #show(): void {
    const text = words.guide;
    const count = this.entries.required.length;
    const done = this.entries.required.filter((field) => this.entries.isSettled(field)).length;
    const { label, detail } = this.#step();
    let title = done < count ? fillPlural(locale, text.progress, { done, count }) : text.ready;
    if (count === 0) title = view.invitee.readOnly ? text.readThenApprove : text.readThenSign;
    const isReady = this.#next() === undefined;
    if (done === count && !isReady) title = text.check;
    say(this.#title, title);
    say(this.#detail, detail);
    say(this.#action, label);
    Object.assign(this.#meter, { max: count || 1, value: done });
    this.element.classList.toggle('ready', count > 0 && isReady);
  }
}

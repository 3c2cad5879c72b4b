import { type EditedField, isFixed, withBox, withBoxes, withRequest } from '../../domain/prepare/edits.js';
import { type Box, cornerOf, corners, movedTo, type Point, stretched } from '../../domain/prepare/geometry.js';
import { fill } from '../../domain/wording/fill.js';
import { el } from '../dom.js';
import { nameOf, signers, words } from './context.js';
import { drag, pointOf } from './drag.js';
import { dress } from './face.js';
import type { Layer, Layers } from './layers.js';
import type { Fault, Selection, Work } from './work.js';

interface Shown {
  field: EditedField;
  fault: Fault | undefined;
  elements: HTMLElement[];
}

/** The fields on the pages, where a pointer selects, moves and resizes them. */
export class Board {
  readonly #shown = new Map<string, Shown>();

  constructor(
    private readonly work: Work,
    private readonly layers: Layers,
  ) {
    work.watch(() => this.#show());
    // A drag of a box ends in a click on its page too, so it is the press that counts.
    let pressed: EventTarget | null = null;
    layers.scroller.addEventListener('pointerdown', ({ target }) => (pressed = target));
    layers.scroller.addEventListener('click', () => {
      if (pressed instanceof Element && pressed.matches('.layer, .viewer')) work.select(null);
      pressed = null;
    });
  }

  /** Takes the focus to the selected box, if there is one. */
  focus(): boolean {
    const { selection } = this.work;
    const element = selection && this.#shown.get(selection.key)?.elements[selection.index];
    element?.focus({ preventScroll: true });
    this.reveal();
    return Boolean(element);
  }

  reveal(): void {
    this.layers.scroller.querySelector('.field[aria-current]')?.scrollIntoView({ block: 'nearest', inline: 'nearest' });
  }

  #show(): void {
    const { fields, selection } = this.work;
    const keys = new Set(fields.map(({ key }) => key));
    for (const [key, { elements }] of this.#shown) {
      if (keys.has(key)) continue;
      this.#shown.delete(key);
      for (const element of elements) element.remove();
    }
    for (const field of fields) {
      const { elements } = this.#draw(field);
      for (const [index, element] of elements.entries()) {
        const isOfSelected = field.key === selection?.key;
        element.classList.toggle('related', isOfSelected);
        element.ariaCurrent = isOfSelected && index === selection.index ? 'true' : null;
      }
    }
  }

  #draw(field: EditedField): Shown {
    const [fault] = this.work.faultsOf(field);
    const before = this.#shown.get(field.key);
    if (before?.field === field && before.fault === fault) return before;
    for (const spare of before?.elements.slice(field.boxes.length) ?? []) spare.remove();
    const elements = field.boxes.map((box, index) => {
      const element = before?.elements[index] ?? this.#make({ key: field.key, index });
      dress(element, field, index);
      element.classList.toggle('refused', fault !== undefined);
      element.classList.toggle('fixed', isFixed(field));
      const label = labelOf(field, index, box);
      element.ariaLabel = fault ? fill(words.box.refused, { field: label, detail: fault.message }) : label;
      this.layers.of(field.request.file, box.page)?.hold(element, box);
      return element;
    });
    const shown = { field, fault, elements };
    this.#shown.set(field.key, shown);
    return shown;
  }

  #make(selection: Selection): HTMLElement {
    const element = el('button', { type: 'button', 'aria-describedby': 'keys' });
    element.addEventListener('focus', () => this.work.select(selection));
    // Safari gives a button no focus when it is pressed.
    element.addEventListener('click', () => element.focus({ preventScroll: true }));
    element.addEventListener('pointerdown', (press) => this.#grab(press, element, selection));
    return element;
  }

  #grab(press: PointerEvent, element: HTMLElement, { key, index }: Selection): void {
    const field = this.#shown.get(key)?.field;
    const box = field?.boxes[index];
    const home = box && this.layers.of(field.request.file, box.page);
    if (!field || !box || !home || isFixed(field)) return;
    const corner = corners.find((name) => press.target instanceof HTMLElement && press.target.dataset.corner === name);
    const [held, grabbed] = [cornerOf(box, corner ?? 'nw'), home.pointAt(pointOf(press))];
    let layer: Layer = home;

    const boxAt = (at: Point): Box => {
      const under = this.layers.at(at);
      // All the boxes of a field are in one file.
      if (!corner && under && (under.fileId === home.fileId || field.boxes.length === 1)) layer = under;
      const { x, y } = layer.pointAt(at);
      const to = { x: held.x + x - grabbed.x, y: held.y + y - grabbed.y };
      return corner ? stretched(box, corner, to, layer.size) : movedTo({ ...box, page: layer.page }, to, layer.size);
    };
    // A stand-in moves, since a touch ends when its element goes to another page.
    const standIn = el('div');
    dress(standIn, field, index);
    standIn.classList.add('moving');
    drag(press, this.layers.scroller, {
      move: (at) => {
        const moved = boxAt(at);
        element.classList.add('lifted');
        layer.hold(standIn, moved);
      },
      drop: (at) => {
        const moved = withBox(field, index, boxAt(at));
        this.work.put(layer.fileId === home.fileId ? moved : inFile(moved, layer.fileId), index);
      },
      end: () => {
        standIn.remove();
        element.classList.remove('lifted');
        element.focus({ preventScroll: true });
      },
    });
  }
}

const inFile = (field: EditedField, file: string) => withRequest(withBoxes(field, field.boxes), { file });

function labelOf(field: EditedField, index: number, { page }: Box): string {
  const option = field.request.type === 'radio' ? field.request.options?.[index] : undefined;
  const name = option === undefined ? nameOf(field) : fill(words.box.option, { name: nameOf(field), option });
  return fill(words.box.name, { name, person: signers.find(({ id }) => id === field.inviteeId)?.name ?? '', page });
}

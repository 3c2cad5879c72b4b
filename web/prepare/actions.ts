import { copyOf, isFixed, onEveryPage, withBox, withChoice, withoutBox } from '../../domain/prepare/edits.js';
import { cornerOf, inside, type Point, stretched } from '../../domain/prepare/geometry.js';
import { fill } from '../../domain/wording/fill.js';
import { el } from '../dom.js';
import type { Board } from './board.js';
import { locale, nameOf, optionName, pagesOf, words } from './context.js';
import { newKey, type Work } from './work.js';

/** What a key or a button does to the selected field. Each leaves the focus somewhere that makes sense. */
export class Actions {
  /** Tells a screen reader what the eye sees happen. */
  readonly announcer = el('p', { class: 'unseen', role: 'status' });

  constructor(
    private readonly work: Work,
    private readonly board: Board,
  ) {}

  /** The selected box, if it may be moved. */
  get #free() {
    const { selected: field, selection } = this.work;
    const box = selection && field?.boxes[selection.index];
    const page = box && field && pagesOf(field)[box.page - 1];
    return field && box && page && !isFixed(field) ? { field, index: selection.index, box, page } : undefined;
  }

  nudge(by: Point, resize: boolean): void {
    if (!this.#free) return;
    const { field, index, box, page } = this.#free;
    const from = cornerOf(box, resize ? 'se' : 'nw');
    const to = { x: from.x + by.x, y: from.y + by.y };
    const next = resize ? stretched(box, 'se', to, page) : inside({ ...box, ...to }, page);
    this.work.put(withBox(field, index, next), index, resize ? 'resize' : 'nudge');
    this.board.reveal();
    const told = (side: keyof typeof next) => Math.round(next[side]).toLocaleString(locale);
    const position = { x: told('x'), y: told('y'), width: told('width'), height: told('height') };
    this.announcer.textContent = fill(words.box.position, position);
  }

  duplicate(): void {
    if (!this.#free) return;
    const { field, index } = this.#free;
    this.work.put(copyOf(field, newKey(), pagesOf(field)), index);
    this.board.focus();
  }

  repeat(): void {
    if (!this.#free) return;
    const { field, box } = this.#free;
    this.work.put(onEveryPage(field, box, pagesOf(field)), box.page - 1);
    this.board.focus();
  }

  addOption(): void {
    if (!this.#free) return;
    const { field } = this.#free;
    this.work.put(withChoice(field, optionName, pagesOf(field)), field.boxes.length);
  }

  /** One box, or with `whole` all of them. */
  delete(whole = false): void {
    const { selected: field, selection } = this.work;
    if (!field || !selection) return;
    const rest = whole ? null : withoutBox(field, selection.index);
    if (rest) this.work.put(rest, 0);
    else this.work.remove(field);
    this.announcer.textContent = fill(words.box.deleted, { name: nameOf(field) });
    this.leave();
  }

  /** From a field back to the palette. */
  leave(): void {
    this.work.select(null);
    document.querySelector<HTMLElement>('.palette .tool')?.focus();
  }

  travel(way: 'undo' | 'redo'): void {
    const wasOnField = document.activeElement?.closest('.field, .properties');
    this.work[way]();
    if (!wasOnField) this.board.reveal();
    else if (!this.board.focus()) this.leave();
  }
}

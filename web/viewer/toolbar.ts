import { fill } from '../../domain/wording/fill.js';
import type { Wording } from '../../domain/wording/index.js';
import { button, el, iconButton } from '../dom.js';

const STEPS = [0.5, 0.75, 1, 1.25, 1.5, 2, 3];

/** Which page is on the screen, and the zoom. At 1, a page fits the screen's width. */
export class Toolbar {
  readonly element: HTMLElement;
  zoom = 1;
  readonly #position = el('span', { class: 'toolbar-position' });
  readonly #reset = button({ class: 'toolbar-zoom' }, () => this.#zoomTo(1));
  readonly #out: HTMLElement;
  readonly #in: HTMLElement;

  constructor(
    private readonly wording: Pick<Wording, 'locale' | 'viewer'>,
    private readonly onZoom: () => void,
  ) {
    const words = wording.viewer;
    const step = (by: number) => () => this.#zoomTo(STEPS[STEPS.indexOf(this.zoom) + by] ?? this.zoom);
    this.#out = iconButton('minus', words.zoomOut, step(-1));
    this.#in = iconButton('plus', words.zoomIn, step(1));
    const attributes = { class: 'toolbar', role: 'group', 'aria-label': words.zoom };
    this.element = el('div', attributes, this.#position, this.#out, this.#reset, this.#in);
    this.#showZoom();
  }

  showPosition(page: number, pages: number): void {
    this.#position.textContent = fill(this.wording.viewer.page, { page, pages });
  }

  #zoomTo(zoom: number): void {
    this.zoom = zoom;
    this.#showZoom();
    this.onZoom();
  }

  #showZoom(): void {
    const percent = this.zoom.toLocaleString(this.wording.locale, { style: 'percent' });
    this.#reset.textContent = percent;
    this.#reset.setAttribute('aria-label', fill(this.wording.viewer.zoomReset, { percent }));
    // Not `disabled`, which would take the keyboard's focus away.
    this.#out.setAttribute('aria-disabled', String(this.zoom === STEPS[0]));
    this.#in.setAttribute('aria-disabled', String(this.zoom === STEPS.at(-1)));
  }
}

import type { Box, Point, Size } from '../../domain/prepare/geometry.js';
import { el } from '../dom.js';
import type { Viewer } from '../viewer/viewer.js';
import { draft } from './context.js';

/** Lies over one page, holds its boxes, and turns places on the screen into points. */
export class Layer {
  readonly element = el('div', { class: 'layer' });

  constructor(
    readonly fileId: string,
    readonly page: number,
    readonly size: Size,
  ) {}

  pointAt({ x, y }: Point): Point {
    const { left, top, width, height } = this.element.getBoundingClientRect();
    return { x: ((x - left) / width) * this.size.width, y: ((y - top) / height) * this.size.height };
  }

  /** An element that is here already is not appended again, which would take its focus. */
  hold(element: HTMLElement, box: Box): void {
    const share = (side: 'x' | 'y' | 'width' | 'height', of: keyof Size) => `${(100 * box[side]) / this.size[of]}%`;
    element.style.inset = `${share('y', 'height')} auto auto ${share('x', 'width')}`;
    element.style.width = share('width', 'width');
    element.style.height = share('height', 'height');
    element.style.setProperty('--height', String(box.height));
    if (element.parentElement !== this.element) this.element.append(element);
  }
}

export class Layers {
  readonly #all: Layer[];

  constructor(
    viewer: Viewer,
    readonly scroller: HTMLElement,
  ) {
    this.#all = draft.files.flatMap(({ id, pages }) => pages.map((size, at) => new Layer(id, at + 1, size)));
    for (const { element, fileId, page, size } of this.#all)
      viewer.place(element, fileId, { page, x: 0, y: 0, ...size });
  }

  of(fileId: string | undefined, page: number): Layer | undefined {
    return this.#all.find((layer) => layer.fileId === fileId && layer.page === page);
  }

  /** The page that shows at a place on the screen. */
  at({ x, y }: Point): Layer | undefined {
    const element = document.elementFromPoint(x, y)?.closest('.layer');
    return this.#all.find((layer) => layer.element === element);
  }

  /** The page nearest the middle of the screen, and that middle on it. */
  inSight(): { layer: Layer; point: Point } | undefined {
    const { left, top, width, height } = this.scroller.getBoundingClientRect();
    const middle = { x: left + width / 2, y: top + height / 2 };
    // The page is measured, since measuring what is in it would have the browser lay out every page.
    const reaches = ({ element }: Layer) => (element.parentElement?.getBoundingClientRect().bottom ?? 0) >= middle.y;
    const layer = this.#all.find(reaches) ?? this.#all.at(-1);
    return layer && { layer, point: layer.pointAt(middle) };
  }
}

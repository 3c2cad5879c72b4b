// The page tree (ISO 32000-2, 7.7.3), read only as far as the page that is asked for.
import { type PDFDict, type PDFObject, PDFRef } from 'pdf-lib';
import { intersect, type PageGeometry, type Rect, toRect, toRotation } from '../geometry.js';
import { entryOf } from '../objects.js';
import { damaged } from './limits.js';
import type { Objects } from './object-store.js';

export interface Page extends PageGeometry {
  ref: PDFRef;
  dict: PDFDict;
}

interface Inherited {
  mediaBox: Rect;
  cropBox?: Rect | undefined;
  rotate?: number | undefined;
}

/** What viewers show when a page has no usable size. */
const LETTER: Rect = [0, 0, 612, 792];

/** Counts the leaves and ignores /Count, which can be wrong. */
export class PageTree {
  private readonly pages: Page[] = [];
  private readonly seen = new Set<PDFRef>();
  /** The nodes yet to visit, the next one last. */
  private readonly pending: { node: PDFObject | undefined; inherited: Inherited }[];

  constructor(
    private readonly store: Objects,
    catalog: PDFDict,
  ) {
    this.pending = [{ node: entryOf(catalog, 'Pages'), inherited: { mediaBox: LETTER } }];
  }

  /** Pages count from 1. */
  get(number: number): Page | undefined {
    while (this.pages.length < number) {
      const next = this.pending.pop();
      if (!next) break;
      this.visit(next.node, next.inherited);
    }
    return this.pages[number - 1];
  }

  first(): Page {
    const page = this.get(1);
    if (!page) throw damaged('it has no pages');
    return page;
  }

  all(): Page[] {
    this.get(Infinity);
    return this.pages;
  }

  /** Whether the object is a page or a node above one. */
  has(ref: PDFRef): boolean {
    this.all();
    return this.seen.has(ref);
  }

  private visit(ref: PDFObject | undefined, above: Inherited): void {
    const { store } = this;
    const dict = store.asDict(ref);
    if (!dict || !(ref instanceof PDFRef)) throw damaged(`page ${this.pages.length + 1} is missing`);
    if (this.seen.has(ref)) throw damaged('its page tree lists a part twice');
    this.seen.add(ref);

    const inherited = {
      mediaBox: toRect(store.numbers(dict, 'MediaBox')) ?? above.mediaBox,
      cropBox: toRect(store.numbers(dict, 'CropBox')) ?? above.cropBox,
      rotate: store.number(dict, 'Rotate') ?? above.rotate,
    };
    const type = store.name(dict, 'Type');
    if (type === 'Pages' || (type !== 'Page' && entryOf(dict, 'Kids'))) {
      for (const node of store.items(dict, 'Kids').toReversed()) this.pending.push({ node, inherited });
      return;
    }
    if (type !== 'Page' && !entryOf(dict, 'Parent')) throw damaged(`page ${this.pages.length + 1} is missing`);
    const { mediaBox, cropBox, rotate } = inherited;
    const unit = store.number(dict, 'UserUnit') ?? 1;
    this.pages.push({
      ref,
      dict,
      view: (cropBox && intersect(cropBox, mediaBox)) ?? mediaBox,
      rotation: toRotation(rotate),
      unit: unit > 0 && unit <= 75_000 ? unit : 1,
    });
  }
}

// Adds fields and widgets to the form and the pages, and draws their appearances (ISO 32000-2, 12.7 and 12.5.6.19).
import { PDFDict, type PDFObject, PDFRawStream, PDFRef } from 'pdf-lib';
import { type Appearances, createAppearances, type Drawing } from '../appearance/index.js';
import { uprightMatrix } from '../geometry.js';
import { dictOf, differ, type Entries, entryOf } from '../objects.js';
import type { Pdf } from '../reader/open.js';
import type { Page } from '../reader/pages.js';
import type { Revision } from '../writer/revision.js';
import { ANNOTATION } from './flags.js';
import type { Place } from './layout.js';

/** An indirect dictionary. */
export interface Node {
  ref: PDFRef;
  dict: PDFDict;
}

export class FormEditor {
  readonly pdf: Pdf;
  private readonly appearances: Appearances;
  private readonly newFields: PDFRef[] = [];
  private readonly newWidgets = new Map<Page, PDFRef[]>();
  private readonly drawn = new Map<Drawing, Map<string, PDFRef>>();
  private blankRef: PDFRef | undefined;

  constructor(readonly revision: Revision) {
    this.pdf = revision.pdf;
    this.appearances = createAppearances((object) => revision.add(object));
  }

  /** An appearance that shows nothing. Without one, viewers draw their own, and PDF/A is not met. */
  blank(): PDFRef {
    const dict = () => dictOf({ Type: 'XObject', Subtype: 'Form', BBox: [0, 0, 1, 1], Resources: {} });
    this.blankRef ??= this.revision.add(PDFRawStream.of(dict(), new Uint8Array()));
    return this.blankRef;
  }

  /** Boxes that look alike, such as initials on every page, share one drawing. */
  async show({ size, page }: Place, content: Drawing, caption: string[] | undefined): Promise<PDFRef> {
    const drawings = this.drawn.get(content) ?? new Map<string, PDFRef>();
    const key = JSON.stringify([size, page.rotation, caption]);
    const ref =
      drawings.get(key) ?? (await this.appearances.draw(size, content, caption, uprightMatrix(page.rotation, size)));
    this.drawn.set(content, drawings.set(key, ref));
    return ref;
  }

  /** A field at the top of the form. With a place, it is its own widget. */
  addField(entries: Entries, place?: Place): Node {
    const node = place ? this.addWidget(entries, place) : this.add(entries);
    this.newFields.push(node.ref);
    return node;
  }

  addWidget(entries: Entries, { page, rect }: Place): Node {
    const node = this.add({
      Type: 'Annot',
      Subtype: 'Widget',
      F: ANNOTATION.print | ANNOTATION.locked,
      P: page.ref,
      Rect: rect,
      MK: page.rotation ? { R: page.rotation } : undefined,
      ...entries,
    });
    const widgets = this.newWidgets.get(page) ?? [];
    widgets.push(node.ref);
    this.newWidgets.set(page, widgets);
    return node;
  }

  updateCatalog(entries: Entries): void {
    this.revision.update({ ref: this.pdf.catalogRef, dict: this.pdf.catalog }, entries);
  }

  updateForm(entries: Entries): void {
    const { store, catalog } = this.pdf;
    const ref = entryOf(catalog, 'AcroForm');
    const dict = store.asDict(ref) ?? dictOf({});
    if (ref instanceof PDFRef && store.asDict(ref)) return this.revision.update({ ref, dict }, entries);
    const moved = this.revision.add(dict);
    this.revision.update({ ref: moved, dict }, entries);
    this.updateCatalog({ AcroForm: moved });
  }

  /** Validators want a page's annotations to be distinct references. Until someone has signed, this makes them so. */
  tidyAnnotations(page: Page): PDFObject[] {
    const { store, signed } = this.pdf;
    const before = store.items(page.dict, 'Annots');
    if (signed) return before;
    const Annots = [...new Set(before)]
      .filter((item) => store.asDict(item))
      .map((item) => (item instanceof PDFDict ? this.revision.add(item) : item));
    if (differ(Annots, before)) this.revision.update(page, { Annots });
    return Annots;
  }

  /** Links what was added into the form and the pages. */
  async finish(): Promise<void> {
    const { store, catalog } = this.pdf;
    // The arrays are written inside their owners, because an indirect one can be shared between pages.
    for (const [page, widgets] of this.newWidgets) {
      this.revision.update(page, { Annots: [...this.tidyAnnotations(page), ...widgets] });
    }
    if (this.newFields.length > 0) {
      this.updateForm({ Fields: [...store.items(store.dict(catalog, 'AcroForm'), 'Fields'), ...this.newFields] });
    }
    await this.appearances.finish();
  }

  private add(entries: Entries): Node {
    const dict = dictOf(entries);
    return { ref: this.revision.add(dict), dict };
  }
}

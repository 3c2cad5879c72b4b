// Widgets in a tagged PDF's structure tree (ISO 32000-2, 14.7.5.3 and 14.7.5.4). pyHanko lets one be filled after a
// signature only if it is its element's only content, and the elements above it are listed in arrays.
import { PDFArray, type PDFDict, type PDFObject, PDFRef } from 'pdf-lib';
import { dictOf, differ, entryOf } from '../objects.js';
import type { Pdf } from '../reader/open.js';
import type { Revision } from '../writer/revision.js';

interface Element {
  ref: PDFObject | undefined;
  dict: PDFDict;
  /** The elements above it whose one kid stands in no array, although an index leads to that kid. */
  bare: Element[];
}

interface Tagged {
  element: Element;
  /** The element's entry for the widget. */
  item: PDFObject;
  widget: PDFDict;
  inArray: boolean;
}

const found = new WeakMap<Pdf, Map<PDFDict, Tagged>>();

/** The widgets whose tags are in another shape. */
export function awkwardlyTagged(pdf: Pdf): Map<PDFDict, Tagged> {
  const tagged = found.get(pdf) ?? search(pdf);
  found.set(pdf, tagged);
  return tagged;
}

function search({ store, catalog }: Pdf): Map<PDFDict, Tagged> {
  const tagged = new Map<PDFDict, Tagged>();
  const seen = new Set<PDFDict>();
  const isElement = (item: PDFObject | undefined): boolean => !!entryOf(store.asDict(item), 'S');
  const root = store.dict(catalog, 'StructTreeRoot');
  const pending: Element[] = root ? [{ ref: entryOf(catalog, 'StructTreeRoot'), dict: root, bare: [] }] : [];
  for (const element of pending) {
    const inArray = store.get(element.dict, 'K') instanceof PDFArray;
    for (const item of inArray ? store.items(element.dict, 'K') : [entryOf(element.dict, 'K')]) {
      const dict = store.asDict(item);
      if (!item || !dict || seen.has(dict)) continue;
      seen.add(dict);
      const widget = store.dict(dict, 'Obj');
      if (isElement(dict)) {
        const isBare = !inArray && (entryOf(dict, 'ID') || !store.oneOrMany(dict, 'K').every(isElement));
        if (isBare) store.budget.spend('values', element.bare.length);
        pending.push({ ref: item, dict, bare: isBare ? [...element.bare, element] : element.bare });
      } else if (widget && store.name(widget, 'Subtype') === 'Widget' && (inArray || element.bare.length > 0)) {
        tagged.set(widget, { element, item, widget, inArray });
      }
    }
  }
  return tagged;
}

/** The tags say the same afterwards. */
export function tidyStructure(revision: Revision): void {
  const { pdf } = revision;
  const { store } = pdf;
  const setKids = ({ ref, dict }: Element, K: PDFObject | (PDFObject | undefined)[]): void => {
    if (ref instanceof PDFRef) revision.update({ ref, dict }, { K });
  };
  const tagged = awkwardlyTagged(pdf);
  const moved = new Map<number | undefined, PDFRef>();
  for (const bare of new Set([...tagged.values()].flatMap(({ element }) => element.bare))) {
    setKids(bare, [entryOf(bare.dict, 'K')]);
  }
  for (const { element, item, widget, inArray } of tagged.values()) {
    const kids = store.items(element.dict, 'K');
    if (!inArray) continue;
    if (kids.length === 1) {
      setKids(element, item);
      continue;
    }
    const own = revision.add(dictOf({ S: 'Form', P: element.ref, Pg: entryOf(element.dict, 'Pg'), K: item }));
    setKids(element, kids.with(kids.indexOf(item), own));
    moved.set(store.number(widget, 'StructParent'), own);
  }
  tagged.clear();
  if (moved.size > 0) reindex(revision, moved);
}

/** Points the parent tree at the widgets' new elements. */
function reindex(revision: Revision, moved: Map<number | undefined, PDFRef>): void {
  const { store, catalog } = revision.pdf;
  const nodes = new Set([entryOf(store.dict(catalog, 'StructTreeRoot'), 'ParentTree')]);
  for (const ref of nodes) {
    const dict = store.asDict(ref);
    for (const kid of store.items(dict, 'Kids')) nodes.add(kid);
    const before = store.items(dict, 'Nums');
    const Nums = before.map((item, at) => (at % 2 === 1 && moved.get(Number(before[at - 1]?.toString()))) || item);
    if (dict && ref instanceof PDFRef && differ(Nums, before)) revision.update({ ref, dict }, { Nums });
  }
}

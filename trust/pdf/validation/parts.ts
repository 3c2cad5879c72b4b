// The parts of a document that have an identity, and so are judged each by its own rules.
import { type PDFDict, PDFRef } from 'pdf-lib';
import { entryOf } from '../objects.js';
import type { Field } from '../reader/fields.js';
import type { Snapshot } from '../reader/revisions.js';

export type Role = 'catalog' | 'field' | 'page' | 'pages' | 'annotation' | 'tag';

/** Under these keys, and in arrays, such a part is only pointed at. Under any other it is used for what it holds. */
export const LINKS = new Set(
  ['Root', 'Pages', 'Page', 'Parent', 'P', 'Pg', 'Popup', 'IRT', 'Obj', 'Data', 'T', 'AN', 'TA', 'K', 'SE']
    .concat('StructTreeRoot')
    .map((key) => `/${key}`),
);

const forms = new WeakMap<Snapshot, Map<PDFRef, Field>>();

/** Each field and each widget of the form, with the field that it is or shows. */
export function formOf(snapshot: Snapshot): Map<PDFRef, Field> {
  const known = forms.get(snapshot);
  if (known) return known;
  const { store, fields } = snapshot;
  const form = new Map<PDFRef, Field>();
  for (const field of fields) {
    if (field.ref) form.set(field.ref, field);
    for (const kid of store.items(field.dict, 'Kids')) {
      if (kid instanceof PDFRef && store.asDict(kid) && !form.has(kid)) form.set(kid, field);
    }
  }
  forms.set(snapshot, form);
  return form;
}

export function roleOf(snapshot: Snapshot, ref: PDFRef, dict: PDFDict): Role | undefined {
  const { store } = snapshot;
  if (ref === snapshot.catalogRef) return 'catalog';
  if (formOf(snapshot).has(ref)) return 'field';
  const type = store.name(dict, 'Type');
  if (type === 'Pages') return 'pages';
  const isLeaf = !entryOf(dict, 'Kids') && store.name(store.dict(dict, 'Parent'), 'Type') === 'Pages';
  if (type === 'Page' || isLeaf) return 'page';
  if (entryOf(dict, 'Rect') && store.name(dict, 'Subtype')) return 'annotation';
  return type === 'StructTreeRoot' || (store.name(dict, 'S') && entryOf(dict, 'P') instanceof PDFRef)
    ? 'tag'
    : undefined;
}

const pageNames = new WeakMap<Snapshot, Map<unknown, string>>();

/** For people: `page 3`, of a page or of an annotation on it. This reads every page, so it is for what is rare. */
export function pageOf(snapshot: Snapshot, ref: PDFRef): string {
  let names = pageNames.get(snapshot);
  if (!names) {
    const { pages, store } = snapshot;
    const named = pages
      .all()
      .flatMap((page, index) =>
        [page.ref, ...store.items(page.dict, 'Annots')].map((item) => [item, `page ${index + 1}`] as const),
      );
    store.budget.spend('values', named.length);
    pageNames.set(snapshot, (names = new Map(named)));
  }
  return names.get(ref) ?? 'an unused page';
}

// The field tree of the interactive form (ISO 32000-2, 12.7.4).
import { type PDFDict, type PDFObject, PDFRef } from 'pdf-lib';
import { entryOf } from '../objects.js';
import { MAX_NESTING, tooComplex } from './limits.js';
import type { Objects } from './object-store.js';

export interface Field {
  /** Fully qualified. */
  name: string;
  ref: PDFRef | undefined;
  dict: PDFDict;
  type: string | undefined;
  flags: number;
  /** The signature dictionary, if this is a signed signature field. */
  signature: PDFDict | undefined;
}

export function readFields(store: Objects, catalog: PDFDict): Field[] {
  const fields: Field[] = [];
  const seen = new Set<PDFDict>();
  const visit = (node: PDFObject, parent: Field | undefined, depth: number): void => {
    if (depth > MAX_NESTING) throw tooComplex(`its form fields nest more than ${MAX_NESTING} deep`);
    const dict = store.asDict(node);
    if (!dict || seen.has(dict)) return;
    seen.add(dict);

    const partial = store.text(dict, 'T');
    const type = store.name(dict, 'FT') ?? parent?.type;
    const value = type === 'Sig' ? store.dict(dict, 'V') : undefined;
    const field: Field = {
      name: [parent?.name, partial].filter(Boolean).join('.'),
      ref: node instanceof PDFRef ? node : undefined,
      dict,
      type,
      flags: store.number(dict, 'Ff') ?? parent?.flags ?? 0,
      signature: entryOf(value, 'Contents') && value !== parent?.signature ? value : undefined,
    };
    store.budget.spend('values', field.name.length >> 6);
    // A kid with no name is only a widget of its parent.
    if (partial !== undefined || field.signature) fields.push(field);
    for (const kid of store.items(dict, 'Kids')) visit(kid, field, depth + 1);
  };
  for (const node of store.items(store.dict(catalog, 'AcroForm'), 'Fields')) visit(node, undefined, 0);
  return fields;
}

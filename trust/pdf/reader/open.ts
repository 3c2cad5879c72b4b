import { type PDFDict, PDFRef } from 'pdf-lib';
import { TrustError } from '../../errors.js';
import { asBuffer } from '../../x509/ber.js';
import { entryOf } from '../objects.js';
import type { OpenOptions } from '../types.js';
import { type Field, readFields } from './fields.js';
import { findHeader, findStartXref } from './file-ends.js';
import { Budget, damaged, isDamage } from './limits.js';
import { ObjectStore } from './object-store.js';
import { PageTree } from './pages.js';
import { rebuildXref } from './rebuild.js';
import { checkXref, readXref, type Xref } from './xref.js';

export interface Pdf {
  bytes: Buffer;
  /** How many bytes precede the header. */
  headerOffset: number;
  store: ObjectStore;
  catalogRef: PDFRef;
  catalog: PDFDict;
  pages: PageTree;
  fields: Field[];
  /** It has a signature or a document timestamp, which every later revision must leave valid. */
  signed: boolean;
}

/**
 * Opens a file, rebuilding its cross-reference if that is wrong and nobody has signed yet.
 * The default budget is twice an upload's, so that what we append never makes an accepted file too complex.
 */
export function openPdf(input: Uint8Array, { password }: OpenOptions, budget = new Budget(2)): Pdf {
  const bytes = asBuffer(input);
  const headerOffset = findHeader(bytes);
  const body = bytes.subarray(headerOffset);
  const start = findStartXref(body);
  const open = (xref: Xref): Pdf => ({
    bytes,
    headerOffset,
    ...readRoot(new ObjectStore(body, xref, budget, password)),
  });

  try {
    if (start === undefined) throw damaged('it does not say where its cross-reference is');
    const pdf = open(readXref(body, start, budget));
    // After the first signature it is too late to repair, so look at every entry now.
    if (!pdf.signed) checkXref(body, pdf.store.xref, budget);
    return pdf;
  } catch (error) {
    if (!isDamage(error)) throw error;
  }

  const pdf = open(rebuildXref(body, budget, password));
  if (pdf.signed) {
    const message =
      'The PDF is damaged, and a repair would invalidate the signature that it has. Ask for an intact copy.';
    throw new TrustError('pdf_damaged', message);
  }
  checkContents(pdf);
  return pdf;
}

/** By the bytes of a file that was written here: the cross-reference that its last revision builds on. */
export const builtOn = new WeakMap<Uint8Array, Xref>();

/** For a file that was just signed here. Its fields, with every signature's value, are read only when asked for. */
export function reopenSigned(input: Uint8Array, { password }: OpenOptions): Pdf {
  const [bytes, budget] = [asBuffer(input), new Budget(2)];
  const headerOffset = findHeader(bytes);
  const body = bytes.subarray(headerOffset);
  const xref = readXref(body, findStartXref(body) ?? 0, budget, builtOn.get(input));
  const root = readCatalog(new ObjectStore(body, xref, budget, password));
  let fields: Field[] | undefined;
  return {
    bytes,
    headerOffset,
    ...root,
    signed: true,
    get fields() {
      return (fields ??= readFields(root.store, root.catalog));
    },
  };
}

function readCatalog(store: ObjectStore): Pick<Pdf, 'store' | 'catalogRef' | 'catalog' | 'pages'> {
  const catalogRef = entryOf(store.xref.trailer, 'Root');
  const catalog = store.asDict(catalogRef);
  if (!catalog || !(catalogRef instanceof PDFRef)) throw damaged('its catalog is missing');
  return { store, catalogRef, catalog, pages: new PageTree(store, catalog) };
}

function readRoot(store: ObjectStore): Omit<Pdf, 'bytes' | 'headerOffset'> {
  const { catalogRef, catalog, pages } = readCatalog(store);
  pages.first();
  const fields = readFields(store, catalog);
  const signed = fields.some((field) => field.signature) || !!store.dict(store.dict(catalog, 'Perms'), 'DocMDP');
  return { store, catalogRef, catalog, pages, fields, signed };
}

/** A repair must not pass off a page that has lost its text as a blank page. */
function checkContents({ store, pages }: Pdf): void {
  for (const [index, { dict }] of pages.all().entries()) {
    const parts = store.oneOrMany(dict, 'Contents');
    const lost = entryOf(dict, 'Contents') && (!store.get(dict, 'Contents') || parts.includes(undefined));
    if (lost) throw damaged(`the content of page ${index + 1} is missing`);
  }
}

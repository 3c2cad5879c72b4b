import { readyForSignatures } from './form/first-revision.js';
import { FormEditor } from './form/form-editor.js';
import { sizeOfPage } from './form/layout.js';
import { settleAppearances } from './form/need-appearances.js';
import { type Permissions, readPermissions } from './form/permissions.js';
import { Budget, damaged, MAX_OBJECT_NUMBER, tooComplex } from './reader/limits.js';
import { openPdf, type Pdf } from './reader/open.js';
import type { OpenOptions, PdfFacts } from './types.js';
import { Revision } from './writer/revision.js';

/** Object numbers kept free for fields and signatures. */
const HEADROOM = 100_000;

/** Says what a file is, or throws why it cannot be signed. What it accepts can be prepared and signed on any page. */
export async function inspectPdf(bytes: Uint8Array, options: OpenOptions = {}): Promise<PdfFacts> {
  const pdf = openPdf(bytes, options, new Budget(1));
  const { store, fields, pages } = pdf;
  const permissions = readPermissions(pdf);
  const sizes = pages.all().map(sizeOfPage);
  const speck = sizes.findIndex(({ width, height }) => Math.min(width, height) < 1);
  if (speck !== -1) throw damaged(`page ${speck + 1} is less than a point across`);
  await rehearse(pdf, permissions);

  const { certification, signaturesLeft } = permissions;
  return {
    pages: sizes,
    encrypted: store.cipher !== undefined,
    signatures: fields.filter(({ signature }) => signature && store.name(signature, 'Type') !== 'DocTimeStamp').length,
    certification,
    ...(Number.isFinite(signaturesLeft) && { signaturesLeft }),
  };
}

/** Reads and draws all that signing could need, in a revision that is thrown away. */
async function rehearse(pdf: Pdf, permissions: Permissions): Promise<void> {
  const editor = new FormEditor(new Revision(pdf));
  await (pdf.signed ? settleAppearances : readyForSignatures)(editor, permissions);
  for (const page of pdf.pages.all()) editor.tidyAnnotations(page);
  for (const { dict } of permissions.ownFields) pdf.store.numbers(dict, 'Rect');
  pdf.store.oneOrMany(pdf.store.xref.trailer, 'ID');
  await editor.finish();
  if (editor.revision.lastNumber > MAX_OBJECT_NUMBER - HEADROOM) throw tooComplex('it has used up its object numbers');
}

import { TrustError } from '../errors.js';
import { readyForSignatures } from './form/first-revision.js';
import { FormEditor } from './form/form-editor.js';
import { assertDistinct } from './form/layout.js';
import { readPermissions } from './form/permissions.js';
import { addSlotFields } from './form/slot-fields.js';
import { slotPlanner } from './form/slot-plan.js';
import { openPdf } from './reader/open.js';
import type { OpenOptions, Slot } from './types.js';
import { Revision } from './writer/revision.js';

/**
 * Appends one revision with every signer's empty fields. Gives the same bytes if it has them already, or if it
 * is signed: then each signer's field is added with their signature.
 */
export async function prepareFields(bytes: Uint8Array, slots: Slot[], options: OpenOptions = {}): Promise<Uint8Array> {
  assertDistinct(slots, 'slot');
  const names = slots.flatMap(({ named = [] }) => named.map(({ name }) => name));
  const twice = names.find((name, index) => names.indexOf(name) < index);
  if (twice !== undefined) throw new TrustError('field_invalid', `The field "${twice}" is named twice. Name it once.`);
  const pdf = openPdf(bytes, options);
  const permissions = readPermissions(pdf);
  if (slots.length > permissions.signaturesLeft) {
    const cause = `A signature has locked this PDF, leaving room for ${permissions.signaturesLeft} more, not ${slots.length}.`;
    throw new TrustError('pdf_locked', `${cause} Use fewer signers, or a copy that is not locked.`);
  }
  const missing = slots.map(slotPlanner(pdf, permissions)).filter((plan) => !plan.prepared);
  if (pdf.signed || missing.length === 0) return bytes;

  const editor = new FormEditor(new Revision(pdf));
  await readyForSignatures(editor, permissions);
  for (const page of pdf.pages.all()) editor.tidyAnnotations(page);
  for (const plan of missing) addSlotFields(editor, plan);
  await editor.finish();
  return editor.revision.write().bytes;
}

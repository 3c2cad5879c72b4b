import { cmsSizeBound, createDetachedCms } from '../cms/signed-data.js';
import { readyForSignatures } from './form/first-revision.js';
import { FormEditor } from './form/form-editor.js';
import { placeLate, type Placement } from './form/late-fields.js';
import { readPermissions } from './form/permissions.js';
import { addSlotFields, fillSlotFields, slotPlanner } from './form/slot-fields.js';
import { openPdf } from './reader/open.js';
import { embedSignature, writeForSigning } from './signature-value.js';
import type { SignOptions, SignResult } from './types.js';
import { Revision } from './writer/revision.js';

/** Appends one revision that holds the signer's values and one PAdES B-B signature. */
export async function signPdf(bytes: Uint8Array, options: SignOptions): Promise<SignResult> {
  const editor = new FormEditor(new Revision(openPdf(bytes, options)));
  const { field, hiddenFields } = await place(editor, options);
  await editor.finish();

  const unsigned = writeForSigning(editor.revision, field, cmsSizeBound(options.signer), options);
  const cms = await createDetachedCms(unsigned.digest, options.signer);
  return { bytes: embedSignature(unsigned, cms), hiddenFields };
}

async function place(editor: FormEditor, options: SignOptions): Promise<Placement> {
  const { pdf } = editor;
  const permissions = readPermissions(pdf);
  const plan = slotPlanner(pdf, permissions)(options.slot ?? { id: '1', fields: [] });
  if (!plan.prepared && pdf.signed) return placeLate(editor, plan, permissions, options);

  if (!plan.prepared) await readyForSignatures(editor, permissions);
  const fields = plan.prepared ?? addSlotFields(editor, plan);
  await fillSlotFields(editor, fields, options);
  return { field: fields.signature, hiddenFields: [] };
}

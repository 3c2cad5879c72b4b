import { cmsSizeBound, createDetachedCms } from '../cms/signed-data.js';
import { drawingOf, Drawings } from './form/drawings.js';
import { fillNamedFields, renewLocked } from './form/fill-named.js';
import { readyForSignatures } from './form/first-revision.js';
import { FormEditor, type Node } from './form/form-editor.js';
import { addInvisibleField, placeLate } from './form/late-fields.js';
import { readPermissions } from './form/permissions.js';
import { addSlotFields, fillSlotFields } from './form/slot-fields.js';
import { slotPlanner } from './form/slot-plan.js';
import { openPdf } from './reader/open.js';
import { embedSignature, writeForSigning } from './signature-value.js';
import type { NamedPlace, SignOptions, SignResult } from './types.js';
import { Revision } from './writer/revision.js';

/**
 * Appends one revision that holds the signer's values and one PAdES B-B signature. A signature fills one field, so
 * each further signature field of the file's own that the slot names gets a revision too.
 */
export async function signPdf(bytes: Uint8Array, options: SignOptions): Promise<SignResult> {
  const editor = new FormEditor(new Revision(openPdf(bytes, options)));
  const { field, hiddenFields, unsigned: named } = await place(editor, options);
  await editor.finish();

  const unsigned = writeForSigning(editor.revision, field, cmsSizeBound(options.signer), options);
  const signed = embedSignature(unsigned, await createDetachedCms(unsigned.digest, options.signer));
  if (!options.slot || named.length === 0) return { bytes: signed, hiddenFields };
  const rest = await signPdf(signed, { ...options, slot: { id: options.slot.id, fields: [], named } });
  return { bytes: rest.bytes, hiddenFields: [...hiddenFields, ...rest.hiddenFields] };
}

async function place(
  editor: FormEditor,
  options: SignOptions,
): Promise<{ field: Node; hiddenFields: string[]; unsigned: NamedPlace[] }> {
  const { pdf } = editor;
  const permissions = readPermissions(pdf);
  const slot = options.slot ?? { id: '1', fields: [] };
  let plan = slotPlanner(pdf, permissions)(slot);
  if (!plan.prepared && !pdf.signed) {
    await readyForSignatures(editor, permissions);
    plan = { ...plan, prepared: addSlotFields(editor, plan) };
  }

  const { prepared } = plan;
  const { overlays, signatures, skipped } = await fillNamedFields(editor, permissions, options, !!prepared);
  const drawings = new Drawings(editor, options, overlays);
  if (prepared) await fillSlotFields(editor, prepared, drawings);
  const placed = prepared
    ? { field: prepared.signature, hiddenFields: [] }
    : await placeLate(editor, plan, permissions, drawings, signatures.length > 0);

  const own = placed.field ? undefined : signatures.shift();
  const [widget, drawing] = [own?.field.widgets[0], drawingOf(own?.content, 1)];
  if (own && widget && drawing) {
    editor.revision.update(widget, { AP: { N: await editor.show(widget, drawing, options.caption) } });
    renewLocked(editor, permissions, own.field);
  }
  return {
    field: placed.field ?? own?.field ?? addInvisibleField(editor, plan),
    hiddenFields: [...placed.hiddenFields, ...skipped],
    unsigned: signatures.map(({ id, field }) => ({ id, name: field.name })),
  };
}

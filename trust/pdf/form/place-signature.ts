// Chooses or adds the field that a signature goes into, and draws the signer's values.
import { TrustError } from '../../errors.js';
import type { Filling, NamedPlace } from '../types.js';
import { drawingOf, Drawings } from './drawings.js';
import { fillNamedFields, renewLocked } from './fill-named.js';
import { readyForSignatures } from './first-revision.js';
import type { FormEditor, Node } from './form-editor.js';
import { addInvisibleField, placeLate } from './late-fields.js';
import { readNamedFields } from './named-fields.js';
import { hasBindingSeed, type Permissions } from './permissions.js';
import { addSlotFields, fillSlotFields } from './slot-fields.js';
import { slotPlanner } from './slot-plan.js';

interface Placed {
  field: Node;
  hiddenFields: string[];
  /** The file's own signature fields that the slot names and this signature does not fill. */
  remaining: NamedPlace[];
}

const OBSTACLES = {
  signed: 'is signed already',
  locked: 'is locked by a signature',
  readOnly: 'is read-only',
  unsupported: 'demands a particular certificate or format, or cannot be signed without harm to another signature',
};

export async function placeSignature(editor: FormEditor, permissions: Permissions, filling: Filling): Promise<Placed> {
  const { pdf } = editor;
  const slot = filling.slot ?? { id: '1', fields: [] };
  if (filling.field !== undefined) return placeInOwn(editor, permissions, filling.field, filling);
  let plan = slotPlanner(pdf, permissions)(slot);
  if (!plan.prepared && !pdf.signed) {
    await readyForSignatures(editor, permissions);
    plan = { ...plan, prepared: addSlotFields(editor, plan) };
  }

  const { prepared } = plan;
  const { overlays, signatures, skipped } = await fillNamedFields(editor, permissions, filling, !!prepared);
  const drawings = new Drawings(editor, filling, overlays);
  if (prepared) await fillSlotFields(editor, prepared, drawings);
  const placed = prepared
    ? { field: prepared.signature, hiddenFields: [] }
    : await placeLate(editor, plan, permissions, drawings, signatures.length > 0);

  const own = placed.field ? undefined : signatures.shift();
  const [widget, drawing] = [own?.field.widgets[0], drawingOf(own?.content, 1)];
  if (own && widget && drawing) {
    editor.revision.update(widget, { AP: { N: await editor.show(widget, drawing, filling.caption) } });
    renewLocked(editor, permissions, own.field);
  }
  return {
    field: placed.field ?? own?.field ?? addInvisibleField(editor, plan),
    hiddenFields: [...placed.hiddenFields, ...skipped],
    remaining: signatures.map(({ id, field }) => ({ id, name: field.name })),
  };
}

/** A slot goes round a field that cannot be signed. One that is asked for by name is signed, or refused. */
async function placeInOwn(editor: FormEditor, permissions: Permissions, name: string, filling: Filling) {
  const { pdf } = editor;
  if (filling.slot) throw new TrustError('option_invalid', 'Give a field to sign or a place for a new one, not both.');
  const field = readNamedFields(pdf, permissions, new Set([name])).get(name);
  const refusal = (cause: string) =>
    new TrustError('field_invalid', `The field "${name}" ${cause}. List the PDF's signature fields, and choose one.`);
  if (field?.type !== 'signature') throw refusal(field ? 'is no signature field' : 'is not in the PDF');
  if (field.obstacle === null) {
    const content = filling.values?.[name] ?? { kind: 'handwriting', text: filling.name ?? '' };
    const slot = { id: '1', fields: [], named: [{ id: name, name }] };
    return placeSignature(editor, permissions, { ...filling, field: undefined, slot, values: { [name]: content } });
  }
  if (field.obstacle !== 'hidden') throw refusal(OBSTACLES[field.obstacle]);
  if (hasBindingSeed(pdf.store, field.dict)) throw refusal(OBSTACLES.unsupported);
  if (!pdf.signed) await readyForSignatures(editor, permissions);
  renewLocked(editor, permissions, field);
  return { field, hiddenFields: [], remaining: [] } satisfies Placed;
}

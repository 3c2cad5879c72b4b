// A signer's fields in a file that nobody had signed. Every box is a field of its own that is also its own widget:
// validators accept a new appearance after a signature only on such a field.
import type { PDFRef } from 'pdf-lib';
import { dictOf, type Entries, entryOf, textString } from '../objects.js';
import type { Drawings } from './drawings.js';
import { FIELD } from './flags.js';
import type { FormEditor, Node } from './form-editor.js';
import { readyNamedField, vacate } from './ready-named.js';
import { canBeSigned, type Part, type SlotFields, type SlotPlan, typeOfValue } from './slot-plan.js';
import { tidyStructure } from './tidy-structure.js';

/** What a screen reader calls each kind. */
const LABELS = { signature: 'Signature', mark: 'Initials', text: 'Text', toggle: 'Choice' };

// PDF/A wants every button to have its appearance under a named state.
function appearance(part: Part, type: string, drawing: PDFRef, checked = false): Entries {
  if (type !== 'Btn') return { AP: { N: drawing } };
  const state = part.box?.field.kind !== 'toggle' ? 'Shown' : checked ? 'Yes' : 'Off';
  return { AP: { N: { [state]: drawing } }, AS: state };
}

/** Read-only with a blank appearance, so that viewers neither highlight a field nor offer to fill it. */
export function addSlotFields(editor: FormEditor, { signature, values, named }: SlotPlan): SlotFields {
  const { revision, pdf } = editor;
  const add = (part: Part, FT: string, entries: Entries): Part & Node => {
    const over = part.box?.over;
    const TU = textString(over ? 'Value' : LABELS[part.box?.field.kind ?? 'signature']);
    const drawing = (over && vacate(editor, over)) ?? editor.blank();
    const common = { FT, T: textString(part.name), TU, Ff: FIELD.readOnly, ...appearance(part, FT, drawing) };
    return { ...part, ...editor.addField({ ...common, ...entries }, part) };
  };
  const addValue = (part: Part): Part & Node => {
    if (typeOfValue(part) === 'Tx') return add(part, 'Tx', { DA: textString('/Helv 0 Tf 0 g') });
    return add(part, 'Btn', part.box?.field.kind === 'toggle' ? {} : { Ff: FIELD.readOnly | FIELD.pushButton });
  };

  // With the lock, a later change to one of the signer's values invalidates their signature.
  const names = [...values, ...named.filter(({ type }) => type !== 'signature')].map(({ name }) => textString(name));
  // pyHanko cannot read the names in an encrypted lock, and would reject the signature.
  const lock = (): PDFRef | undefined =>
    names.length > 0 && !pdf.store.cipher
      ? revision.add(dictOf({ Type: 'SigFieldLock', Action: 'Include', Fields: names }))
      : undefined;

  if (named.length > 0) tidyStructure(revision);
  const carrier = named.find(canBeSigned);
  for (const field of named) {
    const node = readyNamedField(editor, field);
    const own = pdf.store.cipher ? undefined : entryOf(node.dict, 'Lock');
    revision.update(node, { Lock: own ?? (field === carrier ? lock() : undefined) });
  }
  return { signature: carrier ? undefined : add(signature, 'Sig', { Lock: lock() }), values: values.map(addValue) };
}

export async function fillSlotFields(
  { revision }: FormEditor,
  { signature, values }: SlotFields,
  drawings: Drawings,
): Promise<void> {
  for (const part of signature ? [signature, ...values] : values) {
    const type = part === signature ? 'Sig' : typeOfValue(part);
    const drawing = drawings.of(part.box);
    const checked = drawing !== undefined && 'checked' in drawing && drawing.checked;
    revision.update(part, appearance(part, type, await drawings.show(part.box), checked));
    if (part.box?.field.kind === 'toggle') revision.update(part, { V: checked ? 'Yes' : 'Off' });
    if (type !== 'Tx' || !drawing || !('text' in drawing)) continue;
    const multiline = drawing.text.includes('\n') || (drawing.kind === 'text' && drawing.multiline);
    revision.update(part, { V: textString(drawing.text), Ff: FIELD.readOnly | (multiline ? FIELD.multiline : 0) });
  }
}

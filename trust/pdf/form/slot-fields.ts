// A signer's fields in a file that nobody had signed. Every box is a field of its own that is also its own widget:
// validators accept a new appearance after a signature only on such a field.
import type { PDFRef } from 'pdf-lib';
import { dictOf, type Entries, textString } from '../objects.js';
import type { Pdf } from '../reader/open.js';
import type { Content, SignOptions, Slot } from '../types.js';
import { FIELD } from './flags.js';
import type { FormEditor, Node } from './form-editor.js';
import { layOut, nowhere, type Place, type PlacedBox } from './layout.js';
import type { Permissions } from './permissions.js';

/** One field that a slot needs. */
interface Part extends Place {
  name: string;
  box: PlacedBox | undefined;
}

/** A slot's signature field, and one field for each of its other boxes. */
interface Parts<T> {
  signature: T;
  values: T[];
}

export interface SlotPlan extends Parts<Part> {
  boxes: PlacedBox[];
  /** Set if the file has all the fields, ready to be filled. */
  prepared: Parts<Part & Node> | undefined;
}

/** What a screen reader calls each kind. */
const LABELS = { signature: 'Signature', mark: 'Initials', text: 'Text' };

// A period would split a field's name, and a space separates the parts of ours.
const escaped = (id: string): string =>
  id.replace(/[^\w-]/g, (character) => `%${character.charCodeAt(0).toString(16)};`);

export const valueOf = ({ values = {} }: SignOptions, box: PlacedBox | undefined): Content | undefined =>
  box && Object.hasOwn(values, box.field.id) ? values[box.field.id] : undefined;

export const captionOf = ({ caption }: SignOptions, box: PlacedBox | undefined): string[] | undefined =>
  box?.field.kind === 'signature' ? caption : undefined;

/** Gives a function that finds a slot's prepared fields, or else names for them that the file does not use. */
export function slotPlanner(pdf: Pdf, { isLocked, newFields }: Permissions): (slot: Slot) => SlotPlan {
  const { store } = pdf;
  const byName = new Map(pdf.fields.map((field) => [field.name, field]));
  const topNames = new Set(pdf.fields.map(({ name }) => name.split('.', 1)[0]));
  const isTaken = ({ name }: Part): boolean => topNames.has(name) || (newFields !== 'none' && isLocked(name));
  const findReady = (part: Part, type: string): (Part & Node) | undefined => {
    const field = byName.get(part.name);
    if (!field?.ref || field.type !== type || isLocked(part.name) || store.get(field.dict, 'V')) return undefined;
    const inPlace =
      store.dict(field.dict, 'P') === part.page.dict && store.numbers(field.dict, 'Rect').join() === part.rect.join();
    return inPlace ? { ...part, ref: field.ref, dict: field.dict } : undefined;
  };

  return (slot) => {
    const boxes = layOut(pdf, slot);
    // A file that comes back for another round may hold these names already, signed or placed elsewhere.
    for (let round = 1; ; round++) {
      const parts = partsOf(pdf, `Signature ${escaped(slot.id)}${round > 1 ? ` (${round})` : ''}`, boxes);
      if (![parts.signature, ...parts.values].some(isTaken)) return { ...parts, boxes, prepared: undefined };
      const signature = findReady(parts.signature, 'Sig');
      const values = parts.values.map((part) => findReady(part, typeOfValue(part)));
      if (signature && values.every((value) => value !== undefined))
        return { ...parts, boxes, prepared: { signature, values } };
    }
  };
}

function partsOf(pdf: Pdf, name: string, boxes: PlacedBox[]): Parts<Part> {
  const carrier = boxes.find((box) => box.field.kind === 'signature');
  const values = boxes
    .filter((box) => box !== carrier)
    .map((box) => ({ ...box, name: `${name} ${escaped(box.field.id)} ${box.ordinal}`, box }));
  return { signature: { ...(carrier ?? nowhere(pdf)), name, box: carrier }, values };
}

// Some viewers redraw a text field from its value, so a drawing goes on a button, whose appearance they leave alone.
const typeOfValue = ({ box }: Part): string => (box?.field.kind === 'text' ? 'Tx' : 'Btn');

// PDF/A wants every button to have its appearance under a named state.
const appearance = (type: string, drawing: PDFRef): Entries =>
  type === 'Btn' ? { AP: { N: { Shown: drawing } }, AS: 'Shown' } : { AP: { N: drawing } };

/** Read-only with a blank appearance, so that viewers neither highlight a field nor offer to fill it. */
export function addSlotFields(editor: FormEditor, { signature, values }: SlotPlan): Parts<Part & Node> {
  const add = (part: Part, FT: string, entries: Entries): Part & Node => {
    const TU = textString(LABELS[part.box?.field.kind ?? 'signature']);
    const common = { FT, T: textString(part.name), TU, Ff: FIELD.readOnly, ...appearance(FT, editor.blank()) };
    return { ...part, ...editor.addField({ ...common, ...entries }, part) };
  };
  // With the lock, a later change to one of the signer's values invalidates their signature.
  const lock = dictOf({ Type: 'SigFieldLock', Action: 'Include', Fields: values.map(({ name }) => textString(name)) });
  // pyHanko cannot read the names in an encrypted lock, and would reject the signature.
  const locks = values.length > 0 && !editor.pdf.store.cipher;
  return {
    signature: add(signature, 'Sig', { Lock: locks ? editor.revision.add(lock) : undefined }),
    values: values.map((part) =>
      typeOfValue(part) === 'Tx'
        ? add(part, 'Tx', { DA: textString('/Helv 0 Tf 0 g') })
        : add(part, 'Btn', { Ff: FIELD.readOnly | FIELD.pushButton }),
    ),
  };
}

export async function fillSlotFields(
  editor: FormEditor,
  { signature, values }: Parts<Part & Node>,
  options: SignOptions,
): Promise<void> {
  for (const part of [signature, ...values]) {
    const content = valueOf(options, part.box);
    // An empty box gets a new blank too: pyHanko takes a locked field's appearance from an older revision for a change.
    const drawing = content ? await editor.show(part, content, captionOf(options, part.box)) : editor.blank();
    const type = part === signature ? 'Sig' : typeOfValue(part);
    editor.revision.update(part, appearance(type, drawing));
    if (type !== 'Tx' || !content || content.kind === 'image') continue;
    const Ff = FIELD.readOnly | (content.text.includes('\n') ? FIELD.multiline : 0);
    editor.revision.update(part, { V: textString(content.text), Ff });
  }
}

// Which fields a signer needs, what they are called, and whether the file has them already.
import { TrustError } from '../../errors.js';
import type { Pdf } from '../reader/open.js';
import type { Slot } from '../types.js';
import type { Node } from './form-editor.js';
import { assertDistinct, layOut, nowhere, type Place, type PlacedBox } from './layout.js';
import { type NamedField, readNamedFields } from './named-fields.js';
import type { Permissions } from './permissions.js';

/** One field that a slot needs. */
export interface Part extends Place {
  name: string;
  box: PlacedBox | undefined;
}

export interface SlotFields {
  /** None where one of the file's own fields is to hold the signature. */
  signature: (Part & Node) | undefined;
  values: (Part & Node)[];
}

export interface SlotPlan {
  signature: Part;
  /** One for each of its other boxes. */
  values: Part[];
  boxes: PlacedBox[];
  named: NamedField[];
  /** Set if the file has all the fields, ready to be filled. */
  prepared: SlotFields | undefined;
}

// A period would split a field's name, and a space separates the parts of ours.
const escaped = (id: string): string =>
  id.replace(/[^\w-]/g, (character) => `%${character.charCodeAt(0).toString(16)};`);

// Some viewers redraw a text field from its value, so a drawing goes on a button, whose appearance they leave alone.
export const typeOfValue = ({ box }: Part): string => (box?.field.kind === 'text' ? 'Tx' : 'Btn');

export const canBeSigned = ({ type, obstacle }: NamedField): boolean => type === 'signature' && !obstacle;

/** Gives a function that finds a slot's prepared fields, or else names for them that the file does not use. */
export function slotPlanner(pdf: Pdf, permissions: Permissions): (slot: Slot) => SlotPlan {
  const { store } = pdf;
  const { isLocked, newFields } = permissions;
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
    assertDistinct([...slot.fields, ...(slot.named ?? [])], 'field');
    const found = findNamed(pdf, permissions, slot);
    const named = found.map(({ field }) => field);
    const boxes = [...layOut(pdf, slot), ...found.flatMap(({ id, field }) => boxesOver(pdf, id, field))];
    const signsOwn = named.some(canBeSigned);
    const carrier = signsOwn ? undefined : boxes.find((box) => box.field.kind === 'signature');
    // A file that comes back for another round may hold these names already, signed or placed elsewhere.
    for (let round = 1; ; round++) {
      const name = `Signature ${escaped(slot.id)}${round > 1 ? ` (${round})` : ''}`;
      const parts = boxes
        .filter((box) => box !== carrier)
        .map((box) => ({ ...box, name: `${name} ${escaped(box.field.id)} ${box.ordinal}`, box }));
      const plan = { signature: { ...(carrier ?? nowhere(pdf)), name, box: carrier }, values: parts, boxes, named };
      if (![plan.signature, ...parts].some(isTaken)) return { ...plan, prepared: undefined };
      const signature = findReady(plan.signature, 'Sig');
      const values = parts.map((part) => findReady(part, typeOfValue(part)));
      if ((signature || (signsOwn && !isTaken(plan.signature))) && values.every((value) => value !== undefined))
        return { ...plan, prepared: { signature, values } };
    }
  };
}

function findNamed(pdf: Pdf, permissions: Permissions, { named = [] }: Slot): { id: string; field: NamedField }[] {
  const fields = readNamedFields(pdf, permissions, new Set(named.map(({ name }) => name)));
  return named.map(({ id, name }) => {
    const field = fields.get(name);
    // Once there is a signature, an obstacle may be its doing, and must not keep the others from signing.
    if (field && (pdf.signed || !field.obstacle)) return { id, field };
    const cause = field ? `cannot be filled (${field.obstacle})` : 'is not in the PDF';
    throw new TrustError('field_invalid', `The field "${name}" ${cause}. See what listFields gives.`);
  });
}

/** Where a field's own widgets cannot show its value, boxes of the signer's do. */
function boxesOver({ signed }: Pdf, id: string, { type, obstacle, kids, widgets }: NamedField): PlacedBox[] {
  const isSignature = type === 'signature';
  if (isSignature ? !obstacle : kids <= (signed ? 0 : 1)) return [];
  return widgets.map((widget, index) => ({
    page: widget.page,
    rect: widget.rect,
    size: widget.size,
    field: { id, kind: isSignature ? 'signature' : 'mark' },
    ordinal: index + 1,
    over: isSignature ? undefined : widget,
  }));
}

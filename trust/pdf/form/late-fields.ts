// A signer's place in a file that was signed before it came to us, and so may gain only signature fields.
import { displayedSize, intersect, toRect } from '../geometry.js';
import { type Entries, textString } from '../objects.js';
import type { Pdf } from '../reader/open.js';
import type { Page } from '../reader/pages.js';
import type { Drawings } from './drawings.js';
import { FIELD } from './flags.js';
import type { FormEditor, Node } from './form-editor.js';
import { nowhere, type Place, type PlacedBox } from './layout.js';
import { settleAppearances } from './need-appearances.js';
import type { OwnField, Permissions } from './permissions.js';
import type { SlotPlan } from './slot-plan.js';

interface Placement {
  /** None if nothing needs to be shown by it. */
  field: Node | undefined;
  hiddenFields: string[];
}

const entriesOf = ({ signature }: SlotPlan): Entries => ({
  FT: 'Sig',
  T: textString(signature.name),
  TU: textString('Signature'),
  Ff: FIELD.readOnly,
});

export const addInvisibleField = (editor: FormEditor, plan: SlotPlan): Node =>
  editor.addField({ ...entriesOf(plan), AP: { N: editor.blank() } }, nowhere(editor.pdf));

/** With `signsOwn` the signer has named a signature field of the file's, and so takes no other. */
export async function placeLate(
  editor: FormEditor,
  plan: SlotPlan,
  permissions: Permissions,
  drawings: Drawings,
  signsOwn: boolean,
): Promise<Placement> {
  const filled = plan.boxes.filter((box) => drawings.isFilled(box));
  const show = async (box: PlacedBox, place?: Place) => ({ N: await drawings.show(box, place) });

  if (permissions.newFields === 'any' && filled.length > 0) {
    await settleAppearances(editor, permissions);
    const [only] = filled;
    if (only && filled.length === 1) {
      return { field: editor.addField({ ...entriesOf(plan), AP: await show(only) }, only), hiddenFields: [] };
    }
    // Each value is one more widget of the one signature field.
    const field = editor.addField(entriesOf(plan));
    const Kids = [];
    for (const box of filled) Kids.push(editor.addWidget({ Parent: field.ref, AP: await show(box) }, box).ref);
    editor.revision.update(field, { Kids });
    return { field, hiddenFields: [] };
  }

  const own = signsOwn ? undefined : chooseOwnField(editor.pdf, permissions, filled);
  const shown = own?.place && own.box;
  if (own?.place && shown) editor.revision.update(own.field, { AP: await show(shown, own.place) });
  return {
    field: own?.field,
    hiddenFields: [...new Set(filled.filter((box) => box !== shown).map((box) => box.field.id))],
  };
}

interface Choice {
  field: OwnField;
  place: Place | undefined;
  box: PlacedBox | undefined;
}

/**
 * A field that the caller put a signature on. Any other may be meant for someone else, so it is taken only
 * when a lock leaves no other way to sign.
 */
function chooseOwnField(pdf: Pdf, { ownFields, newFields }: Permissions, filled: PlacedBox[]): Choice | undefined {
  const open = ownFields.filter((field) => !field.closes);
  const candidates = open.length > 0 || newFields !== 'none' ? open : ownFields;
  const boxes = filled.filter((box) => box.field.kind === 'signature');
  const pages = candidates.length > 0 ? pdf.pages.all() : [];
  const pageOf = new Map(pages.flatMap((page) => pdf.store.items(page.dict, 'Annots').map((ref) => [ref, page])));
  const choices = candidates.map((field) => {
    const place = placeOf(pdf, field, pageOf.get(field.ref));
    const overlaps = boxes.map((box) => ({ box, area: place ? overlap(place, box) : 0 }));
    return { field, place, box: undefined, area: 0, ...overlaps.toSorted((a, b) => b.area - a.area)[0] };
  });
  const [best] = choices.toSorted((a, b) => b.area - a.area);
  return best && (best.area > 0 || newFields === 'none') ? best : undefined;
}

function placeOf({ store }: Pdf, { dict }: OwnField, page: Page | undefined): Place | undefined {
  const rect = toRect(store.numbers(dict, 'Rect'));

  const size = rect && page && displayedSize(rect, page.rotation, page.unit);
  return size && size.width > 0 && size.height > 0 ? { page, rect, size } : undefined;
}

function overlap(a: Place, b: Place): number {
  const [left, bottom, right, top] = (a.page === b.page && intersect(a.rect, b.rect)) || [0, 0, 0, 0];
  return (right - left) * (top - bottom);
}

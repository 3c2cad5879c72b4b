// A signer's place in a file that was signed before it came to us, and so may gain only signature fields.
import { displayedSize, intersect, toRect } from '../geometry.js';
import { textString } from '../objects.js';
import type { Pdf } from '../reader/open.js';
import type { Page } from '../reader/pages.js';
import type { SignOptions } from '../types.js';
import { FIELD } from './flags.js';
import type { FormEditor, Node } from './form-editor.js';
import { nowhere, type Place, type PlacedBox } from './layout.js';
import { settleAppearances } from './need-appearances.js';
import type { OwnField, Permissions } from './permissions.js';
import { captionOf, type SlotPlan, valueOf } from './slot-fields.js';

export interface Placement {
  field: Node;
  hiddenFields: string[];
}

export async function placeLate(
  editor: FormEditor,
  plan: SlotPlan,
  permissions: Permissions,
  options: SignOptions,
): Promise<Placement> {
  const filled = plan.boxes.filter((box) => valueOf(options, box));
  const show = async (place: Place, box: PlacedBox | undefined) => {
    const content = valueOf(options, box);
    return { N: content ? await editor.show(place, content, captionOf(options, box)) : editor.blank() };
  };
  const entries = { FT: 'Sig', T: textString(plan.signature.name), TU: textString('Signature'), Ff: FIELD.readOnly };

  if (permissions.newFields === 'any' && filled.length > 0) {
    await settleAppearances(editor, permissions);
    const [only] = filled;
    if (only && filled.length === 1) {
      return { field: editor.addField({ ...entries, AP: await show(only, only) }, only), hiddenFields: [] };
    }
    // Each value is one more widget of the one signature field.
    const field = editor.addField(entries);
    const Kids = [];
    for (const box of filled) Kids.push(editor.addWidget({ Parent: field.ref, AP: await show(box, box) }, box).ref);
    editor.revision.update(field, { Kids });
    return { field, hiddenFields: [] };
  }

  const own = chooseOwnField(editor.pdf, permissions, filled);
  const shown = own?.place && own.box;
  if (own?.place && shown) editor.revision.update(own.field, { AP: await show(own.place, shown) });
  return {
    field: own?.field ?? editor.addField({ ...entries, AP: { N: editor.blank() } }, nowhere(editor.pdf)),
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

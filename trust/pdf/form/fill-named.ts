// Gives the file's own fields their values (ISO 32000-2, 12.7.5).
import { PDFBool, PDFName, type PDFObject, PDFRawStream, type PDFRef } from 'pdf-lib';
import { TrustError } from '../../errors.js';
import { entryOf, textString } from '../objects.js';
import type { Content, Filling } from '../types.js';
import { contentOf } from './drawings.js';
import { FIELD } from './flags.js';
import type { FormEditor } from './form-editor.js';
import { type NamedField, readNamedFields } from './named-fields.js';
import { lockOf, type Permissions } from './permissions.js';

export interface Filled {
  /** By widget, for those that may not change: what a box over it must show. */
  overlays: Map<PDFRef, PDFRef>;
  /** The signature fields that have a value, and are yet to be signed. */
  signatures: { id: string; field: NamedField; content: Content }[];
  /** The ids of the fields that an earlier signature keeps from being filled. */
  skipped: string[];
}

export async function fillNamedFields(
  editor: FormEditor,
  permissions: Permissions,
  options: Filling,
  prepared: boolean,
): Promise<Filled> {
  const { pdf, revision } = editor;
  const wanted = options.slot?.named ?? [];
  const filled: Filled = { overlays: new Map(), signatures: [], skipped: [] };
  if (wanted.length === 0) return filled;
  const fields = readNamedFields(pdf, permissions, new Set(wanted.map(({ name }) => name)));
  const { WidgetPainter } = await import('./widget-painter.js');
  const painter = new WidgetPainter(revision);
  const viewersRedraw = pdf.store.get(pdf.store.dict(pdf.catalog, 'AcroForm'), 'NeedAppearances') === PDFBool.True;

  for (const { id, name } of wanted) {
    const [field, content] = [fields.get(name), contentOf(options, id)];
    if (field?.type === 'signature') {
      // One that cannot be signed any more was planned as a box.
      if (content && !field.obstacle) filled.signatures.push({ id, field, content });
      continue;
    }
    if (!field || (field.obstacle && !(prepared && field.obstacle === 'unsupported'))) {
      if (content) filled.skipped.push(id);
      continue;
    }
    revision.update(field, { V: valueFor(field, content), Ff: field.flags | FIELD.readOnly });
    for (const widget of field.widgets) {
      const { look, on, ref, dict } = widget;
      if (!look) continue;
      if (!pdf.signed || field.kids === 0) revision.update(widget, painter.draw(look) ?? {});
      else if (on ? on === entryOf(field.dict, 'V') : content && entryOf(dict, 'AP') && !viewersRedraw)
        filled.overlays.set(ref, painter.drawValue(look));
    }
  }
  painter.finish();
  return filled;
}

function valueFor({ name, type, widgets, options }: NamedField, content: Content | undefined): PDFObject {
  const none = type === 'checkbox' || type === 'radio' ? PDFName.of('Off') : textString('');
  if (!content) return none;
  if (content.kind === 'text' && (type === 'text' || type === 'textarea')) return textString(content.text);
  if (content.kind === 'check' && type === 'checkbox') return (content.checked && widgets[0]?.on) || none;
  const option = content.kind === 'option' ? options[content.index] : undefined;
  if (option) return option.value;
  throw new TrustError(
    'field_invalid',
    `The ${type} field "${name}" cannot take that value. See what listFields gives.`,
  );
}

/** pyHanko takes a locked field's appearance from an older revision for a change, so each gets a copy in this one. */
export function renewLocked(
  { pdf, revision }: FormEditor,
  { isLocked }: Permissions,
  signature: Pick<NamedField, 'dict'>,
): void {
  const { store } = pdf;
  const lock = lockOf(store, signature.dict);
  if (!lock || lock.closes) return;
  for (const { name, ref, dict, type } of pdf.fields) {
    if (!ref || type === 'Sig' || !lock.covers(name) || isLocked(name) || revision.has(ref)) continue;
    const drawing = store.get(store.dict(dict, 'AP'), 'N');
    if (!(drawing instanceof PDFRawStream)) continue;
    const entries = drawing.dict.clone();
    for (const key of ['Filter', 'DecodeParms']) entries.delete(PDFName.of(key));
    revision.update({ ref, dict }, { AP: { N: revision.add(PDFRawStream.of(entries, store.decode(drawing))) } });
  }
}

// While nobody has signed, the file's own fields are put into a shape in which they can be filled after a signature.
import { type PDFDict, type PDFObject, PDFRawStream, PDFRef } from 'pdf-lib';
import { assign, entryOf } from '../objects.js';
import type { FormEditor, Node } from './form-editor.js';
import type { NamedField, NamedWidget } from './named-fields.js';

/** Gives the field's object, which may be another than before. */
export function readyNamedField(editor: FormEditor, field: NamedField): Node {
  const { store, catalog } = editor.pdf;
  const calculated = store.items(store.dict(catalog, 'AcroForm'), 'CO');
  // A script must not compute over what a signer entered.
  if (calculated.includes(field.ref)) editor.updateForm({ CO: calculated.filter((item) => item !== field.ref) });

  const [widget] = field.widgets;
  const node = field.kids === 1 && widget ? merge(editor, field, widget) : field;
  // /I and /RV repeat the value, and may not change with it. An /AP object might be shared.
  editor.revision.update(node, { I: undefined, RV: undefined, AP: store.dict(node.dict, 'AP')?.clone() });
  return node;
}

/** The lone widget takes over its field's entries and its place in the tree. */
function merge(editor: FormEditor, field: Node, widget: Node): Node {
  const { store, catalog } = editor.pdf;
  const inherited = field.dict.clone();
  assign(inherited, { Kids: undefined, Parent: undefined });
  for (const [key, value] of inherited.entries()) if (!widget.dict.has(key)) widget.dict.set(key, value);
  const [ref, dict] = [entryOf(field.dict, 'Parent'), store.dict(field.dict, 'Parent')];
  editor.revision.update(widget, { Parent: ref, Ff: entryOf(field.dict, 'Ff') ?? entryOf(widget.dict, 'Ff') });

  const swapped = (owner: PDFDict | undefined, key: string): PDFObject[] =>
    store.items(owner, key).map((item) => (item === field.ref ? widget.ref : item));
  if (dict && ref instanceof PDFRef) editor.revision.update({ ref, dict }, { Kids: swapped(dict, 'Kids') });
  editor.updateForm({ Fields: swapped(store.dict(catalog, 'AcroForm'), 'Fields') });
  return widget;
}

/** Takes the value off one of several widgets, and gives the drawing that showed it, for the box that lies over it. */
export function vacate(editor: FormEditor, widget: NamedWidget): PDFRef | undefined {
  const { store } = editor.pdf;
  const appearances = store.dict(widget.dict, 'AP');
  const drawing = widget.on ? store.dict(appearances, 'N')?.get(widget.on) : entryOf(appearances, 'N');
  if (widget.on && !widget.checked) return undefined;
  editor.revision.update(widget, widget.on ? { AS: 'Off' } : { AP: { N: editor.blank() } });
  return drawing instanceof PDFRef && store.resolve(drawing) instanceof PDFRawStream ? drawing : undefined;
}

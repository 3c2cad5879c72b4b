// /NeedAppearances asks viewers to redraw every field, which hides signatures in some (ISO 32000-2, 12.7.3).
import { PDFBool, type PDFDict, PDFRef } from 'pdf-lib';
import type { FormEditor, Node } from './form-editor.js';
import type { Permissions } from './permissions.js';
import { readWidget, type Widget } from './widget.js';

/** Draws what viewers would have drawn, and then clears the flag. */
export async function settleAppearances(editor: FormEditor, { isLocked }: Permissions): Promise<void> {
  const { store, catalog, signed, fields } = editor.pdf;
  if (store.get(store.dict(catalog, 'AcroForm'), 'NeedAppearances') !== PDFBool.True) return;
  const widgets = findWidgets(editor);

  // After a signature only an unlocked field that is its own widget may be redrawn. Losing a value is the worse harm.
  const changeable = new Set<PDFDict>(
    fields.filter((field) => field.ref && !isLocked(field.name)).map((field) => field.dict),
  );
  if (signed && !widgets.every(({ dict }) => changeable.has(dict))) return;

  // Loaded here, so that other files do not pay for the text shaper.
  const { WidgetPainter } = await import('./widget-painter.js');
  const painter = new WidgetPainter(editor.revision);
  for (const widget of widgets) {
    const entries = painter.draw(widget);
    if (entries) editor.revision.update(widget, entries);
  }
  painter.finish();
  editor.updateForm({ NeedAppearances: undefined });
}

/** From the pages and not from the form: tools that merge files leave the form's own list stale. */
function findWidgets(editor: FormEditor): (Widget & Node)[] {
  const { store, pages, catalog } = editor.pdf;
  const found = new Map<PDFRef, Widget & Node>();
  for (const page of pages.all()) {
    for (const ref of editor.tidyAnnotations(page)) {
      const dict = store.asDict(ref);
      const widget = dict && readWidget(store, dict, store.dict(catalog, 'AcroForm'));
      if (widget && ref instanceof PDFRef) found.set(ref, { ...widget, ref });
    }
  }
  return [...found.values()];
}

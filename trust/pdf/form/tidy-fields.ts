// Slips in a field tree that viewers forgive (ISO 32000-2, 12.7.4.2), but for which validators cannot compare
// revisions, and so reject every signature but the last.
import { type PDFObject, PDFRef } from 'pdf-lib';
import { dictOf, differ, entryOf, textString } from '../objects.js';
import { MAX_NESTING, tooComplex } from '../reader/limits.js';
import type { FormEditor, Node } from './form-editor.js';

/** Values and widgets stay as they are, and so does every full name that belonged to one field only. */
export function tidyFields(editor: FormEditor): void {
  const { revision } = editor;
  const { store, catalog } = editor.pdf;
  const seen = new Set<PDFObject>();

  const tidy = (list: PDFObject[], parent: Node | undefined, typed: boolean, depth: number): PDFRef[] => {
    if (depth > MAX_NESTING) throw tooComplex(`its form fields nest more than ${MAX_NESTING} deep`);
    const nodes = list.flatMap((item) => {
      const dict = store.asDict(item);
      if (!dict || seen.has(dict)) return [];
      seen.add(dict);
      return [{ ref: item instanceof PDFRef ? item : revision.add(dict), dict }];
    });

    const counts = new Map<string, number>();
    return nestDottedNames(editor, nodes, parent).flatMap((node) => {
      const name = store.text(node.dict, 'T');
      if (name === undefined) return [node.ref];
      const hasType = typed || !!entryOf(node.dict, 'FT');
      const before = store.items(node.dict, 'Kids');
      const Kids = tidy(before, node, hasType, depth + 1);
      if (!hasType && Kids.length === 0) return [];
      if (differ(Kids, before)) revision.update(node, { Kids });

      let unique = name;
      while (counts.has(unique)) {
        const count = (counts.get(name) ?? 1) + 1;
        counts.set(name, count);
        unique = `${name}#${count}`;
      }
      counts.set(unique, 1);
      if (unique !== name) revision.update(node, { T: textString(unique) });
      return [node.ref];
    });
  };

  const before = store.items(store.dict(catalog, 'AcroForm'), 'Fields');
  const Fields = tidy(before, undefined, false, 0);
  if (differ(Fields, before)) editor.updateForm({ Fields });
}

/** A field called `a.b` becomes the field `b` under a new parent `a`. */
function nestDottedNames({ revision, pdf: { store } }: FormEditor, nodes: Node[], parent: Node | undefined): Node[] {
  const kept: Node[] = [];
  const groups = new Map<string, Node[]>();
  for (const node of nodes) {
    const name = store.text(node.dict, 'T') ?? '';
    const dot = name.indexOf('.');
    if (dot === -1) {
      kept.push(node);
      continue;
    }
    const members = groups.get(name.slice(0, dot)) ?? [];
    members.push(node);
    groups.set(name.slice(0, dot), members);
    revision.update(node, { T: textString(name.slice(dot + 1)) });
  }
  for (const [name, members] of groups) {
    const dict = dictOf({ T: textString(name), Parent: parent?.ref, Kids: members.map(({ ref }) => ref) });
    const ref = revision.add(dict);
    for (const member of members) revision.update(member, { Parent: ref });
    kept.push({ ref, dict });
  }
  return kept;
}

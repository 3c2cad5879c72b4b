// What may change in the trailer, the catalog and the structure tree. Whatever is not listed is suspicious.
import { PDFArray, type PDFDict, type PDFObject } from 'pdf-lib';
import { entryOf } from '../objects.js';
import type { Snapshot } from '../reader/revisions.js';
import { quoted, suspicious, type Telling } from './change.js';
import type { Comparison } from './comparison.js';

/** iText notes its version in /ITXT. */
const METADATA = ['Metadata', 'Version', 'MarkInfo', 'ITXT'];
/** Judged by the form's rules, and a note of the standards that the file follows. */
const PASSED = ['AcroForm', 'Extensions'];
const CATALOG_PARTS: Record<string, string> = {
  Pages: 'The page tree was replaced',
  Perms: 'The certification was changed',
  OCProperties: 'The layers that show or hide content were changed',
  OpenAction: 'What happens when the file is opened was changed',
  AA: "The file's scripts were changed",
  Names: "The file's attachments, scripts or link targets were changed",
  Outlines: 'The bookmarks were changed',
};

export function* trailerChanges(step: Comparison): Telling {
  const { before, after } = step;
  const [old, now] = [before.store.xref.trailer, after.store.xref.trailer];
  const differs = (key: string) => !step.same(entryOf(old, key), entryOf(now, key));
  // The key depends on the first half of the identifier.
  const isKeyChanged =
    entryOf(old, 'Encrypt') && !step.same(before.store.items(old, 'ID')[0], after.store.items(now, 'ID')[0]);
  if (differs('Encrypt') || isKeyChanged) yield suspicious('The encryption was changed');
  if (differs('Info')) yield { kind: 'metadata' };
  // Some viewers take objects from that number up for missing.
  if ((after.store.number(now, 'Size') ?? 0) < (before.store.number(old, 'Size') ?? 0)) {
    yield suspicious('The count of objects was lowered');
  }
}

/** Some producers write the catalog under a new number each time, so it is judged by what it holds. */
export function* catalogChanges(step: Comparison): Telling {
  const withoutForm = ({ catalog }: Snapshot): PDFDict => {
    const rest = catalog.clone();
    for (const key of rest.keys()) if (PASSED.includes(key.asString().slice(1))) rest.delete(key);
    return rest;
  };
  for (const key of step.changedKeys(withoutForm(step.before), withoutForm(step.after))) {
    if (key === 'DSS') yield { kind: 'validationData' };
    else if (METADATA.includes(key)) yield { kind: 'metadata' };
    else
      yield suspicious(
        Object.hasOwn(CATALOG_PARTS, key) ? `${CATALOG_PARTS[key]}` : `The catalog's entry ${quoted(key)} was changed`,
      );
  }
}

const TAG_INDEXES = ['ParentTree', 'ParentTreeNextKey', 'IDTree'];
const WIDGET_TAG_KEYS = new Set(['Type', 'S', 'P', 'Pg', 'K', 'T', 'Alt', 'ID', 'A', 'Lang'].map((key) => `/${key}`));

function kidsOf({ store }: Snapshot, tag: PDFDict | undefined): PDFObject[] {
  const kids = entryOf(tag, 'K');
  return store.resolve(kids) instanceof PDFArray ? store.items(tag, 'K') : kids ? [kids] : [];
}

/** A tag that stands for annotations alone, and puts no words into the text that is read aloud. */
function tagsAnnotation(snapshot: Snapshot, item: PDFObject, depth = 0): boolean {
  const dict = snapshot.store.asDict(item);
  snapshot.store.budget.spend('values', 1);
  if (!dict || depth > 2) return false;
  if (entryOf(dict, 'Obj')) return !entryOf(dict, 'S');
  const kids = kidsOf(snapshot, dict);
  const isPlain = dict.keys().every((key) => WIDGET_TAG_KEYS.has(key.asString()));
  return isPlain && kids.length > 0 && kids.every((kid) => tagsAnnotation(snapshot, kid, depth + 1));
}

/** A new field in a tagged file gets a tag (ISO 32000-2, 14.7.5.3). */
export function* tagChanges(step: Comparison, old: PDFDict, now: PDFDict | undefined): Telling {
  const { removed, added, isReordered } = step.listChanges(kidsOf(step.before, old), kidsOf(step.after, now));
  const others = step.changedKeys(old, now).filter((key) => key !== 'K' && !TAG_INDEXES.includes(key));
  if (
    others.length > 0 ||
    removed.length > 0 ||
    isReordered ||
    !added.every((kid) => tagsAnnotation(step.after, kid))
  ) {
    yield suspicious('The tags, which say how the text is read aloud, were changed');
  }
}

// What may change on a page: it may gain the widgets of signature fields, and comments. The rest is suspicious.
import { type PDFDict, type PDFObject, PDFRef } from 'pdf-lib';
import { entryOf } from '../objects.js';
import { MAX_NESTING } from '../reader/limits.js';
import type { Snapshot } from '../reader/revisions.js';
import { quoted, suspicious, type Telling } from './change.js';
import type { Comparison, Touched } from './comparison.js';
import { formOf, pageOf } from './parts.js';

/** The markup annotations (ISO 32000-2, table 171) that draw or note something, and their pop-ups. */
const COMMENTS = new Set(
  'Text FreeText Line Square Circle Polygon PolyLine Highlight Underline Squiggly StrikeOut Caret Stamp Ink FileAttachment Sound Popup'.split(
    ' ',
  ),
);
const INHERITED = ['Resources', 'MediaBox', 'CropBox', 'Rotate'];
const PAGE_PARTS = new Map([
  ['Contents', 'content'],
  ['Resources', 'fonts or images'],
  ['MediaBox', 'size'],
  ['CropBox', 'visible area'],
  ['Rotate', 'rotation'],
]);

function inherited({ store }: Snapshot, page: PDFDict | undefined, key: string): PDFObject | undefined {
  for (let depth = 0, node = page; node && depth < MAX_NESTING; depth++, node = store.dict(node, 'Parent')) {
    if (store.get(node, key)) return entryOf(node, key);
  }
  return undefined;
}

/** Some producers write a page anew, with what it had inherited or what held by default. */
function isRestated(step: Comparison, old: PDFDict, now: PDFDict, key: string): boolean {
  const { before, after } = step;
  if (!INHERITED.includes(key) || before.store.get(old, key)) return false;
  const implied = inherited(before, old, key) ?? (key === 'CropBox' ? inherited(before, old, 'MediaBox') : undefined);
  return implied ? step.same(implied, entryOf(now, key)) : key === 'Rotate' && after.store.number(now, key) === 0;
}

function isComment({ store }: Snapshot, dict: PDFDict | undefined): boolean {
  return COMMENTS.has(store.name(dict, 'Subtype') ?? '') && !['A', 'AA', 'FT'].some((key) => entryOf(dict, key));
}

function isNewWidget({ before, after }: Comparison, item: PDFObject): boolean {
  const isWidget = item instanceof PDFRef && after.store.name(after.store.asDict(item), 'Subtype') === 'Widget';
  return isWidget && formOf(after).has(item) && !formOf(before).has(item);
}

export function* pageChanges(step: Comparison, { ref, dict: old }: Touched, now: PDFDict | undefined): Telling {
  const { before, after } = step;
  const page = () => pageOf(before, ref);
  if (!now) return yield suspicious(`The whole of ${page()} was removed`);
  const keys = step.changedKeys(old, now);
  for (const key of keys) {
    // /Tabs is the order in which the keyboard goes through the fields.
    if (key === 'Annots' || key === 'Tabs' || isRestated(step, old, now, key)) continue;
    yield suspicious(`The ${PAGE_PARTS.get(key) ?? `entry ${quoted(key)}`} of ${page()} changed`);
  }
  if (!keys.includes('Annots')) return;

  const { removed, added, isReordered } = step.listChanges(
    before.store.items(old, 'Annots'),
    after.store.items(now, 'Annots'),
  );
  if (isReordered) yield suspicious(`The annotations of ${page()} were stacked in another order`);
  for (const item of removed) {
    const kind = isComment(before, before.store.asDict(item)) ? 'annotation' : 'suspicious';
    yield { kind, text: `${kind === 'annotation' ? 'A comment' : 'A field or link'} was taken off ${page()}` };
  }
  // The form's rules judge a new widget.
  for (const item of added.filter((each) => !isNewWidget(step, each))) {
    const kind = isComment(after, after.store.asDict(item)) ? 'annotation' : 'suspicious';
    yield { kind, text: `${kind === 'annotation' ? 'A comment or drawing' : 'An annotation'} was laid over ${page()}` };
  }
}

export function* pageTreeChanges(step: Comparison, old: PDFDict, now: PDFDict | undefined): Telling {
  // iText notes its version there.
  const keys = step.changedKeys(old, now).filter((key) => key !== 'ITXT');
  if (keys.includes('Kids') || keys.includes('Count')) yield suspicious(describeReshuffle(step));
  for (const key of keys.filter((each) => each !== 'Kids' && each !== 'Count')) {
    yield suspicious(`The ${PAGE_PARTS.get(key) ?? `entry ${quoted(key)}`} that several pages share changed`);
  }
}

function describeReshuffle({ before, after }: Comparison): string {
  const [old, now] = [before.pages.all(), after.pages.all()];
  const first = old.findIndex(({ ref }, index) => now[index]?.ref !== ref);
  if (first === -1 && old.length === now.length) return 'The page tree was changed';
  const from = (first === -1 ? old.length : first) + 1;
  return `Pages were added, removed or replaced from page ${from} on: there were ${old.length}, and then ${now.length}`;
}

export function* annotationChanges(step: Comparison, { ref, dict: old }: Touched, now: PDFDict | undefined): Telling {
  const { before, after } = step;
  if (step.changedKeys(old, now).length === 0) return;
  // A page that passes for a comment is still a page.
  const isPlain = isComment(before, old) && (!now || isComment(after, now)) && !before.pages.has(ref);
  const page = pageOf(before, ref);
  yield isPlain
    ? { kind: 'annotation', text: `A comment on ${page} was changed` }
    : suspicious(`An annotation on ${page} was changed`);
}

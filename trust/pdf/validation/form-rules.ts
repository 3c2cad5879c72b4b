// What may change in the form: fields may be filled in and signed, and signature fields added. The rest is suspicious.
import { PDFBool, type PDFDict, PDFName, type PDFObject, PDFRawStream, PDFRef } from 'pdf-lib';
import { ANNOTATION, FIELD } from '../form/flags.js';
import { entryOf } from '../objects.js';
import type { Field } from '../reader/fields.js';
import type { Snapshot } from '../reader/revisions.js';
import { quoted, suspicious, type Telling } from './change.js';
import type { Comparison, Touched } from './comparison.js';
import { formOf } from './parts.js';
import { isTimestamp, type SignedFile } from './signed-file.js';

const VALUE = ['V', 'I', 'RV'];
const LOOK = ['AP', 'AS', 'DA', 'MK'];
/** They change neither what a field holds nor what it shows. */
const NOTES = ['Type', 'M', 'P', 'StructParent'];
/** The operators that leave no mark (ISO 32000-2, table 50). Whatever else a drawing holds is taken to paint. */
const BLANK = new Set('q Q cm w J j M d i g G rg RG k K m l c v y h re W n BT ET Tf BMC EMC'.split(' '));
/** A comment, a name, or else what may be an operator. Viewers need no space between an operator and a number. */
const TOKEN = /%[^\r\n]*|\/[\w.+-]*|([a-z]+|[^\0\t\n\f\r \d.+[\]-])/gi;

const formDict = ({ store, catalog }: Snapshot) => store.dict(catalog, 'AcroForm');
const redraws = (snapshot: Snapshot) => snapshot.store.get(formDict(snapshot), 'NeedAppearances') === PDFBool.True;

/** Viewers differ on a rectangle that is malformed or huge, so only a plainly empty one hides a widget. */
function hasArea({ store }: Snapshot, widget: PDFDict | undefined): boolean {
  if (!store.get(widget, 'Rect')) return false;
  const rect = store.numbers(widget, 'Rect');
  return rect.length !== 4 || (rect[0] !== rect[2] && rect[1] !== rect[3]);
}

function isBlank({ store }: Snapshot, drawing: PDFObject): boolean {
  const stream = store.resolve(drawing);
  if (!(stream instanceof PDFRawStream)) return false;
  const content = store.decode(stream).toString('latin1');
  store.budget.spend('values', content.length >> 3);
  for (const [, operator] of content.matchAll(TOKEN)) if (operator && !BLANK.has(operator)) return false;
  return true;
}

function paints(snapshot: Snapshot, widget: PDFDict | undefined): boolean {
  const { store } = snapshot;
  if (!hasArea(snapshot, widget)) return false;
  const drawings = store.dict(widget, 'AP');
  const isColoured = ['BG', 'BC'].some((colour) => store.items(store.dict(widget, 'MK'), colour).length > 0);
  if (isColoured && (!store.get(drawings, 'N') || redraws(snapshot))) return true;
  return !(drawings?.values() ?? []).every((drawing) => isBlank(snapshot, drawing));
}

function* listChanges(step: Comparison, old: PDFDict | undefined, now: PDFDict | undefined, key: string): Telling {
  const { before, after } = step;
  const { removed, added } = step.listChanges(before.store.items(old, key), after.store.items(now, key));
  // Those that the form knows are judged as fields, one by one.
  const isStrange = (snapshot: Snapshot) => (item: PDFObject) =>
    !(item instanceof PDFRef && formOf(snapshot).has(item));
  if (removed.some(isStrange(before)) || added.some(isStrange(after)))
    yield suspicious("The form's list of fields was changed");
}

function* settingChanges(step: Comparison): Telling {
  const { before, after } = step;
  const [old, now] = [formDict(before), formDict(after)];
  for (const key of step.changedKeys(old, now)) {
    if (key === 'Fields') yield* listChanges(step, old, now, key);
    else if (key === 'DR') {
      // Resources may come and go, since an appearance names its own. But a font must stay what it was.
      const fonts = after.store.dict(after.store.dict(now, 'DR'), 'Font');
      for (const [name, font] of before.store.dict(before.store.dict(old, 'DR'), 'Font')?.entries() ?? []) {
        if (fonts?.get(name) === font && !step.same(font, font)) yield suspicious('A font of the form was changed');
      }
    } else if (key === 'NeedAppearances' || key === 'DA' || key === 'Q') {
      const matters = key === 'NeedAppearances' ? redraws(after) : !!entryOf(old, key);
      if (matters) yield { kind: 'formSettings' };
    } else if (key !== 'SigFlags') yield suspicious(`The form's entry ${quoted(key)} was changed`);
  }
}

/** `latest` is the last revision: a field may be added in one revision, and signed in the next. */
function* newFieldChanges(step: Comparison, ref: PDFRef, field: Field, latest: Snapshot): Telling {
  const { before, after } = step;
  const { store } = after;
  const dict = store.asDict(ref);
  const name = quoted(field.name);
  const isGroup = ref === field.ref && !['Rect', 'V', 'Subtype'].some((key) => entryOf(dict, key));
  if (isGroup && field.type !== 'Sig' && store.items(dict, 'Kids').length > 0) return;
  const parent = store.name(store.dict(dict, 'Parent'), 'FT');
  if ([field.type, store.name(dict, 'FT') ?? parent ?? 'Sig'].some((type) => type !== 'Sig')) {
    return yield suspicious(`The field ${name} was added, and is no signature field`);
  }
  if (entryOf(dict, 'A') || entryOf(dict, 'AA')) return yield suspicious(`The field ${name} was added with a script`);
  if (ref !== field.ref && field.ref && formOf(before).has(field.ref)) {
    return yield suspicious(`The field ${name} was given another place on a page`);
  }

  // What a signer draws they answer for. Anyone can add an empty field or a timestamp.
  const signature = formOf(latest).get(ref)?.signature;
  if ((!signature || isTimestamp(latest, signature)) && paints(after, dict)) {
    yield suspicious(`The field ${name} was drawn over a page, and nobody signed it`);
  }
  if (signature && isTimestamp(latest, signature)) return yield { kind: 'timestamp' };
  yield { kind: 'newField', field: field.name, isVisible: hasArea(after, dict) };
  if (field.signature) yield { kind: 'signed', field: field.name };
}

export function* formChanges(step: Comparison, { revisions: { latest }, parts }: SignedFile): Telling {
  const [old, now] = [formOf(step.before), formOf(step.after)];
  yield* settingChanges(step);
  // A copy of an earlier signature verifies too, and would seem to answer for whatever its new field shows.
  const earlier = new Set(parts.filter(({ snapshot }) => snapshot.index < step.after.index).map(({ start }) => start));
  for (const { name, signature } of step.newlySigned) {
    const [, start = -1] = step.after.store.numbers(signature, 'ByteRange');
    if (earlier.has(start)) yield suspicious(`The field ${quoted(name)} was given a copy of an earlier signature`);
  }
  for (const [ref, { name, signature }] of old) {
    if (now.get(ref)?.name !== name)
      yield suspicious(`The ${signature ? 'signature in the ' : ''}field ${quoted(name)} was removed`);
  }
  const names = new Set(step.before.fields.flatMap(({ name, type }) => (type === 'Sig' ? [] : name)));
  for (const [ref, field] of now) {
    if (old.has(ref)) continue;
    if (names.has(field.name) && field.type === 'Sig')
      yield suspicious(`A second field ${quoted(field.name)} was added`);
    else yield* newFieldChanges(step, ref, field, latest);
  }
}

/** A field may become read-only. Nothing that hides, shows or unlocks it may change. */
function flagsAllow(step: Comparison, key: string, old: PDFDict, now: PDFDict | undefined, field: Field): boolean {
  const fallback = key === 'Ff' ? field.flags : 0;
  const [was, is] = [step.before.store.number(old, key) ?? fallback, step.after.store.number(now, key) ?? 0];
  const [gainable, free] =
    key === 'Ff'
      ? [FIELD.readOnly, FIELD.multiline]
      : [ANNOTATION.locked | (field.type === 'Sig' ? ANNOTATION.print : 0), 0];
  return ((was ^ is) & ~free & ~(gainable & is)) === 0;
}

/** No viewer lets anyone change a read-only field. A script may compute it, and a signer may fill an empty one. */
function isFinal(step: Comparison, { dict, flags }: Field): boolean {
  const { store } = step.before;
  if (!(flags & FIELD.readOnly) || entryOf(store.dict(dict, 'AA'), 'C')) return false;
  const value = store.get(dict, 'V');
  const isEmpty = !value || value === PDFName.of('Off') || store.asText(value) === '';
  return !isEmpty || step.newlySigned.every(({ signature }) => isTimestamp(step.after, signature));
}

export function* fieldChanges(step: Comparison, { ref, dict: old }: Touched, now: PDFDict | undefined): Telling {
  const { before, after } = step;
  const [was, is] = [formOf(before).get(ref), formOf(after).get(ref)];
  // Its removal is told with the form's changes.
  if (!was || !is) return;
  const name = quoted(was.name);
  const isSigning = !was.signature && !!is.signature;
  const keys = step.changedKeys(old, now).filter((key) => !NOTES.includes(key));
  if (keys.includes('Kids')) {
    if (before.pages.has(ref)) yield suspicious('The page tree was changed');
    yield* listChanges(step, old, now, 'Kids');
  }
  const rest = keys.filter((key) => key !== 'Kids');
  if (rest.length === 0) return;

  const isAllowed = (key: string): boolean => {
    if (key === 'F' || key === 'Ff') return flagsAllow(step, key, old, now, was);
    if (was.type === 'Sig')
      return isSigning && (key === 'V' || LOOK.includes(key) || (key === 'Lock' && !entryOf(old, key)));
    return VALUE.includes(key) || LOOK.includes(key);
  };
  const refused = rest.find((key) => !isAllowed(key));
  // The fields under it would inherit the change, past their own locks.
  const isGroup = before.store.items(old, 'Kids').some((kid) => entryOf(before.store.asDict(kid), 'T'));
  const isRedrawn = redraws(before) && !rest.some((key) => VALUE.includes(key));
  if (refused && was.signature) yield suspicious(`The signature in the field ${name} was changed or removed`);
  else if (refused) yield suspicious(`The field ${name} was changed in more than its value: in ${quoted(refused)}`);
  else if (isGroup) yield suspicious(`The group of fields ${name} was changed`);
  else if (rest.every((key) => key === 'F' || key === 'Ff') && !isSigning) return;
  else if (isSigning && isTimestamp(after, is.signature)) {
    const isDrawn = rest.some((key) => LOOK.includes(key)) && paints(after, now);
    yield isDrawn ? suspicious(`The field ${name} was drawn over a page, and nobody signed it`) : { kind: 'timestamp' };
  } else if (isSigning) yield { kind: 'signed', field: was.name };
  else if (isFinal(step, was) && !isRedrawn) yield suspicious(`The read-only field ${name} was changed`);
  else yield { kind: 'filled', field: was.name };
}

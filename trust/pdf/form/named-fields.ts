// The fields that came with the file, as a caller finds them by name (ISO 32000-2, 12.7.4 and 12.7.5).
import { PDFArray, PDFName, type PDFObject, PDFRef } from 'pdf-lib';
import { boxOfRect, displayedSize, intersect, toRect } from '../geometry.js';
import { entryOf, textString } from '../objects.js';
import { type Field, readFields } from '../reader/fields.js';
import type { ObjectStore } from '../reader/object-store.js';
import type { Pdf } from '../reader/open.js';
import type { Box, FormField } from '../types.js';
import { ANNOTATION, FIELD } from './flags.js';
import type { Node } from './form-editor.js';
import type { Place } from './layout.js';
import { hasBindingSeed, lockOf, type Permissions } from './permissions.js';
import { awkwardlyTagged } from './tidy-structure.js';
import { buttonStates, readWidget, shownText, textOf, type Widget } from './widget.js';

export interface NamedWidget extends Node, Place {
  box: Box;
  /** A signature has none. */
  look: Widget | undefined;
  /** A button's state when it is on. */
  on: PDFName | undefined;
  checked: boolean;
}

export interface Option {
  label: string;
  value: PDFObject;
}

export interface NamedField extends Node, Pick<FormField, 'name' | 'type' | 'obstacle' | 'value'> {
  flags: number;
  /** Those that can be seen. */
  widgets: NamedWidget[];
  /** How many widgets are objects of their own. Validators accept no change to one after a signature. */
  kids: number;
  options: Option[];
}

/** Reads the form as it now stands. Of fields with one name, the first counts. */
export function readNamedFields(pdf: Pdf, permissions: Permissions, wanted?: Set<string>): Map<string, NamedField> {
  const { store } = pdf;
  const found = new Map<string, NamedField>();
  if (wanted?.size === 0) return found;
  const widgetAt = widgetReader(pdf);
  for (const field of readFields(store, pdf.catalog)) {
    const { name, ref, dict, flags } = field;
    if (!ref || !name || found.has(name) || wanted?.has(name) === false) continue;
    const kids = store.items(dict, 'Kids');
    if (kids.some((kid) => entryOf(store.asDict(kid), 'T'))) continue;
    const widgets = (kids.length > 0 ? kids : [ref]).flatMap((item) => widgetAt(item, field) ?? []);
    const type = typeOf(field, widgets);
    if (!type) continue;
    const options = optionsOf(store, type, widgets, kids);
    const value = valueOf(store, type, widgets, options);
    const named = { name, ref, dict, flags, type, widgets, kids: kids.length, options, value };
    found.set(name, { ...named, obstacle: obstacleOf(pdf, permissions, named) });
  }
  return found;
}

function widgetReader({ store, pages, catalog }: Pdf): (item: PDFObject, field: Field) => NamedWidget | undefined {
  const form = store.dict(catalog, 'AcroForm');
  const homes = new Map(
    pages.all().flatMap((page, index) => store.items(page.dict, 'Annots').map((ref) => [ref, { page, index }])),
  );
  return (ref, { type }) => {
    const [home, dict] = [homes.get(ref), store.asDict(ref)];
    const rect = toRect(store.numbers(dict, 'Rect'));
    const visible = home && rect && intersect(rect, home.page.view);
    if (!visible || !dict || !(ref instanceof PDFRef)) return undefined;
    if ((store.number(dict, 'F') ?? 0) & (ANNOTATION.hidden | ANNOTATION.noView)) return undefined;
    const { page, index } = home;
    const size = displayedSize(rect, page.rotation, page.unit);
    const look = readWidget(store, dict, form);
    if (type === 'Sig' ? Math.min(size.width, size.height) < 1 : !look) return undefined;
    const { on, checked = false } = look?.type === 'Btn' ? buttonStates(store, look) : {};
    return { ref, dict, page, rect, size, look, on, checked, box: { page: index + 1, ...boxOfRect(page, visible) } };
  };
}

function typeOf({ type, flags }: Field, widgets: NamedWidget[]): FormField['type'] | undefined {
  if (type === 'Sig') return 'signature';
  if (type === 'Ch') return 'dropdown';
  if (type === 'Tx') return flags & FIELD.multiline ? 'textarea' : 'text';
  if (type !== 'Btn' || flags & FIELD.pushButton) return undefined;
  // Check boxes that share a name but not a state exclude each other.
  return flags & FIELD.radio || new Set(widgets.map(({ on }) => on)).size > 1 ? 'radio' : 'checkbox';
}

/** Each has a label of its own, on one line. A blank one only stands for no choice. */
function optionsOf(store: ObjectStore, type: FormField['type'], widgets: NamedWidget[], kids: PDFObject[]): Option[] {
  if (type !== 'radio' && type !== 'dropdown') return [];
  const listed = store.oneOrMany(widgets[0]?.look?.holder('Opt'), 'Opt');
  const labels = new Map<PDFName, string>();
  for (const { on, ref } of widgets) {
    if (on && !labels.has(on)) labels.set(on, textOf(store, listed[kids.indexOf(ref)]).trim() || textOf(store, on));
  }
  const options =
    type === 'radio'
      ? Array.from(labels, ([value, label]) => ({ label, value }))
      : listed.map((item) => {
          const [value, label] = (item instanceof PDFArray ? item.asArray() : [item]).map((part) =>
            textOf(store, part),
          );
          return { label: label || value || '', value: textString(value ?? '') };
        });
  const counts = new Map<string, number>();
  return options.flatMap(({ label: given, value }) => {
    const label = oneLine(given);
    const count = (counts.get(label) ?? 0) + 1;
    counts.set(label, count);
    return label === '' ? [] : [{ label: count > 1 ? `${label} (${count})` : label, value }];
  });
}

/** Short enough for a list or a label. */
const MAX_LABEL = 190;

const oneLine = (text: string): string =>
  text
    .slice(0, MAX_LABEL)
    .replaceAll(/[\s\p{Cc}\p{Cs}]+/gu, ' ')
    .trim();

function valueOf(
  store: ObjectStore,
  type: FormField['type'],
  widgets: NamedWidget[],
  options: Option[],
): FormField['value'] {
  const [look, ticked] = [widgets[0]?.look, widgets.find(({ checked }) => checked)];
  if (type === 'checkbox') return ticked !== undefined;
  if (type === 'radio') return options.find(({ value }) => value === ticked?.on)?.label ?? null;
  if (!look) return null;
  const text = shownText(store, look).replaceAll(/(?![\t\n])[\p{Cc}\p{Cs}]/gu, '');
  return (type === 'dropdown' ? oneLine(text) : text.trim()) || null;
}

function obstacleOf(
  pdf: Pdf,
  { isLocked, newFields }: Permissions,
  { name, dict, flags, type, widgets, kids, value }: Omit<NamedField, 'obstacle'>,
): FormField['obstacle'] {
  const { store, signed } = pdf;
  if (type === 'signature' && store.get(dict, 'V')) return 'signed';
  if (isLocked(name)) return 'locked';
  if (flags & FIELD.readOnly) return 'readOnly';
  if (widgets.length === 0) return 'hidden';
  if (awkwardlyTagged(pdf).has(dict) && signed) return 'unsupported';
  if (type === 'signature') return hasBindingSeed(store, dict) || kids > (signed ? 0 : 1) ? 'unsupported' : null;
  // Its widgets cannot change any more. A value can be shown over them, but not over another value.
  return signed && kids > 0 && (newFields !== 'any' || value) ? 'unsupported' : null;
}

export function describeField({ store }: Pdf, field: NamedField, all: NamedField[]): FormField {
  const { name, type, dict, flags, widgets, options, value, obstacle } = field;
  const lock = type === 'signature' && !obstacle ? lockOf(store, dict) : undefined;
  const shown =
    type === 'radio' ? options.flatMap((option) => widgets.find(({ on }) => on === option.value) ?? []) : widgets;
  const maxLength = Math.floor(store.number(widgets[0]?.look?.holder('MaxLen'), 'MaxLen') ?? 0);
  if (lock) store.budget.spend('values', all.length);
  return {
    name,
    type,
    label: oneLine(store.text(dict, 'TU') ?? '') || null,
    required: (flags & FIELD.required) !== 0,
    options: options.map(({ label }) => label),
    value,
    maxLength: maxLength > 0 ? maxLength : null,
    boxes: shown.map(({ box }) => box),
    obstacle,
    locks: lock ? all.filter((other) => other !== field && lock.covers(other.name)).map((other) => other.name) : [],
    closes: lock?.closes ?? false,
  };
}

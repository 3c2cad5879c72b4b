// What a widget of the file's own form is to show (ISO 32000-2, 12.7.4 and 12.7.5).
import { isUtf8 } from 'node:buffer';
import { PDFArray, type PDFDict, PDFName, type PDFObject, PDFRawStream } from 'pdf-lib';
import { displayedSize, type Rotation, toRect, toRotation } from '../geometry.js';
import { decodeText, entryOf, isString } from '../objects.js';
import { MAX_NESTING } from '../reader/limits.js';
import type { ObjectStore } from '../reader/object-store.js';
import type { PageSize } from '../types.js';
import { FIELD } from './flags.js';

export interface Widget {
  dict: PDFDict;
  type: 'Tx' | 'Ch' | 'Btn';
  flags: number;
  /** With the text upright. */
  size: PageSize;
  rotation: Rotation;
  /** The nearest dictionary that has an inheritable entry. */
  holder: (key: string) => PDFDict | undefined;
}

/** More than any box can show legibly. The field keeps its whole value. */
const MAX_SHOWN = 10_000;

/** Gives nothing for other annotations, for signatures, and for a widget with no area. */
export function readWidget(store: ObjectStore, dict: PDFDict, form: PDFDict | undefined): Widget | undefined {
  if (store.name(dict, 'Subtype') !== 'Widget') return undefined;
  const line = [dict];
  for (
    let parent = store.dict(dict, 'Parent');
    parent && line.length < MAX_NESTING;
    parent = store.dict(parent, 'Parent')
  ) {
    line.push(parent);
  }
  const holder = (key: string) =>
    line.find((node) => entryOf(node, key)) ?? (key === 'DA' || key === 'Q' ? form : undefined);
  const type = store.name(holder('FT'), 'FT');
  const rect = toRect(store.numbers(dict, 'Rect'));
  if (!rect || (type !== 'Tx' && type !== 'Ch' && type !== 'Btn')) return undefined;
  const rotation = toRotation(store.number(store.dict(dict, 'MK'), 'R'));
  const size = displayedSize(rect, rotation, 1);
  if (size.width < 1 || size.height < 1) return undefined;
  return { dict, type, flags: store.number(holder('Ff'), 'Ff') ?? 0, size, rotation, holder };
}

export function textOf(store: ObjectStore, object: PDFObject | undefined): string {
  const value = store.resolve(object);
  if (value instanceof PDFRawStream) return decodeText(store.decode(value).subarray(0, 4 * MAX_SHOWN));
  if (!(value instanceof PDFName)) return store.asText(value) ?? '';
  const bytes = Buffer.from(value.asBytes());
  return bytes.toString(isUtf8(bytes) ? 'utf8' : 'latin1');
}

/** A button's caption, a text, or the chosen options by the names that they are listed under. */
export function shownText(store: ObjectStore, { dict, type, flags, holder }: Widget): string {
  if (type === 'Btn') return (store.text(store.dict(dict, 'MK'), 'CA') ?? '').slice(0, MAX_SHOWN);
  const options = type === 'Ch' ? store.oneOrMany(holder('Opt'), 'Opt') : [];
  const values = store.oneOrMany(holder('V'), 'V');

  const labels = new Map(
    options
      .filter((option) => option instanceof PDFArray)
      .map((option) => [textOf(store, option.get(0)), textOf(store, option.get(1))]),
  );
  const text = values
    .map((value) => textOf(store, value))
    .map((value) => (labels.get(value) || value).slice(0, MAX_SHOWN))
    .join('\n')
    .slice(0, MAX_SHOWN);

  return type === 'Tx' && flags & FIELD.password ? '*'.repeat(text.length) : text.replace(/\r\n?/g, '\n');
}

/** A check box's or radio button's name for "on", whether it is on, and whether it has an appearance for that. */
export function buttonStates(store: ObjectStore, { dict, flags, holder }: Widget) {
  const isOn = (state: PDFObject | undefined): state is PDFName =>
    state instanceof PDFName && state !== PDFName.of('Off');
  const states = store.dict(store.dict(dict, 'AP'), 'N');
  const drawnAs = states?.keys().find(isOn);
  const shown = store.get(dict, 'AS');
  // Form fillers often set the value, some as a string, and forget the state.
  const stated = store.get(holder('V'), 'V');
  const value = isString(stated) ? PDFName.of(store.asText(stated)?.replace(/^\//, '') || 'Off') : (stated ?? shown);
  // Nothing tells which of several undrawn buttons the value means, but a lone one it must be.
  const alone = !(flags & FIELD.radio) && (holder('V') === dict || store.items(holder('Kids'), 'Kids').length <= 1);
  const on = drawnAs ?? [shown, alone ? value : undefined].find(isOn);
  return {
    on: on ?? PDFName.of('Yes'),
    checked: on !== undefined && (value === on || (alone && isOn(value) && shown === on)),
    drawn: drawnAs !== undefined && store.resolve(states?.get(drawnAs)) instanceof PDFRawStream,
  };
}

// Cross-reference tables, streams and their hybrid (ISO 32000-2, 7.5.4 to 7.5.8).
import { PDFDict, PDFRawStream } from 'pdf-lib';
import { decodeStream } from './filters.js';
import { type Budget, damaged, MAX_OBJECT_NUMBER } from './limits.js';
import { Parser } from './parser.js';
import { Values } from './values.js';

export type XrefEntry =
  | { kind: 'free' }
  | { kind: 'plain'; offset: number; generation: number }
  | { kind: 'packed'; stream: number; index: number };

/** Where the objects of one revision are. Offsets count from the %PDF header. */
export interface Locator {
  entries: { get(number: number): XrefEntry | undefined };
  trailer: PDFDict;
}

export interface Xref extends Locator {
  entries: Map<number, XrefEntry>;
  style: 'table' | 'stream';
  /** Where its newest section starts. A rebuilt one has none. */
  offset: number | undefined;
}

const FREE: XrefEntry = { kind: 'free' };
const direct = new Values();
const unreadable = () => damaged('its cross-reference cannot be read');

/** The section at `offset` and each one that it builds on, the newest first. `known` stands for those that were read before. */
export function readSections(body: Buffer, offset: number, budget: Budget, known?: Xref): [Xref, ...Xref[]] {
  const sections: [Xref, ...Xref[]] = [readSection(body, offset, budget)];
  const seen = new Set([offset]);
  for (const { trailer } of sections) {
    const previous = direct.number(trailer, 'Prev');
    if (!previous) break;
    if (previous === known?.offset) return [...sections, known];
    if (seen.has(previous)) throw damaged('its cross-reference runs in a circle');
    seen.add(previous);
    sections.push(readSection(body, previous, budget));
  }
  return sections;
}

/** Reads the revision whose section is at `offset`, with all that it inherits from earlier ones. */
export function readXref(body: Buffer, offset: number, budget: Budget, known?: Xref): Xref {
  const [newest, ...older] = readSections(body, offset, budget, known);
  for (const { entries } of older) {
    for (const [number, entry] of entries) if (!newest.entries.has(number)) newest.entries.set(number, entry);
  }
  return newest;
}

/** Throws unless every entry leads to the object that it names. `whole` is the revision, if `xref` is one section. */
export function checkXref(body: Buffer, xref: Xref, budget: Budget, whole: Locator = xref): void {
  const parser = new Parser(body, 0, budget);
  for (const [number, entry] of xref.entries) {
    if (entry.kind === 'plain') seekObject(parser, number, entry);
    if (entry.kind === 'packed' && whole.entries.get(entry.stream)?.kind !== 'plain') throw unreadable();
  }
}

/** Moves the parser past the object's header. */
export function seekObject(parser: Parser, number: number, entry: { offset: number; generation: number }): void {
  parser.position = entry.offset;
  const header = parser.header();
  if (header?.number !== number || header.generation !== entry.generation) {
    throw damaged(`object ${number} is not where the cross-reference says`);
  }
}

function readSection(body: Buffer, offset: number, budget: Budget): Xref {
  const parser = new Parser(body, offset, budget);
  if (!parser.accept('xref')) return { ...readStream(parser, budget), style: 'stream', offset };

  const { entries, trailer } = readTable(parser, budget);
  const hidden = direct.number(trailer, 'XRefStm');
  if (hidden) {
    for (const [number, entry] of readStream(new Parser(body, hidden, budget), budget).entries) {
      if ((entries.get(number) ?? FREE) === FREE) entries.set(number, entry);
    }
  }
  return { entries, trailer, style: 'table', offset };
}

function readTable(parser: Parser, budget: Budget): Pick<Xref, 'entries' | 'trailer'> {
  const entries = new Map<number, XrefEntry>();
  while (!parser.accept('trailer')) {
    const [first, end] = subsection(parser.integer(), parser.integer());
    for (let number = first; number < end; number++) {
      budget.spend('objects', 1);
      const offset = parser.integer();
      const generation = parser.integer();
      const used = parser.accept('n');
      if (offset === undefined || generation === undefined || !(used || parser.accept('f'))) throw unreadable();
      entries.set(number, used ? plain(offset, generation) : FREE);
    }
  }
  const trailer = parser.object();
  if (!(trailer instanceof PDFDict)) throw unreadable();
  return { entries, trailer };
}

function readStream(parser: Parser, budget: Budget): Pick<Xref, 'entries' | 'trailer'> {
  const stream = parser.header() && parser.object();
  if (!(stream instanceof PDFRawStream) || direct.name(stream.dict, 'Type') !== 'XRef') throw unreadable();
  const widths = direct.numbers(stream.dict, 'W');
  const [typeWidth = 0, placeWidth = 0, detailWidth = 0] = widths;
  if (widths.length !== 3 || !placeWidth || widths.some((width) => !isCount(width) || width > 8)) throw unreadable();

  const data = decodeStream(stream, direct, budget);
  let position = 0;
  const read = (width: number): number => {
    if (position + width > data.length) throw unreadable();
    let value = 0;
    for (const end = position + width; position < end; position++) value = value * 256 + (data[position] ?? 0);
    return value;
  };

  const entries = new Map<number, XrefEntry>();
  const listed = direct.numbers(stream.dict, 'Index');
  const ranges = listed.length > 0 ? listed : [0, direct.number(stream.dict, 'Size')];
  for (let range = 0; range < ranges.length; range += 2) {
    const [first, end] = subsection(ranges[range], ranges[range + 1]);
    for (let number = first; number < end; number++) {
      budget.spend('objects', 1);
      const type = typeWidth ? read(typeWidth) : 1;
      const place = read(placeWidth);
      const detail = read(detailWidth);
      if (type === 2) entries.set(number, { kind: 'packed', stream: place, index: detail });
      else entries.set(number, type === 1 ? plain(place, detail) : FREE);
    }
  }
  return { entries, trailer: stream.dict };
}

// macOS lists objects that it left out as in use at offset 0.
const plain = (offset: number, generation: number): XrefEntry =>
  offset === 0 ? FREE : { kind: 'plain', offset, generation };

const isCount = (value: number): boolean => Number.isInteger(value) && value >= 0;

function subsection(first = -1, count = -1): [number, number] {
  if (!isCount(first) || !isCount(count) || first + count > MAX_OBJECT_NUMBER) throw unreadable();
  return [first, first + count];
}

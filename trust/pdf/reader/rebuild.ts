// Finds the objects of a file whose cross-reference is wrong, by reading it from end to end.
import { type PDFDict, type PDFObject, PDFRawStream, PDFRef } from 'pdf-lib';
import { assign, dictOf, entryOf } from '../objects.js';
import { END, isDigit, isSpace } from './lexer.js';
import { type Budget, damaged, isDamage, MAX_OBJECT_NUMBER } from './limits.js';
import { ObjectStore } from './object-store.js';
import { type ObjectHeader, Parser } from './parser.js';
import { Values } from './values.js';
import type { Xref } from './xref.js';

interface Found extends ObjectHeader {
  offset: number;
  type: string | undefined;
}

const direct = new Values();

/** Where an object is defined twice, the later one counts. */
export function rebuildXref(body: Buffer, budget: Budget, password: string | undefined): Xref {
  const { objects, trailer } = scan(body, budget);
  const latest = new Map(objects.map((found) => [found.number, found]));
  const xref: Xref = { entries: new Map(), trailer, style: 'table', offset: undefined };
  const enter = ({ number, offset, generation }: Found) =>
    xref.entries.set(number, { kind: 'plain', offset, generation });
  objects.forEach(enter);

  const store = new ObjectStore(body, xref, budget, password);
  for (const found of objects.filter((object) => latest.get(object.number) === object)) {
    enter(found);
    if (found.type !== 'ObjStm') continue;
    xref.style = 'stream';
    for (const [index, number] of [...store.objectStream(found.number).offsets.keys()].entries()) {
      budget.spend('objects', 1);
      if (isObjectNumber(number)) xref.entries.set(number, { kind: 'packed', stream: found.number, index });
    }
  }
  return xref;
}

function scan(body: Buffer, budget: Budget): { objects: Found[]; trailer: PDFDict } {
  const objects: Found[] = [];
  const trailer = dictOf({});
  const merge = (dict: PDFObject | undefined): void => {
    for (const key of ['Root', 'Info', 'ID', 'Encrypt']) {
      const value = entryOf(direct.asDict(dict), key);
      if (value) assign(trailer, { [key]: value });
    }
  };
  let encrypted = false;

  // Each object is read to its end, so that a PDF attached inside a stream is not taken for part of this one.
  for (let position = 0; position < body.length;) {
    budget.spend('values', 1);
    const keyword = body.indexOf('obj', position);
    const gap = body.subarray(0, keyword === END ? body.length : keyword);
    for (let at = gap.indexOf('trailer', position); at !== END; at = gap.indexOf('trailer', at + 1)) {
      merge(tolerantly(new Parser(body, at + 'trailer'.length, budget), budget));
    }
    if (keyword === END) break;
    position = keyword + 'obj'.length;
    const offset = headerStart(body, keyword);
    const parser = new Parser(body, offset, budget);
    const header = offset < keyword ? parser.header() : undefined;
    if (!header || !isObjectNumber(header.number) || header.generation >= 0xffff) continue;

    budget.spend('objects', 1);
    const object = tolerantly(parser, budget);
    if (object) position = Math.max(position, parser.position);
    const dict = object instanceof PDFRawStream ? object.dict : direct.asDict(object);
    const type = direct.name(dict, 'Type');
    if (type === 'XRef') merge(dict);
    encrypted ||= direct.name(dict, 'Filter') === 'Standard';
    objects.push({ ...header, offset, type });
  }

  if (!entryOf(trailer, 'Root')) {
    const catalog = objects.findLast(({ type }) => type === 'Catalog');
    if (!catalog || encrypted) throw damaged('its trailer is missing');
    assign(trailer, { Root: PDFRef.of(catalog.number, catalog.generation) });
  }
  return { objects, trailer };
}

const isObjectNumber = (number: number): boolean => number > 0 && number < MAX_OBJECT_NUMBER;

/** Steps back over the two numbers before `obj`. */
export function headerStart(body: Buffer, keyword: number): number {
  let position = keyword;
  for (const matches of [isSpace, isDigit, isSpace, isDigit]) {
    while (matches(body[position - 1] ?? END)) position--;
  }
  return position;
}

function tolerantly(parser: Parser, budget: Budget): PDFObject | undefined {
  try {
    return parser.object();
  } catch (error) {
    if (!isDamage(error)) throw error;
    // An exception costs as much time as a hundred values.
    budget.spend('values', 100);
    return undefined;
  }
}

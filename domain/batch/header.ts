/** Matches a file's headings with a template's columns. It never guesses: a wrong column is a wrong contract. */
import { limits } from '../limits.js';
import { line } from '../schemas.js';
import { fold, isNear, quoteAll } from '../names.js';
import type { TemplateTerms } from '../template/schemas.js';
import { metadataKeysOf } from '../template/specimen.js';
import { type Column, type Columns, metadataColumn } from './columns.js';
import { unreadable } from './csv/decode.js';
import type { CsvRecord } from './csv/records.js';
import { batchLimits } from './limits.js';

export interface Header {
  used: { index: number; heading: string; column: Column }[];
  ignored: string[];
  headings: string[];
}

/** As a spreadsheet letters it. */
export const letterOf = (index: number): string =>
  (index < 26 ? '' : letterOf(Math.floor(index / 26) - 1)) + String.fromCharCode(65 + (index % 26));

export function readHeader({ number, cells: headings }: CsvRecord, columns: Columns, template: TemplateTerms): Header {
  if (headings.length > batchLimits.columns) {
    throw unreadable(`The file has more than ${batchLimits.columns} columns. Delete those that are not needed.`);
  }
  const faults: string[] = [];
  const used: Header['used'] = [];
  const others: string[] = [];
  const extra = new Map<string, Column>();
  function freeMetadata(heading: string): Column | undefined {
    const { data: key } = line(100).safeParse(/^metadata[\s._:]+(.+)$/i.exec(heading)?.[1]);
    if (key !== undefined && !extra.has(key)) extra.set(key, metadataColumn(key));
    return key === undefined ? undefined : extra.get(key);
  }

  for (const [index, heading] of headings.entries()) {
    const named = columns.named(heading);
    const column = named.length === 1 ? named[0] : freeMetadata(heading);
    const twin = used.find((other) => other.column === column);
    if (twin) {
      const both = `${letterOf(twin.index)} ("${twin.heading}") and ${letterOf(index)} ("${heading}")`;
      faults.push(`Columns ${both} mean the same. Delete or rename one.`);
    } else if (column) used.push({ index, heading, column });
    else if (heading !== '') others.push(heading);
  }

  const absent = new Set(columns.all.filter((column) => !used.some((one) => one.column === column)));
  const wanted = columns.names().filter((name) => columns.named(name).some((column) => absent.has(column)));
  const suggested = new Set<Column>();
  for (const heading of others) {
    const folded = fold(heading);
    const exact = columns.named(heading);
    const near =
      exact.length > 0 ? exact : wanted.filter((name) => isNear(folded, name)).flatMap((name) => columns.named(name));
    const meant = [...new Set(near)].filter((column) => absent.has(column));
    if (meant.length === 0) continue;
    for (const column of meant) suggested.add(column);
    const titles = quoteAll(
      meant.map((column) => columns.titleOf(column)),
      ' or ',
    );
    faults.push(`The column "${heading}" is not known: did you mean ${titles}? Rename it, or delete it.`);
  }
  for (const column of absent) {
    if (column.need === null || suggested.has(column)) continue;
    faults.push(`The header in row ${number} has no column "${columns.titleOf(column)}". Add it. ${column.need}`);
  }
  if (metadataKeysOf(template).length + extra.size > limits.metadataKeys) {
    faults.push(`A dossier has at most ${limits.metadataKeys} metadata keys. Delete some metadata columns.`);
  }
  if (faults.length > 0) throw unreadable(...faults);
  return { used, ignored: others, headings };
}

// The cross-reference section and trailer that end a revision (ISO 32000-2, 7.5.4 to 7.5.8).
import { deflateSync } from 'node:zlib';
import { type PDFDict, PDFRawStream, type PDFRef } from 'pdf-lib';
import { assign } from '../objects.js';
import type { XrefEntry } from '../reader/xref.js';
import { serialize, serializeIndirect } from './serialize.js';

type Row = [type: number, place: number, detail: number];

function toRow(entry: XrefEntry): Row {
  if (entry.kind === 'free') return [0, 0, 0xffff];
  return entry.kind === 'plain' ? [1, entry.offset, entry.generation] : [2, entry.stream, entry.index];
}

/** Runs of consecutive object numbers. */
function subsections(entries: Map<number, XrefEntry>): { first: number; rows: Row[] }[] {
  const runs: { first: number; rows: Row[] }[] = [];
  for (const [number, entry] of [...entries].toSorted(([a], [b]) => a - b)) {
    const run = runs.at(-1);
    if (run && run.first + run.rows.length === number) run.rows.push(toRow(entry));
    else runs.push({ first: number, rows: [toRow(entry)] });
  }
  return runs;
}

export function xrefTable(entries: Map<number, XrefEntry>, trailer: PDFDict): Uint8Array[] {
  const line = ([type, place, detail]: Row): string =>
    `${String(place).padStart(10, '0')} ${String(detail).padStart(5, '0')} ${type ? 'n' : 'f'} \n`;
  const runs = subsections(entries).map(({ first, rows }) => `${first} ${rows.length}\n${rows.map(line).join('')}`);
  return [Buffer.from(`xref\n${runs.join('')}trailer\n${serialize(trailer)}\n`, 'latin1')];
}

export function xrefStream(entries: Map<number, XrefEntry>, trailer: PDFDict, ref: PDFRef): Uint8Array[] {
  const runs = subsections(entries);
  const data = Buffer.alloc(entries.size * 8);
  for (const [index, [type, place, detail]] of runs.flatMap(({ rows }) => rows).entries()) {
    data.writeUInt8(type, index * 8);
    data.writeUInt32BE(place, index * 8 + 1);
    data.writeUIntBE(detail, index * 8 + 5, 3);
  }
  const Index = runs.flatMap(({ first, rows }) => [first, rows.length]);
  assign(trailer, { Type: 'XRef', W: [1, 4, 3], Index, Filter: 'FlateDecode' });
  return serializeIndirect(ref, PDFRawStream.of(trailer, deflateSync(data)), undefined);
}

/** RFC 4180, and what spreadsheets and people make of it. */
import { CsvError, type Options, parse } from 'csv-parse';
import { parse as parseAtOnce } from 'csv-parse/sync';
import type { Refusal } from '../../errors.js';
import { batchLimits } from '../limits.js';
import { unreadable } from './decode.js';

export interface CsvRecord {
  /** As a spreadsheet shows it: a blank row counts, and a line break within a cell does not. */
  number: number;
  cells: string[];
}

export interface Table {
  delimiter: string;
  header: CsvRecord;
  /** Those below the header, blank ones too, a few at a time so that the reader can pause between them. */
  slices: AsyncIterable<CsvRecord[]>;
}

const DELIMITERS = [',', ';', '\t', '|'];
const SLICE_BYTES = 4096;
const HEAD_LENGTH = 65_536;

const optionsFor = (delimiter: string): Options => ({
  delimiter,
  record_delimiter: ['\r\n', '\n', '\r'],
  relax_column_count: true,
  relax_quotes: true,
  trim: true,
});

/** Takes off what a spreadsheet or an export puts around a value to keep it text. */
function tidy(cell: string): string {
  const text = cell.replaceAll(/[\u200B\u2060\uFEFF]/g, '').trim();
  return (/^="([^"]*)"$/.exec(text)?.[1] ?? text.replace(/^'(?=[=+\-@\d])/, '')).replaceAll(/\r\n?/g, '\n').normalize();
}

/** Excel may save a million empty rows below the last, and old programs end a file with Ctrl-Z. */
function withoutTail(text: string, delimiter: string): string {
  const blank = new Set(Array.from(`\r\n \x1a${delimiter}`, (character) => character.charCodeAt(0)));
  let end = text.length;
  while (blank.has(text.charCodeAt(end - 1))) end -= 1;
  return text.slice(0, end);
}

function headOf(text: string, delimiter: string): string[][] {
  const head: string[][] = [];
  const on_record = (record: string[]): undefined => void head.push(record.slice(0, batchLimits.columns + 1));
  try {
    parseAtOnce(text.slice(0, HEAD_LENGTH), { ...optionsFor(delimiter), to: batchLimits.headerRow, on_record });
  } catch (error) {
    // This may be the wrong delimiter. With the right one, the fault is met again and reported.
    if (!(error instanceof CsvError)) throw error;
  }
  return head;
}

/** The header is the row, and the delimiter the one, that give the most headings which `isHeading` knows. */
export function findTable(whole: string, isHeading: (cell: string) => boolean): Table | null {
  // Excel obeys this line and does not show it.
  const [hint = '', hinted] = /^"?sep=([^\r\n"])"?[,;\t ]*(?:\r\n?|\n)/i.exec(whole) ?? [];
  const text = whole.slice(hint.length);
  let best: { known: number; delimiter: string; header: CsvRecord } | undefined;
  for (const delimiter of hinted === undefined ? DELIMITERS : [hinted, ...DELIMITERS]) {
    for (const [index, record] of headOf(withoutTail(text.slice(0, HEAD_LENGTH), delimiter), delimiter).entries()) {
      const cells = record.map(tidy);
      const known = cells.filter(isHeading).length;
      if (known > (best?.known ?? 0)) best = { known, delimiter, header: { number: index + 1, cells } };
    }
  }
  if (!best) return null;
  const { delimiter, header } = best;
  return { delimiter, header, slices: slicesOf(withoutTail(text, delimiter), delimiter, header.number) };
}

const strayQuote = (row: number): Refusal =>
  unreadable(
    `Row ${row} has a quotation mark that is not closed at the end of its cell. Remove it, or put the whole cell in quotation marks and double those within.`,
  );

async function* slicesOf(text: string, delimiter: string, headerRow: number): AsyncGenerator<CsvRecord[]> {
  const bytes = Buffer.from(text);
  const read: { record: string[]; raw: string }[] = [];
  const on_record = (entry: unknown): undefined => void read.push(entry as (typeof read)[number]);
  // A fault arrives in the callback of the slice that has it.
  const parser = parse({ ...optionsFor(delimiter), raw: true, on_record }).on('error', () => {});
  let number = 0;
  let rowStart = 0;
  for (let at = 0; at < bytes.length + SLICE_BYTES; at += SLICE_BYTES) {
    const slice = bytes.subarray(at, at + SLICE_BYTES);
    const fault = await new Promise((done) => (slice.length > 0 ? parser.write(slice, done) : parser.end(done)));
    const records: CsvRecord[] = [];
    for (const { record, raw } of read.splice(0)) {
      number += 1;
      rowStart = at + SLICE_BYTES;
      // A quotation mark that was opened by mistake runs on to the next one, and would hide the rows between.
      if (!raw.includes('"""') && record.some((cell) => cell.startsWith('"') && /[\r\n]/.test(cell))) {
        throw strayQuote(number);
      }
      if (number > headerRow) records.push({ number, cells: record.map(tidy) });
    }
    if (fault) throw strayQuote(number + 1);
    if (at - rowStart > batchLimits.rowBytes) {
      const size = `${batchLimits.rowBytes / 1024} KB`;
      throw unreadable(`Row ${number + 1} is longer than ${size}. Close its quotation mark, or shorten it.`);
    }
    yield records;
  }
}

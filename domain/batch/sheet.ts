/** Reads a whole file against a template. */
import { quoteAll } from '../names.js';
import type { TemplateTerms } from '../template/schemas.js';
import { Columns, type Setting } from './columns.js';
import { decode, looksMisread, SAVE_AS, unreadable } from './csv/decode.js';
import { type CsvRecord, findTable } from './csv/records.js';
import { type Header, readHeader } from './header.js';
import { batchLimits } from './limits.js';
import { readRow, shortened } from './row.js';
import type { FileReading, RowFault } from './schemas.js';
import type { Row } from './state.js';

export interface Sheet {
  file: FileReading;
  rows: Row[];
  faults: RowFault[];
}

export interface Reading extends Setting {
  encoding?: string | undefined;
  /** Called often, so that the caller can let other work in. */
  pause(this: void): Promise<void>;
}

export const explainFault = ({ column, message }: RowFault): string => (column ? `${column}: ${message}` : message);

export async function readSheet(bytes: Uint8Array, template: TemplateTerms, reading: Reading): Promise<Sheet> {
  const { text, encoding, isGuess } = decode(bytes, reading.encoding);
  if (text.trim() === '') throw unreadable('The file is empty. Start from GET /sign/v1/templates/{id}/csv.');
  const columns = new Columns(template, reading);
  const table = findTable(text, (cell) => columns.named(cell).length > 0);
  if (!table) {
    const titles = quoteAll(columns.all.map((column) => columns.titleOf(column)));
    throw unreadable(
      `Read as ${encoding}, none of the first ${batchLimits.headerRow} rows is a header. Add one, with the columns ${titles}.`,
    );
  }
  const header = readHeader(table.header, columns, template);
  const file: FileReading = {
    encoding,
    delimiter: table.delimiter,
    headerRow: table.header.number,
    columns: header.used.map(({ heading }) => heading),
    ignoredColumns: header.ignored.map(shortened),
    warnings: [],
  };
  const sheet: Sheet = { file, rows: [], faults: [] };
  const seen = new Map<string, number>();
  for await (const records of table.slices) {
    for (const record of records) {
      if (record.number > batchLimits.lastRow) {
        throw unreadable(`The file goes on past row ${batchLimits.lastRow}. Delete its blank rows, or split it.`);
      }
      if (record.cells.every((cell) => cell === '')) continue;
      if (isGuess) checkGuess(file, record, header);
      add(sheet, record, header, seen);
      await reading.pause();
    }
    await reading.pause();
  }
  if (sheet.rows.length === 0)
    throw unreadable(`The file has no rows below its header, which is row ${file.headerRow}.`);
  return sheet;
}

function add({ rows, faults: all }: Sheet, record: CsvRecord, header: Header, seen: Map<string, number>): void {
  if (rows.length === batchLimits.rows) {
    throw unreadable(`A batch has at most ${batchLimits.rows} rows. Split the file before row ${record.number}.`);
  }
  const { number } = record;
  const { request, faults } = readRow(record, header);
  if (faults.length === 0) {
    const key = JSON.stringify(request).toLowerCase();
    const twin = seen.get(key);
    const message = `Would send the same as row ${twin}. Delete it, or give it a reference of its own.`;
    if (twin === undefined) seen.set(key, number);
    else faults.push({ row: number, column: null, value: null, message });
  }
  const row = { number, cells: header.used.map(({ index }) => record.cells[index] ?? ''), dossierId: null };
  const error = { code: 'csv_invalid', detail: faults.map(explainFault).join(' ') };
  all.push(...faults);
  rows.push(
    faults.length > 0
      ? { ...row, state: 'skipped', request: null, error }
      : { ...row, state: 'waiting', request, error: null },
  );
}

/** One misread name shows that all the others may be wrong too, so it stops the file and not just its row. */
function checkGuess({ warnings }: FileReading, { number, cells }: CsvRecord, { used }: Header): void {
  for (const { index, column } of used) {
    const cell = cells[index] ?? '';
    if (!/\P{ASCII}/u.test(cell)) continue;
    const shown = `The file is not UTF-8. Read as Windows-1252, row ${number} has "${shortened(cell)}"`;
    if (column.isName && looksMisread(cell)) {
      throw unreadable(
        `${shown}, which looks wrong. ${SAVE_AS} Or send encoding, such as windows-1250, windows-1251, gbk or macintosh, or windows-1252 if this is right.`,
      );
    }
    if (warnings.length > 0) continue;
    warnings.push({ code: 'encoding_guessed', detail: `${shown}. If that is wrong, send encoding. ${SAVE_AS}` });
  }
}

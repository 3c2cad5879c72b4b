/** Checks everything in which one row's dossier can differ from another's. */
import { Refusal } from '../errors.js';
import { SAVE_AS } from './csv/decode.js';
import type { CsvRecord } from './csv/records.js';
import { type Header, letterOf } from './header.js';
import { batchLimits } from './limits.js';
import type { RowFault } from './schemas.js';
import type { RowRequest } from './state.js';

/** What spreadsheets and wrong encodings do to a value, which no column should take for the value. */
const DAMAGE: [RegExp, string][] = [
  [
    /^[+-]?\d([.,]\d+)?E\+\d+$/i,
    'The spreadsheet has turned this into a rounded number. Format the column as Text, type the value again, and save.',
  ],
  [
    /^#(N\/A|REF!|VALUE!|NAME\?|DIV\/0!|NUM!|NULL!|SPILL!|#{3,})$/,
    "Is a spreadsheet's error. Mend the cell, and save again.",
  ],
  [/\uFFFD|[ÂÃ][\u00A1-\u00BF]|â€/, `Has letters that a wrong encoding has damaged. Type it again. ${SAVE_AS}`],
];

export const shortened = (text: string): string =>
  text.length > 100 ? `${Array.from(text.slice(0, 200)).slice(0, 99).join('')}…` : text;

export function readRow(
  { number: row, cells }: CsvRecord,
  { used, headings }: Header,
): { request: RowRequest; faults: RowFault[] } {
  const request: RowRequest = { invitees: [], metadata: {} };
  const fault = (column: string | null, value: string | null, message: string): RowFault => ({
    row,
    column,
    value: value && shortened(value),
    message,
  });

  const beyond = cells.findIndex((cell, index) => index >= headings.length && cell !== '');
  if (beyond !== -1) {
    // Its other cells may have shifted too, so nothing that they show is worth reporting.
    const message = `Column ${letterOf(beyond)} has a value and no heading. Put a value that holds the delimiter in quotation marks, or add the heading.`;
    return { request, faults: [fault(null, cells[beyond] ?? null, message)] };
  }
  if (used.every(({ index, heading }) => cells[index] === heading)) {
    return { request, faults: [fault(null, null, 'Repeats the header. Delete the row.')] };
  }

  const faults: RowFault[] = [];
  for (const { index, heading, column } of used) {
    const text = cells[index] ?? '';
    const damage = DAMAGE.find(([sign]) => sign.test(text))?.[1];
    const need = column.need ?? column.needIfThere;
    try {
      if (damage !== undefined) faults.push(fault(heading, text, damage));
      else if (text !== '') column.put(request, text);
      else if (need !== undefined) faults.push(fault(heading, text, `Must be filled in. ${need}`));
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      faults.push(fault(heading, text, error.message));
    }
    if (faults.length === batchLimits.faultsPerRow) break;
  }
  return { request, faults };
}

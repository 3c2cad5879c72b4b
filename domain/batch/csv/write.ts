/** CSV for a spreadsheet to open. */

/** Without it, Excel reads UTF-8 as the local code page. */
export const BYTE_ORDER_MARK = '\uFEFF';

/** A spreadsheet runs a cell that starts like a formula, quoted or not, unless an apostrophe comes first. */
function cellOf(text: string): string {
  const safe = /^\s*[=+\-@＝＋－＠]|^[\t\r\n]/.test(text) ? `'${text}` : text;
  return /[",;|\t\r\n]/.test(safe) ? `"${safe.replaceAll('"', '""')}"` : safe;
}

export const csvLine = (cells: string[], delimiter: string): string => `${cells.map(cellOf).join(delimiter)}\r\n`;

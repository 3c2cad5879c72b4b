/** Turns a file into text. A byte-order mark wins, then the caller's word, then what the bytes show. */
import { isUtf8 } from 'node:buffer';
import { invalid, type Refusal } from '../../errors.js';

export interface Decoded {
  text: string;
  encoding: string;
  /** Nothing in a file says which code page it is in. */
  isGuess: boolean;
}

export const SAVE_AS = 'In the spreadsheet, choose Save As and "CSV UTF-8".';

export const unreadable = (...messages: string[]): Refusal =>
  invalid(
    messages.map((message) => ({ path: 'file', message })),
    'csv_invalid',
  );

const OTHER_FORMATS = {
  '504b0304': 'a workbook (XLSX, ODS or Numbers) or a ZIP',
  d0cf11e0: 'an Excel workbook (XLS, or one with a password)',
  '255044462d': 'a PDF',
  '1f8b08': 'compressed with gzip',
  fffe0000: 'in UTF-32',
  '0000feff': 'in UTF-32',
};

const MARKS = { efbbbf: 'utf-8', fffe: 'utf-16le', feff: 'utf-16be' };

function byStart(bytes: Uint8Array, table: Record<string, string>): string | undefined {
  const start = Buffer.from(bytes.subarray(0, 8)).toString('hex');
  return Object.entries(table).find(([magic]) => start.startsWith(magic))?.[1];
}

export function isEncoding(label: string): boolean {
  try {
    return new TextDecoder(label).encoding !== '';
  } catch {
    return false;
  }
}

/** Delimiters and line ends are ASCII in any script, and in UTF-16 half of each is a zero. */
function utf16Of(bytes: Uint8Array): string | undefined {
  const sample = bytes.subarray(0, 4096);
  if (sample.filter((byte) => byte === 0).length < sample.length / 20) return undefined;
  const asciiAt = (side: number): number =>
    sample.filter((byte, at) => at % 2 === side && byte > 0 && byte < 0x80 && sample[at ^ 1] === 0).length;
  const [little, big] = [asciiAt(0), asciiAt(1)];
  if (little === big) return undefined;
  return little > big ? 'utf-16le' : 'utf-16be';
}

/** A few stray bytes, as from a pasted cell, do not make a code page of the rest. */
function isMostlyUtf8(bytes: Uint8Array): boolean {
  if (isUtf8(bytes)) return true;
  const foreign = new TextDecoder().decode(bytes.subarray(0, 262_144)).replaceAll(/\p{ASCII}+/gu, '');
  return foreign.replaceAll('\uFFFD', '').length > foreign.length * 0.7;
}

/** What is not text becomes U+FFFD, so that the row which has it can be named. */
export function decode(bytes: Uint8Array, given?: string): Decoded {
  const format = byStart(bytes, OTHER_FORMATS);
  if (format) throw unreadable(`The file is ${format}, which is not read as CSV. ${SAVE_AS}`);
  const known = byStart(bytes, MARKS) ?? given ?? utf16Of(bytes) ?? (isMostlyUtf8(bytes) ? 'utf-8' : undefined);
  const decoder = new TextDecoder(known ?? 'windows-1252');
  // Unless it streams, Node 20 reads Windows-1252 as Latin-1 and loses €, Š and ’.
  const text = decoder.decode(bytes, { stream: true }) + decoder.decode();
  return { text: text.replaceAll(/\0+/g, '\uFFFD'), encoding: decoder.encoding, isGuess: known === undefined };
}

/**
 * Whether a name that was read as Windows-1252 shows the marks of another code page: a symbol for a letter (£ukasz),
 * a run of accents (Àííà), or a capital in mid-word (RenŽe).
 */
export const looksMisread = (name: string): boolean =>
  /[^\p{ASCII}\p{L}\s‘’“”–—´·®™«»]|\P{ASCII}{4}|\p{Ll}[^\P{Lu}A-Z]|\p{L}[^\P{Lu}A-Z]\p{Ll}{2}|[ƒˆ]/u.test(name);

// Small helpers over pdf-lib's object model (ISO 32000-2, 7.3).
import { PDFContext, PDFDict, PDFHexString, PDFName, PDFNumber, type PDFObject, PDFString } from 'pdf-lib';
import { asBuffer } from '../x509/ber.js';

/** pdf-lib's containers ask for a context. This one stays empty: references are resolved by `ObjectStore`. */
export const context = PDFContext.create();

/** A string stands for a name. */
type Literal = PDFObject | string | number | boolean | undefined | Literal[] | Entries;
export interface Entries {
  [key: string]: Literal;
}

export const dictOf = (entries: Entries): PDFDict => context.obj(entries);

export const entryOf = (dict: PDFDict | undefined, key: string): PDFObject | undefined => dict?.get(PDFName.of(key));

/** Sets entries, and deletes those given as `undefined`. */
export function assign(dict: PDFDict, entries: Entries): void {
  const values = dictOf(entries);
  for (const key of Object.keys(entries)) {
    const value = entryOf(values, key);
    if (value) dict.set(PDFName.of(key), value);
    else dict.delete(PDFName.of(key));
  }
}

export const differ = (a: PDFObject[], b: PDFObject[]): boolean =>
  a.length !== b.length || a.some((item, index) => item !== b[index]);

export const isString = (object: unknown): object is PDFString | PDFHexString =>
  object instanceof PDFHexString || object instanceof PDFString;

export const stringOf = (bytes: Uint8Array): PDFHexString => PDFHexString.of(asBuffer(bytes).toString('hex'));

export function bytesOf(string: PDFString | PDFHexString): Buffer {
  if (string instanceof PDFString) return asBuffer(string.asBytes());
  const digits = string.asString().replace(/[^\da-f]/gi, '');
  return Buffer.from(digits.length % 2 ? `${digits}0` : digits, 'hex');
}

export function textString(text: string): PDFHexString {
  const plain = /^[ -~]*$/.test(text);
  return stringOf(plain ? Buffer.from(text) : Buffer.from(`\ufeff${text}`, 'utf16le').swap16());
}

export function decodeText(bytes: Buffer): string {
  const start = bytes.toString('hex', 0, 3);
  if (start === 'efbbbf') return bytes.toString('utf8', 3);
  if (start.startsWith('fffe')) return bytes.toString('utf16le', 2);
  if (start.startsWith('feff')) {
    const units = Buffer.from(bytes.subarray(2, bytes.length - (bytes.length % 2)));
    return units.swap16().toString('utf16le');
  }
  return bytes.every((byte) => byte >= 0x20 && byte < 0x7f) ? bytes.toString('latin1') : stringOf(bytes).decodeText();
}

/** The /Contents of a signature dictionary is the one string that is never encrypted (7.6.2). */
export const isSignatureValue = (dict: PDFDict, key: PDFName): boolean =>
  key === PDFName.Contents && dict.has(PDFName.of('ByteRange'));

// A double drops digits, and a validator takes a page whose /MediaBox lost a digit for a changed page.
const spellings = new WeakMap<PDFNumber, string>();

export function numberSpelled(spelling: string): PDFNumber {
  const value = Number.parseFloat(spelling);
  const number = PDFNumber.of(Number.isFinite(value) ? value : 0);
  if (number.toString() !== spelling) spellings.set(number, spelling);
  return number;
}

export const spellingOf = (number: PDFNumber): string => spellings.get(number) ?? number.toString();

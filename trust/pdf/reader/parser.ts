// Objects and streams (ISO 32000-2, 7.3). It forgives the slips that viewers forgive.
import {
  PDFArray,
  PDFBool,
  PDFDict,
  PDFHexString,
  PDFName,
  PDFNull,
  PDFNumber,
  type PDFObject,
  PDFRawStream,
  PDFRef,
} from 'pdf-lib';
import { context, numberSpelled, stringOf } from '../objects.js';
import { CR, END, isDigit, isRegular, Lexer, LF } from './lexer.js';
import { type Budget, damaged, MAX_NESTING, MAX_OBJECT_NUMBER, tooComplex } from './limits.js';

const code = (character: string): number => character.charCodeAt(0);
const SLASH = code('/');
const BACKSLASH = code('\\');
const OPEN = code('(');
const CLOSE = code(')');
const ESCAPES = new Map(Array.from('nrtbf', (letter, index) => [code(letter), '\n\r\t\b\f'.charCodeAt(index)]));
const MAX_WORD_LENGTH = 4096;

export interface ObjectHeader {
  number: number;
  generation: number;
}

export class Parser extends Lexer {
  constructor(
    bytes: Buffer,
    position: number,
    private readonly budget: Budget,
  ) {
    super(bytes, position);
  }

  /** Reads `12 0 obj`, if that comes next. */
  header(): ObjectHeader | undefined {
    const number = this.integer();
    const generation = this.integer();
    const found = number !== undefined && generation !== undefined && this.accept('obj');
    this.settle();
    return found ? { number, generation } : undefined;
  }

  /** Reads an object, with its stream if it has one. `resolve` looks up an indirect /Length. */
  object(resolve: (length: PDFObject | undefined) => PDFObject | undefined = (length) => length): PDFObject {
    try {
      if (this.accept('endobj')) return PDFNull;
      const value = this.value(0);
      if (!(value instanceof PDFDict) || !this.accept('stream')) return value;
      return PDFRawStream.of(value, this.streamData(resolve(value.get(PDFName.Length))));
    } finally {
      this.settle();
    }
  }

  /** Charges the budget for the bytes passed over. */
  settle(): void {
    this.budget.spend('bytes to search', this.travelled);
    this.travelled = 0;
  }

  private value(depth: number): PDFObject {
    if (depth > MAX_NESTING) throw tooComplex(`its objects nest more than ${MAX_NESTING} deep`);
    this.budget.spend('values', 1);
    const byte = this.skipSpace();
    if (byte === SLASH) return this.name();
    if (isRegular(byte)) return (isDigit(byte) && this.reference()) || this.simpleValue();
    if (byte === OPEN) return this.literalString();
    if (this.accept('<<')) return this.dictionary(depth);
    if (this.accept('<')) return this.hexString();
    if (this.accept('[')) return this.array(depth);
    throw damaged('an object is malformed');
  }

  private shortWord(): string {
    const word = this.word();
    if (word.length > MAX_WORD_LENGTH) throw damaged('an object is malformed');
    return word;
  }

  private name(): PDFName {
    this.position++;
    const name = this.shortWord();
    // pdf-lib reads escapes in capitals only.
    return PDFName.of(name.includes('#') ? name.replace(/#[\da-f]{2}/gi, (escape) => escape.toUpperCase()) : name);
  }

  private reference(): PDFObject | undefined {
    const start = this.position;
    const number = this.integer();
    const generation = this.integer();
    if (number !== undefined && generation !== undefined && this.accept('R')) {
      return number > MAX_OBJECT_NUMBER || generation > 0xffff ? PDFNull : PDFRef.of(number, generation);
    }
    this.position = start;
    return undefined;
  }

  private simpleValue(): PDFObject {
    const word = this.shortWord();
    // An object may run straight into the keyword that ends it.
    const length = word.indexOf('endobj');
    if (length === 0 || word === 'obj' || word === 'stream') throw damaged('an object is not closed');
    const text = length > 0 ? word.slice(0, length) : word;
    if (/^[-+.\d]/.test(text)) return numberSpelled(text);
    if (text === 'true') return PDFBool.True;
    return text === 'false' ? PDFBool.False : PDFNull;
  }

  private array(depth: number): PDFArray {
    const array = PDFArray.withContext(context);
    while (!this.accept(']')) array.push(this.value(depth + 1));
    return array;
  }

  private dictionary(depth: number): PDFDict {
    const entries = new Map<PDFName, PDFObject>();
    while (!this.accept('>>')) {
      const key = this.value(depth + 1);
      if (!(key instanceof PDFName)) continue;
      if (this.accept('>>')) break;
      entries.set(key, this.value(depth + 1));
    }
    return PDFDict.fromMapWithContext(entries, context);
  }

  private hexString(): PDFHexString {
    const end = this.find('>');
    if (end === END) throw damaged('a string is not closed');
    const digits = this.bytes.toString('latin1', this.position, end);
    this.position = end + 1;
    return PDFHexString.of(digits);
  }

  private literalString(): PDFHexString {
    const start = ++this.position;
    for (let open = 1; open > 0; this.position++, this.travelled++) {
      const byte = this.peek();
      if (byte === END) throw damaged('a string is not closed');
      if (byte === BACKSLASH) this.position++;
      else if (byte === OPEN) open++;
      else if (byte === CLOSE) open--;
    }
    this.budget.spend('values', (this.position - start) >> 6);
    return stringOf(unescape(this.bytes.subarray(start, this.position - 1)));
  }

  private streamData(length: PDFObject | undefined): Buffer {
    while (this.peek() === code(' ')) this.position++;
    if (this.peek() === CR) this.position++;
    if (this.peek() === LF) this.position++;
    const start = this.position;
    if (length instanceof PDFNumber && Number.isInteger(length.asNumber()) && length.asNumber() >= 0) {
      this.position += length.asNumber();
      if (this.accept('endstream')) return this.bytes.subarray(start, start + length.asNumber());
    }
    this.position = start;
    const end = this.find('endstream');
    if (end === END) throw damaged('a stream is not closed');
    this.position = end + 'endstream'.length;
    return this.bytes.subarray(start, end);
  }
}

function unescape(text: Buffer): Buffer {
  if (!text.includes(BACKSLASH)) return text;
  const bytes = Buffer.alloc(text.length);
  let length = 0;
  for (let index = 0; index < text.length;) {
    const byte = text.readUInt8(index++);
    if (byte !== BACKSLASH) {
      bytes[length++] = byte;
      continue;
    }
    const octal = /^[0-7]+/.exec(text.toString('latin1', index, index + 3))?.[0];
    const escaped = text.readUInt8(index);
    index += octal?.length ?? 1;
    if (octal) bytes[length++] = Number.parseInt(octal, 8);
    else if (escaped === CR && text[index] === LF) index++;
    else if (escaped !== CR && escaped !== LF) bytes[length++] = ESCAPES.get(escaped) ?? escaped;
  }
  return bytes.subarray(0, length);
}

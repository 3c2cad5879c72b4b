// The tokens of a PDF file (ISO 32000-2, 7.2).
const SPACE = 1;
const DELIMITER = 2;
const CLASSES = new Uint8Array(256);
for (const byte of Buffer.from('\0\t\n\f\r ')) CLASSES[byte] = SPACE;
for (const byte of Buffer.from('()<>[]{}/%')) CLASSES[byte] = DELIMITER;

export const END = -1;
export const LF = 0x0a;
export const CR = 0x0d;
const PERCENT = 0x25;
const ZERO = 0x30;

export const isSpace = (byte: number): boolean => byte !== END && CLASSES[byte] === SPACE;
export const isRegular = (byte: number): boolean => byte !== END && CLASSES[byte] === 0;
export const isDigit = (byte: number): boolean => byte >= ZERO && byte <= ZERO + 9;

export class Lexer {
  /** Bytes passed over so far, counting those that were looked at twice. */
  protected travelled = 0;

  constructor(
    readonly bytes: Buffer,
    public position: number,
  ) {}

  peek(ahead = 0): number {
    return this.bytes[this.position + ahead] ?? END;
  }

  /** Moves past white space and comments, and gives the byte there. */
  skipSpace(): number {
    const start = this.position;
    let byte = this.peek();
    for (let comment = false; byte !== END; this.position++, byte = this.peek()) {
      if (byte === PERCENT) comment = true;
      else if (byte === LF || byte === CR) comment = false;
      else if (!comment && !isSpace(byte)) break;
    }
    this.travelled += this.position - start;
    return byte;
  }

  /** Reads digits, if they come next. */
  integer(): number | undefined {
    if (!isDigit(this.skipSpace())) return undefined;
    const start = this.position;
    let value = 0;
    for (; isDigit(this.peek()); this.position++) value = value * 10 + this.peek() - ZERO;
    this.travelled += this.position - start;
    return value;
  }

  /** Moves past `keyword`, if it comes next. */
  accept(keyword: string): boolean {
    this.skipSpace();
    for (let index = 0; index < keyword.length; index++) {
      if (this.peek(index) !== keyword.charCodeAt(index)) return false;
    }
    this.position += keyword.length;
    return true;
  }

  /** Reads up to the next space or delimiter. */
  word(): string {
    const start = this.position;
    while (isRegular(this.peek())) this.position++;
    this.travelled += this.position - start;
    return this.bytes.toString('latin1', start, this.position);
  }

  /** Where `text` next occurs, or END. */
  find(text: string): number {
    const found = this.bytes.indexOf(text, this.position, 'latin1');
    this.travelled += Math.max(0, (found === END ? this.bytes.length : found) - this.position);
    return found;
  }
}

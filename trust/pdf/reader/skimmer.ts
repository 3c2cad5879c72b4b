// Finds the references in objects without parsing them, which is many times faster.
import { END, isDigit, isRegular } from './lexer.js';
import { damaged } from './limits.js';
import type { Objects } from './object-store.js';
import { Parser } from './parser.js';

const [SLASH, BACKSLASH, OPEN, CLOSE, LESS, GREATER, LEFT, RIGHT, R] = Buffer.from('/\\()<>[]R');

export class Skimmer extends Parser {
  /** Moves past one object, but not its stream, and gives the numbers that it refers to. */
  references(): number[] {
    const found: number[] = [];
    const start = this.position;
    let [depth, last, beforeLast] = [0, -1, -1];
    do {
      const byte = this.skipSpace();
      if (byte === END) break;
      if (byte === R && beforeLast >= 0) found.push(beforeLast);
      const isInteger = isDigit(byte);
      beforeLast = isInteger ? last : -1;
      last = isInteger ? (this.integer() ?? -1) : -1;
      if (!isInteger) depth += this.passToken(byte);
      // Outside any container, only a reference goes on for three tokens.
    } while (depth > 0 || (last >= 0 && (beforeLast < 0 || this.skipSpace() === R)));
    this.travelled += this.position - start;
    this.settle();
    return found;
  }

  /** Gives 1 for a token that opens a container, and -1 for one that closes it. */
  private passToken(byte: number): number {
    this.position++;
    if (byte === SLASH || isRegular(byte)) {
      while (isRegular(this.peek())) this.position++;
    } else if ((byte === LESS || byte === GREATER) && this.peek() === byte) {
      this.position++;
      return byte === LESS ? 1 : -1;
    } else if (byte === LESS) {
      const end = this.find('>');
      this.position = end === END ? this.bytes.length : end + 1;
    } else if (byte === OPEN) {
      for (let open = 1; open > 0 && this.peek() !== END; this.position++) {
        if (this.peek() === BACKSLASH) this.position++;
        else if (this.peek() === OPEN) open++;
        else if (this.peek() === CLOSE) open--;
      }
    }
    return byte === LEFT ? 1 : byte === RIGHT ? -1 : 0;
  }
}

export function packedReferences(store: Objects, number: number, stream: number): number[] {
  const { data, offsets } = store.objectStream(stream);
  const offset = offsets.get(number);
  if (offset === undefined) throw damaged(`object ${number} is not in its object stream`);
  return new Skimmer(data, offset, store.budget).references();
}

// Searches the bytes for `N G R` and parses nothing. A match in a string or a stream only leaves some numbers unused.
import { END, isDigit, isSpace } from './lexer.js';
import { unlessDamaged } from './limits.js';
import type { Pdf } from './open.js';

const R = 0x52;
const ZERO = 0x30;
/** For fewer bytes than this, a loop is quicker than a call to `indexOf`. */
const NEAR = 256;

/** The number of the reference that ends at `end`, or 0. */
function referenceAt(bytes: Buffer, end: number): number {
  let [at, number] = [end - 1, 0];
  while (isSpace(bytes[at] ?? END)) at--;
  while (isDigit(bytes[at] ?? END)) at--;
  while (isSpace(bytes[at] ?? END)) at--;
  for (let place = 1; isDigit(bytes[at] ?? END); at--, place *= 10) number += ((bytes[at] ?? ZERO) - ZERO) * place;
  return number;
}

function highestIn(bytes: Buffer, bound: number): number {
  let highest = 0;
  for (let at = bytes.indexOf(R); at !== END; at = bytes.indexOf(R, at)) {
    for (const stop = Math.min(at + NEAR, bytes.length); at < stop; at++) {
      if (bytes[at] !== R) continue;
      const number = referenceAt(bytes, at);
      if (number > highest && number < bound) highest = number;
    }
  }
  return highest;
}

/** The highest number below `bound` that the file refers to, whether or not an object has it. */
export function highestReference({ bytes, store }: Pdf, bound: number): number {
  const streams = new Set<number>();
  for (const entry of store.xref.entries.values()) if (entry.kind === 'packed') streams.add(entry.stream);
  let highest = highestIn(bytes, bound);
  for (const stream of streams) {
    const data = unlessDamaged(() => store.objectStream(stream).data);
    if (data) highest = Math.max(highest, highestIn(data, bound));
  }
  return highest;
}

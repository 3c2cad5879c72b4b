// The Unicode Bidirectional Algorithm (UAX #9).
import { createRequire } from 'node:module';
import type { Bidi } from 'bidi-js';

// Its types describe an ES module, but Node loads its CommonJS build.
const createBidi = createRequire(import.meta.url)('bidi-js') as () => Bidi;
const bidi = createBidi();

/** The embedding level of each UTF-16 unit of a paragraph. An odd level runs from right to left. */
export function levelsOf(paragraph: string): { levels: Uint8Array; rightToLeft: boolean } {
  const { levels, paragraphs } = bidi.getEmbeddingLevels(paragraph);
  return { levels, rightToLeft: paragraphs[0]?.level === 1 };
}

/** Rule L2: the items of one line, from left to right. */
export function inVisualOrder<Item extends { level: number }>(items: Item[], level = 1): Item[] {
  const ordered: Item[][] = [];
  let deeper: Item[] = [];
  const flush = () => {
    if (deeper.length > 0) ordered.push(inVisualOrder(deeper, level + 1).toReversed());
    deeper = [];
  };
  for (const item of items) {
    if (item.level >= level) deeper.push(item);
    else {
      flush();
      ordered.push([item]);
    }
  }
  flush();
  return ordered.flat();
}

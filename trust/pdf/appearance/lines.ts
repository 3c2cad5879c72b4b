// Breaks shaped text into lines, at the largest size at which it fits a box.
import { inVisualOrder } from './bidi.js';
import type { Cluster, Paragraph } from './shape.js';

/** In ems: a line's least room above and below its baseline, and the space between lines. */
const ASCENT = 0.8;
const DESCENT = 0.24;
const LEADING = 0.2;
/** In points: below this size, a word that is too long is broken before the text shrinks any more. */
const BREAK_WORDS_BELOW = 7;

/** Measures are in ems, and hold all of the ink. */
export interface Line {
  /** From left to right. */
  clusters: Cluster[];
  rightToLeft: boolean;
  /** From the line's left edge to its first cluster. */
  indent: number;
  width: number;
  /** From the top of the block. */
  baseline: number;
}

export interface Block {
  lines: Line[];
  fontSize: number;
  /** In points. */
  height: number;
}

const words = new Intl.Segmenter('en', { granularity: 'word' });
const UNSPACED = /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Thai}]/u;
const isSpace = (cluster: Cluster | undefined) => cluster?.text === ' ' || cluster?.text === '\u3000';
const trimEnd = (clusters: Cluster[]) => clusters.slice(0, clusters.findLastIndex((cluster) => !isSpace(cluster)) + 1);
const advanceOf = (clusters: Cluster[]) => clusters.reduce((sum, { advance }) => sum + advance, 0);

/** Cuts a paragraph where a line may end: after spaces, and between the words of scripts that use none. */
function splitIntoWords({ text, clusters }: Paragraph): Cluster[][] {
  const segments = UNSPACED.test(text) ? Array.from(words.segment(text)) : [];
  const starts = new Set(segments.filter(({ segment }) => UNSPACED.test(segment)).map(({ index }) => index));
  const result: Cluster[][] = [];
  for (const cluster of clusters) {
    const word = result.at(-1);
    if (word && (isSpace(cluster) || !(isSpace(word.at(-1)) || starts.has(cluster.index)))) word.push(cluster);
    else result.push([cluster]);
  }
  return result;
}

function wrap(wordList: Cluster[][], width: number, breakWords: boolean): Cluster[][] {
  const pieces = wordList.flatMap((word) =>
    breakWords && advanceOf(trimEnd(word)) > width ? word.map((cluster) => [cluster]) : [word],
  );
  const rows: Cluster[][] = [];
  let row: Cluster[] = [];
  let used = 0;
  for (const piece of pieces) {
    if (row.length > 0 && !isSpace(piece[0]) && used + advanceOf(trimEnd(piece)) > width) {
      rows.push(row);
      [row, used] = [[], 0];
    }
    row = row.concat(piece);
    used += advanceOf(piece);
  }
  return [...rows, row].map(trimEnd);
}

function measure(clusters: Cluster[]) {
  const extent = { left: 0, right: 0, top: ASCENT, bottom: -DESCENT };
  let pen = 0;
  for (const { glyphs, typeface, advance } of clusters) {
    for (const { id, x, y } of glyphs) {
      const ink = typeface.metrics(id);
      extent.left = Math.min(extent.left, pen + x + ink.left);
      extent.right = Math.max(extent.right, pen + x + ink.right);
      extent.top = Math.max(extent.top, y + ink.top);
      extent.bottom = Math.min(extent.bottom, y + ink.bottom);
    }
    pen += advance;
  }
  return extent;
}

/** Stacks rows, and gives them the largest size up to `limit` at which they fit. */
function stack(rows: { row: Cluster[]; rightToLeft: boolean }[], width: number, height: number, limit: number): Block {
  let depth = -LEADING;
  let fontSize = limit;
  const lines = rows.map(({ row, rightToLeft }) => {
    const clusters = inVisualOrder(row);
    const { left, right, top, bottom } = measure(clusters);
    const baseline = depth + LEADING + top;
    depth = baseline - bottom;
    if (right > left) fontSize = Math.min(fontSize, width / (right - left));
    return { clusters, rightToLeft, indent: -left, width: right - left, baseline };
  });
  fontSize = Math.min(fontSize, height / depth);
  return { lines, fontSize, height: depth * fontSize };
}

/** Each paragraph on one line if that is possible at `wrapBelow` points or more, and otherwise wrapped. */
export function fitText(
  paragraphs: Paragraph[],
  width: number,
  height: number,
  maxSize: number,
  wrapBelow: number,
): Block {
  let best = stack(
    paragraphs.map(({ clusters, rightToLeft }) => ({ row: trimEnd(clusters), rightToLeft })),
    width,
    height,
    maxSize,
  );
  if (best.fontSize >= wrapBelow) return best;

  const split = paragraphs.map((paragraph) => ({ ...paragraph, wordList: splitIntoWords(paragraph) }));
  // No size above this one leaves room for all of the text.
  const length = advanceOf(paragraphs.flatMap(({ clusters }) => clusters));
  const ceiling = Math.min(Math.sqrt((width * height) / length), height / paragraphs.length);
  for (let size = Math.min(wrapBelow, ceiling); size > best.fontSize * 1.05; size *= 0.95) {
    const rows = split.flatMap(({ wordList, rightToLeft }) =>
      wrap(wordList, width / size, size < BREAK_WORDS_BELOW).map((row) => ({ row, rightToLeft })),
    );
    const block = stack(rows, width, height, size);
    // A second line must earn its place.
    if (block.fontSize > best.fontSize * (block.lines.length > best.lines.length ? 1.1 : 1)) best = block;
  }
  return best;
}

// Shapes a text and wraps it at a width.
import { fitText, type Line } from '../pdf/appearance/lines.js';
import { type Cluster, type Paragraph, shapeText } from '../pdf/appearance/shape.js';

export interface Font {
  size: number;
  colour: number[];
  bold?: boolean;
}

export interface SetLine extends Line {
  font: Font;
  /** In points. A line that is a little too long is set smaller and not broken. */
  size: number;
  height: number;
}

const LINE_HEIGHT = 1.42;
const ENDLESS = 1e9;
const MAX_PIECES = 5000;

const pieces = new Map<string, Cluster[]>();

/** Shaping is most of a report's cost, and its words repeat. */
function shapePiece(piece: string): Cluster[] {
  let clusters = pieces.get(piece);
  if (!clusters) {
    // A space alone would be trimmed away.
    clusters = piece === ' ' ? shapePiece('| |').slice(1, 2) : (shapeText(piece, 'text')[0]?.clusters ?? []);
    if (pieces.size >= MAX_PIECES) pieces.clear();
    pieces.set(piece, clusters);
  }
  return clusters;
}

function shape(text: string): Paragraph[] {
  if (!/^[ -~]*$/.test(text)) return shapeText(text, 'text');
  // ASCII has no context beyond the word. Hashes and numbers never repeat, so digits go one by one.
  const clusters = (text.match(/[A-Za-z]{1,20}|./g) ?? []).flatMap(shapePiece);
  return [{ text, rightToLeft: false, clusters }];
}

export function typeset(text: string, font: Font, width: number): SetLine[] {
  return shape(text).flatMap((paragraph) => {
    // In ems, at which size a word that is wider than the line is broken too.
    const { lines, fontSize } = fitText([paragraph], width / font.size, ENDLESS, 1, 1);
    return lines.map((line) => ({ ...line, font, size: fontSize * font.size, height: font.size * LINE_HEIGHT }));
  });
}

// Finds a text among a page's glyphs by where they stand, however the page cut it into pieces.
import { apply, type PlacedGlyph } from './glyphs.js';

/** In ems: how far apart two letters of a word may stand, and two words. The narrowest spaces are about 0.22. */
const LETTER_GAP = 0.2;
const WORD_GAP = 1.5;
const OVERLAP = 0.3;

export interface Rectangle {
  left: number;
  top: number;
  right: number;
  bottom: number;
}

function follows(next: PlacedGlyph, glyph: PlacedGlyph, gap: number): boolean {
  const [a, b, c, d, e, f] = glyph.matrix;
  const [dx, dy] = [next.matrix[4] - e, next.matrix[5] - f];
  const determinant = a * d - b * c;
  const along = (dx * d - dy * c) / determinant - glyph.advance;
  const across = (dy * a - dx * b) / determinant;
  return along > -OVERLAP && along < gap && Math.abs(across) < OVERLAP;
}

function bounds(glyphs: PlacedGlyph[]): Rectangle {
  const corners = glyphs.flatMap(({ matrix, width, ascent, descent }) =>
    [0, width].flatMap((x) => [apply(matrix, x, ascent), apply(matrix, x, descent)]),
  );
  const [xs, ys] = [corners.map(([x]) => x), corners.map(([, y]) => y)];
  return { left: Math.min(...xs), top: Math.min(...ys), right: Math.max(...xs), bottom: Math.max(...ys) };
}

/** Gives a function that finds each place where a tag stands, from the top of the page down. */
export function createMatcher(glyphs: PlacedGlyph[]): (tag: string) => Rectangle[] {
  // A piece is a row of glyphs that are drawn in turn and stand side by side.
  const nextInPiece = new Map<PlacedGlyph, PlacedGlyph>();
  const pieceStarts: PlacedGlyph[] = [];
  const byInitial = new Map<string, PlacedGlyph[]>();
  for (const [index, glyph] of glyphs.entries()) {
    const previous = glyphs[index - 1];
    if (previous && follows(glyph, previous, WORD_GAP)) nextInPiece.set(previous, glyph);
    else pieceStarts.push(glyph);
    const initial = glyph.text.charAt(0);
    if (!byInitial.get(initial)?.push(glyph)) byInitial.set(initial, [glyph]);
  }

  function spell(tag: string, first: PlacedGlyph): PlacedGlyph[] | undefined {
    const spelled: PlacedGlyph[] = [];
    let rest = tag;
    for (let glyph: PlacedGlyph | undefined = first; glyph && rest.startsWith(glyph.text);) {
      const last: PlacedGlyph = glyph;
      spelled.push(last);
      rest = rest.slice(last.text.length);
      if (rest === '') return spelled;
      const gap = /^\s/.test(rest) ? WORD_GAP : LETTER_GAP;
      rest = rest.trimStart();
      const fits = (next: PlacedGlyph) =>
        rest.startsWith(next.text) && !spelled.includes(next) && follows(next, last, gap);
      const drawnNext = nextInPiece.get(last);
      if (drawnNext && follows(drawnNext, last, gap)) glyph = drawnNext;
      else glyph = pieceStarts.find(fits);
    }
    return undefined;
  }

  return (tag) => {
    const text = tag.normalize('NFKC').trim();
    const found: Rectangle[] = [];
    for (const first of byInitial.get(text.charAt(0)) ?? []) {
      const spelled = spell(text, first);
      if (!spelled) continue;
      const place = bounds(spelled);
      // Some producers make bold text by drawing it twice.
      if (!found.some(({ left, top }) => Math.hypot(left - place.left, top - place.top) < 1)) found.push(place);
    }
    return found.toSorted((a, b) => Math.round(a.top) - Math.round(b.top) || a.left - b.left);
  };
}

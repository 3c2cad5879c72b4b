// Writes a line of shaped text as the operators of a content stream (ISO 32000-1, 9.4).
import { hexCode, type EmbeddedFont } from './embedded-font.js';
import { numbers } from './objects.js';
import type { Cluster } from './shape.js';
import type { Typeface } from './typefaces.js';

/** What a glyph that stands for no character maps to: PDF/A wants each one mapped. */
const NO_TEXT = '\u2060';

type Spelled = Cluster['glyphs'][number] & { text: string };

/** Shares a cluster's characters among its glyphs, so that a reader who takes them in turn gets the text back. */
function spell({ text, glyphs, level, typeface }: Cluster): Spelled[] {
  const characters = Array.from(text);
  const blank = typeface.glyphFor(' ');
  if (level % 2) {
    // Readers turn right-to-left text around, and disagree on a glyph of several letters: give each its own.
    characters.reverse();
    const extra = blank ? characters.splice(0, characters.length - glyphs.length) : [];
    const blanks = extra.map((character) => ({ id: blank ?? 0, x: 0, y: 0, text: character }));
    return [...blanks, ...share(characters, glyphs)];
  }
  return share(characters, glyphs);
}

function share(characters: string[], glyphs: Cluster['glyphs']): Spelled[] {
  return glyphs.map((glyph, index) => ({
    ...glyph,
    text: characters.slice(index, index === glyphs.length - 1 ? undefined : index + 1).join('') || NO_TEXT,
  }));
}

/** `x` and `y` are where the baseline starts. */
export function showLine(
  clusters: Cluster[],
  x: number,
  y: number,
  size: number,
  fontOf: (typeface: Typeface) => EmbeddedFont,
): string {
  const operators = [`BT ${numbers(size, 0, 0, size, x, y)} Tm`];
  let font: EmbeddedFont | undefined;
  // In thousandths of an em: where the cluster starts, where the reader's pen is, and how far it is raised.
  let [start, pen, rise] = [0, 0, 0];
  for (const cluster of clusters) {
    const glyphs = spell(cluster);
    const spare = glyphs.some(({ text }) => text === NO_TEXT);
    for (const glyph of glyphs) {
      const wanted = fontOf(cluster.typeface);
      if (wanted !== font) operators.push(`/${wanted.name} 1 Tf`);
      font = wanted;
      if (glyph.y !== rise) operators.push(`${numbers(glyph.y)} Ts`);
      rise = glyph.y;
      const position = Math.round(start + glyph.x * 1000);
      const code = `<${hexCode(font.codeFor(glyph.id, glyph.text))}>`;
      const show = position === pen ? `${code}Tj` : `[${pen - position}${code}]TJ`;
      operators.push(spare && glyph.text === NO_TEXT ? `/Span<</ActualText()>>BDC ${show} EMC` : show);
      pen = position + font.widthOf(glyph.id);
    }
    start += cluster.advance * 1000;
  }
  return [...operators, rise === 0 ? 'ET' : '0 Ts ET'].join('\n');
}

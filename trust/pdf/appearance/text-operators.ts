// Writes a line of shaped text as the operators of a content stream (ISO 32000-1, 9.4).
import { hexCode, type EmbeddedFont } from './embedded-font.js';
import { numbers } from './objects.js';
import type { Cluster } from './shape.js';
import type { Typeface } from './typefaces.js';

/** What a glyph that stands for no character maps to: PDF/A wants each one mapped. */
const NO_TEXT = '\u2060';

interface Step {
  id: number;
  x: number;
  y: number;
  text: string;
  stretch?: number;
}

/**
 * The glyphs of a cluster, with the text that each gives to a reader who copies it. Marks and reordered vowels
 * stand out of line and would scramble that text, so there a blank glyph as wide as the cluster carries it.
 */
function stepsFor({ text, glyphs, level, typeface, advance }: Cluster): Step[] {
  // Readers turn right-to-left text around, and disagree on a glyph of several letters: each goes alone.
  const texts = level % 2 ? Array.from(text).toReversed() : [text];
  if (glyphs.length === 1 && texts.length === 1 && glyphs[0]?.y === 0) return [{ ...glyphs[0], text }];

  const silent = glyphs.map((glyph) => ({ ...glyph, text: NO_TEXT }));
  const id = typeface.glyphFor(' ');
  if (id === undefined || advance <= 0) return silent;
  const width = advance / texts.length;
  const stretch = width / typeface.metrics(id).advance;
  return [...texts.map((part, index) => ({ id, x: index * width, y: 0, text: part, stretch })), ...silent];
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
  let current: EmbeddedFont | undefined;
  // In thousandths of an em: where the cluster starts, and where the reader's pen is.
  let [start, pen] = [0, 0];
  for (const cluster of clusters) {
    for (const step of stepsFor(cluster)) {
      const font = fontOf(cluster.typeface);
      if (font !== current) operators.push(`/${font.name} 1 Tf`);
      current = font;

      const move = Math.round(pen - start - step.x * 1000);
      if (move !== 0) operators.push(`[${move}]TJ`);
      let show = `<${hexCode(font.codeFor(step.id, step.text))}>Tj`;
      if (step.y !== 0) show = `${numbers(step.y)} Ts ${show} 0 Ts`;
      if (step.stretch) show = `${numbers(step.stretch * 100)} Tz ${show} 100 Tz`;
      operators.push(step.text === NO_TEXT ? `/Span<</ActualText()>>BDC ${show} EMC` : show);
      pen += font.widthOf(step.id) * (step.stretch ?? 1) - move;
    }
    start += cluster.advance * 1000;
  }
  return [...operators, 'ET'].join('\n');
}

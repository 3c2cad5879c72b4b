// Turns a paragraph into glyphs with HarfBuzz, a run for each font and direction.
import * as hb from 'harfbuzzjs';
import { levelsOf } from './bidi.js';
import { replacementTypeface, typefaceFor, type Style, type Typeface } from './typefaces.js';

/** Characters that are drawn as one, and never parted. Measures are in ems, from the cluster's left end. */
export interface Cluster {
  text: string;
  /** Where it starts in its paragraph. */
  index: number;
  level: number;
  typeface: Typeface;
  glyphs: { id: number; x: number; y: number }[];
  advance: number;
}

export interface Paragraph {
  text: string;
  rightToLeft: boolean;
  /** In reading order. */
  clusters: Cluster[];
}

interface Run {
  start: number;
  end: number;
  level: number;
  typeface: Typeface;
  /** What is drawn in place of one grapheme that no font has. */
  substitute?: string;
}

const graphemes = new Intl.Segmenter('en', { granularity: 'grapheme' });
const buffer = new hb.Buffer();

function chooseFont(grapheme: string, style: Style): Pick<Run, 'typeface' | 'substitute'> {
  const own = typefaceFor(grapheme, style);
  if (own) return { typeface: own };
  // A styled letter such as 𝓐 has a plain form.
  const plain = grapheme.normalize('NFKC');
  const typeface = typefaceFor(plain, style);
  return typeface ? { typeface, substitute: plain } : { typeface: replacementTypeface(), substitute: '\ufffd' };
}

function splitIntoRuns(text: string, levels: Uint8Array, style: Style): Run[] {
  const runs: Run[] = [];
  const fonts = new Map<string, ReturnType<typeof chooseFont>>();
  for (const { segment, index } of graphemes.segment(text)) {
    const font = fonts.get(segment) ?? chooseFont(segment, style);
    fonts.set(segment, font);
    const run: Run = { start: index, end: index + segment.length, level: levels[index] ?? 0, ...font };
    const last = runs.at(-1);
    if (last?.typeface === run.typeface && last.level === run.level && !last.substitute && !run.substitute)
      last.end = run.end;
    else runs.push(run);
  }
  return runs;
}

function shapeRun(paragraph: string, { start, end, level, typeface, substitute }: Run): Cluster[] {
  const text = paragraph.slice(start, end);
  buffer.reset();
  buffer.addText(substitute ?? text);
  buffer.setDirection(level % 2 ? hb.Direction.RTL : hb.Direction.LTR);
  buffer.setFlags(hb.BufferFlag.REMOVE_DEFAULT_IGNORABLES);
  buffer.guessSegmentProperties();
  hb.shape(typeface.font, buffer);

  const em = (units = 0) => units / typeface.unitsPerEm;
  const positions = buffer.getGlyphPositions();
  const byOffset = new Map<number, Cluster>();
  for (const [order, glyph] of buffer.getGlyphInfos().entries()) {
    const offset = substitute ? 0 : glyph.cluster;
    const cluster = byOffset.get(offset) ?? {
      text: '',
      index: start + offset,
      level,
      typeface,
      glyphs: [],
      advance: 0,
    };
    byOffset.set(offset, cluster);
    const { xOffset, yOffset, xAdvance } = positions[order] ?? {};
    // Glyph 0 is the empty box.
    if (glyph.codepoint === 0) continue;
    cluster.glyphs.push({ id: glyph.codepoint, x: cluster.advance + em(xOffset), y: em(yOffset) });
    cluster.advance += em(xAdvance);
  }
  const clusters = [...byOffset.values()].toSorted((a, b) => a.index - b.index);
  for (const [order, cluster] of clusters.entries())
    cluster.text = paragraph.slice(cluster.index, clusters[order + 1]?.index ?? end);
  return clusters;
}

/** Shapes each line of a text. Tabs and other control characters become spaces. */
export function shapeText(text: string, style: Style): Paragraph[] {
  const lines = text
    .normalize('NFC')
    .replace(/\p{Cs}/gu, '\ufffd')
    .trim()
    .split(/\r\n|[\n\r\u2028\u2029]/);
  return lines.map((raw) => {
    const line = raw.replace(/\p{Cc}/gu, ' ');
    const { levels, rightToLeft } = levelsOf(line);
    return {
      text: line,
      rightToLeft,
      clusters: splitIntoRuns(line, levels, style).flatMap((run) => shapeRun(line, run)),
    };
  });
}

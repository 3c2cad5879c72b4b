// Where each glyph of a page stands, by the text model of ISO 32000-1, 9.3 and 9.4. pdf.js's own text content
// gives only the width of a whole run, which cannot place a tag in the middle of a line.
import type * as Pdfjs from 'pdfjs-dist/legacy/build/pdf.mjs';

type Matrix = [number, number, number, number, number, number];
export type Point = [x: number, y: number];

export interface PlacedGlyph {
  text: string;
  /** From the glyph's own space, in ems, to the displayed page. */
  matrix: Matrix;
  width: number;
  /** The width with the character spacing. */
  advance: number;
  ascent: number;
  descent: number;
}

interface Font {
  fontMatrix?: number[];
  ascent?: number;
  descent?: number;
}
type Shown = number | { unicode: string; width: number; isSpace: boolean };

const IDENTITY: Matrix = [1, 0, 0, 1, 0, 0];
const shift = (x: number, y: number): Matrix => [1, 0, 0, 1, x, y];
export const apply = ([a, b, c, d, e, f]: Matrix, x: number, y: number): Point => [
  a * x + c * y + e,
  b * x + d * y + f,
];

/** `inner` first, then `outer`. */
function multiply([a, b, c, d, e, f]: Matrix, outer: Matrix): Matrix {
  const [p, q, r, s] = outer;
  return [a * p + b * r, a * q + b * s, c * p + d * r, c * q + d * s, ...apply(outer, e, f)];
}

function toMatrix(values: ArrayLike<number>): Matrix {
  const [a = 1, b = 0, c = 0, d = 1, e = 0, f = 0] = Array.from(values);
  return [a, b, c, d, e, f];
}

function initialState(transform: Matrix) {
  const font: Font = {};
  return {
    transform,
    text: IDENTITY,
    line: IDENTITY,
    font,
    size: 0,
    leading: 0,
    rise: 0,
    scale: 1,
    charSpace: 0,
    wordSpace: 0,
  };
}

function show(state: ReturnType<typeof initialState>, items: Shown[], glyphs: PlacedGlyph[]): void {
  const { font, size, scale } = state;
  const toPage = multiply(state.text, state.transform);
  const ascent = font.ascent && font.ascent > 0.5 && font.ascent < 1.5 ? font.ascent : 0.8;
  const descent = font.descent && Math.abs(font.descent) < 0.6 ? -Math.abs(font.descent) : -0.2;
  let x = 0;
  for (const item of items) {
    if (typeof item === 'number') {
      x -= (item / 1000) * size * scale;
      continue;
    }
    const width = item.width * (font.fontMatrix?.[0] ?? 0.001);
    const text = item.unicode.normalize('NFKC').trim();
    if (text && size !== 0) {
      const matrix = multiply([size * scale, 0, 0, size, x, state.rise], toPage);
      glyphs.push({ text, matrix, width, advance: width + state.charSpace / size, ascent, descent });
    }
    x += (width * size + state.charSpace + (item.isSpace ? state.wordSpace : 0)) * scale;
  }
  state.text = multiply(shift(x, 0), state.text);
}

/** The glyphs of a page in the order in which it draws them, whatever their colour. Spaces are left out. */
export async function glyphsOf(
  { OPS, AnnotationMode }: typeof Pdfjs,
  page: Pdfjs.PDFPageProxy,
): Promise<PlacedGlyph[]> {
  const { fnArray, argsArray } = await page.getOperatorList({ annotationMode: AnnotationMode.DISABLE });
  const glyphs: PlacedGlyph[] = [];
  let state = initialState(toMatrix(page.getViewport({ scale: 1 }).transform));
  const saved: (typeof state)[] = [];
  const startLine = (line: Matrix) => Object.assign(state, { line, text: line });
  const moveLine = (x: number, y: number) => startLine(multiply(shift(x, y), state.line));
  const save = () => saved.push({ ...state });
  const restore = () => (state = saved.pop() ?? state);
  const transform = (values: ArrayLike<number>) => (state.transform = multiply(toMatrix(values), state.transform));
  const setFont = async (name: string, size: number) => {
    // A font that failed to load resolves to its error, and its glyphs get the default metrics.
    state.font = (await new Promise<Font | null>((resolve) => void page.commonObjs.get(name, resolve))) ?? {};
    state.size = size;
  };

  const handlers: Record<number, (...args: never[]) => unknown> = {
    [OPS.save]: save,
    [OPS.restore]: restore,
    [OPS.transform]: (...values: number[]) => transform(values),
    [OPS.paintFormXObjectBegin]: (matrix: ArrayLike<number> | null) => {
      save();
      transform(matrix ?? IDENTITY);
    },
    [OPS.paintFormXObjectEnd]: restore,
    [OPS.beginText]: () => startLine(IDENTITY),
    [OPS.setTextMatrix]: (matrix: ArrayLike<number>) => startLine(toMatrix(matrix)),
    [OPS.moveText]: moveLine,
    [OPS.setLeadingMoveText]: (x: number, y: number) => {
      state.leading = -y;
      moveLine(x, y);
    },
    [OPS.nextLine]: () => moveLine(0, -state.leading),
    [OPS.setLeading]: (leading: number) => (state.leading = leading),
    [OPS.setTextRise]: (rise: number) => (state.rise = rise),
    [OPS.setHScale]: (percent: number) => (state.scale = percent / 100),
    [OPS.setCharSpacing]: (space: number) => (state.charSpace = space),
    [OPS.setWordSpacing]: (space: number) => (state.wordSpace = space),
    [OPS.setFont]: setFont,
    [OPS.setGState]: async (entries: [key: string, value: unknown][]) => {
      for (const [key, value] of entries) if (key === 'Font') await setFont(...(value as [string, number]));
    },
    [OPS.showText]: (items: Shown[]) => show(state, items, glyphs),
  };
  for (const [index, operator] of fnArray.entries()) {
    await handlers[operator]?.(...((argsArray[index] ?? []) as never[]));
  }
  return glyphs;
}

// Where each glyph of a page stands, by the text model of ISO 32000-1, 9.3 and 9.4. pdf.js's own text content
// gives only the width of a whole run, which cannot place a tag in the middle of a line.
import type * as Pdfjs from 'pdfjs-dist';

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
  const setFont = async ([name, size]: [string, number]) => {
    // A font that failed to load resolves to its error, and its glyphs get the default metrics.
    state.font = (await new Promise<Font | null>((resolve) => page.commonObjs.get(name, resolve))) ?? {};
    state.size = size;
  };

  for (const [index, operator] of fnArray.entries()) {
    const args = argsArray[index];
    switch (operator) {
      case OPS.save:
        saved.push({ ...state });
        break;
      case OPS.paintFormXObjectBegin:
        saved.push({ ...state });
        state.transform = multiply(toMatrix(args[0] ?? IDENTITY), state.transform);
        break;
      case OPS.restore:
      case OPS.paintFormXObjectEnd:
        state = saved.pop() ?? state;
        break;
      case OPS.transform:
        state.transform = multiply(toMatrix(args), state.transform);
        break;
      case OPS.beginText:
        startLine(IDENTITY);
        break;
      case OPS.setTextMatrix:
        startLine(toMatrix(args[0]));
        break;
      case OPS.setLeadingMoveText:
        state.leading = -args[1];
        moveLine(args[0], args[1]);
        break;
      case OPS.moveText:
        moveLine(args[0], args[1]);
        break;
      case OPS.nextLine:
        moveLine(0, -state.leading);
        break;
      case OPS.setLeading:
        state.leading = args[0];
        break;
      case OPS.setTextRise:
        state.rise = args[0];
        break;
      case OPS.setHScale:
        state.scale = args[0] / 100;
        break;
      case OPS.setCharSpacing:
        state.charSpace = args[0];
        break;
      case OPS.setWordSpacing:
        state.wordSpace = args[0];
        break;
      case OPS.setFont:
        await setFont(args);
        break;
      case OPS.setGState:
        for (const [key, value] of args[0]) if (key === 'Font') await setFont(value);
        break;
      case OPS.showText:
        show(state, args[0], glyphs);
        break;
    }
  }
  return glyphs;
}

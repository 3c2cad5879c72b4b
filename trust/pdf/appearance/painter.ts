// What goes where in a box, and in which size and colour.
import { createHash } from 'node:crypto';
import type { PDFRef } from 'pdf-lib';
import type { PageSize } from '../types.js';
import { EmbeddedFont } from './embedded-font.js';
import { embedImage, type EmbeddedImage } from './image.js';
import type { Drawing } from './index.js';
import { fitText, type Block } from './lines.js';
import { calibratedRgb, compressedStream, numbers, objects, type Add } from './objects.js';
import { shapeText } from './shape.js';
import { showLine } from './text-operators.js';
import { DOT, OUTLINES, TICK, unitSquare } from './toggles.js';
import { signatureStyle, type Typeface } from './typefaces.js';

const INK_BLUE = [0.09, 0.18, 0.5];
/** Sizes are in points. */
const STYLES = {
  text: { colour: [0.07, 0.08, 0.1], maxSize: 11, wrapBelow: 11 },
  handwriting: { colour: INK_BLUE, maxSize: 34, wrapBelow: 12 },
  italic: { colour: INK_BLUE, maxSize: 20, wrapBelow: 10 },
};
const CAPTION = { colour: [0.38, 0.41, 0.46], maxSize: 6.5, minSize: 4.5, share: 0.4, gap: 2 };
/** A caption never leaves the signature less height than this. */
const MIN_SIGNATURE_HEIGHT = 16;
/** A text box that is taller than this is filled from the top. */
const MAX_CENTRED_HEIGHT = 44;

/** From the bottom left of the box. */
interface Area extends PageSize {
  x: number;
  y: number;
}

function fitCaption(lines: string[], { width, height }: Area): Block | undefined {
  const text = lines
    .map((line) => line.replace(/\s+/g, ' ').trim())
    .filter(Boolean)
    .join('\n');
  const room = Math.min(height * CAPTION.share, height - CAPTION.gap - MIN_SIGNATURE_HEIGHT);
  if (text === '' || room < CAPTION.minSize) return undefined;
  const block = fitText(shapeText(text, 'text'), width, room, CAPTION.maxSize, CAPTION.minSize + 1);
  return block.fontSize >= CAPTION.minSize ? block : undefined;
}

/** Draws the appearances of one revision, which share their fonts and images. */
export class Painter {
  readonly #fonts = new Map<Typeface, EmbeddedFont>();
  readonly #images = new Map<string, EmbeddedImage>();
  readonly #colourSpace: PDFRef;

  constructor(private readonly add: Add) {
    this.#colourSpace = add(calibratedRgb());
  }

  draw({ width, height }: PageSize, content: Drawing, captionLines: string[] = [], matrix?: number[]): PDFRef {
    const resources: Record<'Font' | 'XObject', Record<string, PDFRef>> = { Font: {}, XObject: {} };
    const operators = ['/Ink cs'];
    const write = (block: Block, colour: number[], area: Area, top: number, align: 'left' | 'centre' | 'start') => {
      operators.push(`${numbers(...colour)} sc`);
      for (const line of block.lines) {
        const slack = area.width - line.width * block.fontSize;
        const offset = { left: 0, centre: slack / 2, start: line.rightToLeft ? slack : 0 }[align];
        const [x, y] = [area.x + offset + line.indent * block.fontSize, top - line.baseline * block.fontSize];
        operators.push(
          showLine(line.clusters, x, y, block.fontSize, (typeface) => this.#use(typeface, resources.Font)),
        );
      }
    };

    const [padX, padY] = [Math.min(2, width / 20), Math.min(2, height / 20)];
    const area = { x: padX, y: padY, width: width - 2 * padX, height: height - 2 * padY };
    const caption = fitCaption(captionLines, area);
    const taken = caption ? caption.height + CAPTION.gap : 0;
    const main = { ...area, y: area.y + taken, height: area.height - taken };
    // Initials sit in the middle of their small box; a signature starts where its line does.
    const centred = !caption && width < 2 * height;

    if ('checked' in content) {
      const ink = numbers(...STYLES.text.colour);
      operators.push(
        `q /Ink CS ${numbers(...CAPTION.colour)} SC ${unitSquare({ width, height })}`,
        OUTLINES[content.kind],
      );
      if (content.checked) operators.push(`${ink} SC ${ink} sc`, content.kind === 'check' ? TICK : DOT);
      operators.push('Q');
    } else if (content.kind === 'image') {
      const image = this.#embed(content.png);
      const scale = Math.min(main.width / image.width, main.height / image.height);
      const [w, h] = [image.width * scale, image.height * scale];
      const [x, y] = [main.x + (centred ? (main.width - w) / 2 : 0), main.y + (caption ? 0 : (main.height - h) / 2)];
      resources.XObject.Image = image.ref;
      operators.push(`q ${numbers(w, 0, 0, h, x, y)} cm /Image Do Q`);
    } else if (main.width > 0 && main.height > 0) {
      const typed = content.kind === 'text';
      const style = typed ? 'text' : signatureStyle(content.text);
      const { colour, maxSize, wrapBelow } = STYLES[style];
      const block = fitText(shapeText(content.text, style), main.width, main.height, maxSize, wrapBelow);
      const slack = main.height - block.height;
      const below = caption ? 0 : typed && (content.multiline || height > MAX_CENTRED_HEIGHT) ? slack : slack / 2;
      write(block, colour, main, main.y + below + block.height, typed ? 'start' : centred ? 'centre' : 'left');
    }
    if (caption) write(caption, CAPTION.colour, area, area.y + caption.height, 'left');

    return this.add(
      compressedStream(operators.join('\n'), {
        Type: 'XObject',
        Subtype: 'Form',
        BBox: [0, 0, width, height],
        ...(matrix && { Matrix: matrix }),
        Resources: objects.obj({ ...resources, ColorSpace: { Ink: this.#colourSpace } }),
      }),
    );
  }

  finish(): void {
    for (const font of this.#fonts.values()) font.finish();
    this.#fonts.clear();
  }

  #use(typeface: Typeface, used: Record<string, PDFRef>): EmbeddedFont {
    const font = this.#fonts.get(typeface) ?? new EmbeddedFont(this.add, typeface, `F${this.#fonts.size + 1}`);
    this.#fonts.set(typeface, font);
    used[font.name] = font.ref;
    return font;
  }

  #embed(png: Uint8Array): EmbeddedImage {
    const key = createHash('sha256').update(png).digest('hex');
    const image = this.#images.get(key) ?? embedImage(this.add, png, this.#colourSpace);
    this.#images.set(key, image);
    return image;
  }
}

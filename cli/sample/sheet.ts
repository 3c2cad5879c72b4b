// The stationery of the sample documents.
import { type Color, PDFDocument, type PDFFont, type PDFPage, rgb, StandardFonts } from 'pdf-lib';

// A4. Positions are points from the top left, as the API takes them.
const [WIDTH, HEIGHT] = [595, 842];
export const MARGIN = 64;
export const RIGHT = WIDTH - MARGIN;
export const FOOTER_TOP = 764;

const INK = rgb(0.11, 0.14, 0.19);
export const GREY = rgb(0.38, 0.42, 0.48);
export const ACCENT = rgb(0.09, 0.27, 0.45);
export const RULE = rgb(0.76, 0.79, 0.83);
export const TINT = rgb(0.95, 0.96, 0.98);

interface Style {
  size?: number;
  bold?: boolean;
  color?: Color;
  alignRight?: boolean;
}

export class Sheet {
  constructor(
    private readonly page: PDFPage,
    private readonly regular: PDFFont,
    private readonly bold: PDFFont,
  ) {}

  text(text: string, x: number, top: number, { size = 10, bold, color = INK, alignRight }: Style = {}) {
    const font = bold ? this.bold : this.regular;
    const left = alignRight ? x - font.widthOfTextAtSize(text, size) : x;
    this.page.drawText(text, { x: left, y: HEIGHT - top, size, font, color, lineHeight: 15, maxWidth: RIGHT - left });
  }

  fill(x: number, top: number, width: number, height: number, color: Color) {
    this.page.drawRectangle({ x, y: HEIGHT - top - height, width, height, color });
  }

  clause(number: number, [heading, body]: [string, string], top: number) {
    this.text(`${number}.`, MARGIN, top, { bold: true, color: ACCENT, size: 11 });
    this.text(heading, MARGIN + 22, top, { bold: true, size: 11 });
    this.text(body, MARGIN + 22, top + 18);
  }

  frame(number: number, count: number) {
    const footer = `Page ${number} of ${count}  ·  A sample. The parties are fictional, and it binds nobody.`;
    this.fill(0, 0, WIDTH, 10, ACCENT);
    this.text(footer, MARGIN, FOOTER_TOP + 31, { size: 8, color: GREY });
  }

  /** The line and the caption under a field. */
  underline(label: string, { x, y, width, height }: Record<'x' | 'y' | 'width' | 'height', number>) {
    this.fill(x, y + height + 1, width, 0.6, RULE);
    this.text(label, x, y + height + 13, { size: 8, color: GREY });
  }
}

export async function newDocument(title: string) {
  const document = await PDFDocument.create();
  document.setTitle(title);
  document.setLanguage('en');
  const regular = await document.embedFont(StandardFonts.Helvetica);
  const bold = await document.embedFont(StandardFonts.HelveticaBold);
  return { document, addSheet: () => new Sheet(document.addPage([WIDTH, HEIGHT]), regular, bold) };
}

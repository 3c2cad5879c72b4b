// Lays a report's blocks out on pages, from the top down.
import { drawQr } from './qr.js';
import { PAGE, Sheets } from './sheets.js';
import type { Block, Cell, Report, Table } from './types.js';
import { type Font, type SetLine, typeset } from './typeset.js';

const NAVY = [0.07, 0.19, 0.37];
const INK = [0.09, 0.13, 0.18];
const GREY = [0.33, 0.38, 0.46];
const RULE = [0.84, 0.87, 0.91];
const SHADE = [0.95, 0.96, 0.98];

const FONTS = {
  plain: { size: 8.5, colour: INK },
  strong: { size: 8.5, colour: INK, bold: true },
  muted: { size: 7.5, colour: GREY },
  good: { size: 8.5, colour: [0.09, 0.45, 0.29], bold: true },
  bad: { size: 8.5, colour: [0.7, 0.15, 0.12], bold: true },
  large: { size: 14, colour: NAVY, bold: true },
  title: { size: 24, colour: NAVY, bold: true },
  subject: { size: 13, colour: INK },
  heading: { size: 13, colour: NAVY, bold: true },
  subheading: { size: 9.5, colour: NAVY, bold: true },
} satisfies Record<string, Font>;

const MARGIN = 48;
const WIDTH = PAGE.width - 2 * MARGIN;
const BOTTOM = PAGE.height - 62;
const PAD = { x: 6, y: 4.5 };
/** A row up to this height is never split between pages. */
const WHOLE_ROW = 200;
const QR_SIZE = 104;

const heightOf = (lines: SetLine[]): number => lines.reduce((sum, { height }) => sum + height, 0);

const setCell = (cell: Cell, width: number): SetLine[] =>
  cell.flatMap((text) =>
    typeof text === 'string' ? typeset(text, FONTS.plain, width) : typeset(text.text, FONTS[text.style], width),
  );

class Flow {
  readonly sheets = new Sheets();
  private y = 0;
  /** Headings wait for what follows them, so that none is left at the foot of a page. */
  private headings: { lines: SetLine[]; above: number }[] = [];

  constructor({ issuer, title, subject }: Report) {
    this.newPage();
    this.sheets.fill(NAVY, { x: 0, y: 0, width: PAGE.width, height: 10 });
    this.flow(typeset(issuer, FONTS.subheading, WIDTH));
    this.flow(typeset(title, FONTS.title, WIDTH));
    this.flow(typeset(subject, FONTS.subject, WIDTH));
    this.y += 14;
  }

  add(block: Block): void {
    if (block.kind === 'table') return this.table(block);
    if (block.kind === 'panel') return this.panel(block.lines, block.url);
    if (block.kind === 'paragraph') {
      this.flow(typeset(block.text, FONTS.plain, WIDTH));
      this.y += 5;
      return;
    }
    const followsHeading = this.headings.length > 0;
    const above = block.kind === 'heading' ? 16 : followsHeading ? 0 : 8;
    this.headings.push({ lines: typeset(block.text, FONTS[block.kind], WIDTH), above });
  }

  number(footer: string): void {
    const { sheets } = this;
    for (let page = 0; page < sheets.count; page++) {
      sheets.turnTo(page);
      this.rule(BOTTOM + 14);
      this.column(typeset(footer, FONTS.muted, WIDTH - 80), MARGIN, BOTTOM + 20);
      for (const line of typeset(`Page ${page + 1} of ${sheets.count}`, FONTS.muted, WIDTH)) {
        sheets.write(line, MARGIN + WIDTH - line.width * line.size, BOTTOM + 20);
      }
    }
  }

  private newPage(): void {
    this.sheets.turnTo();
    this.y = MARGIN;
  }

  /** Makes room for this height and the headings before it. Says whether that took a new page. */
  private reserve(height: number): boolean {
    const headings = this.headings.splice(0);
    const needed = headings.reduce((sum, { lines, above }) => sum + above + heightOf(lines) + 4, height);
    const isFull = this.y + needed > BOTTOM;
    if (isFull) this.newPage();
    for (const { lines, above } of headings) {
      this.y = this.column(lines, MARGIN, this.y === MARGIN ? MARGIN : this.y + above) + 4;
    }
    return isFull;
  }

  /** Gives where the lines end. */
  private column(lines: SetLine[], x: number, top: number): number {
    let y = top;
    for (const line of lines) {
      this.sheets.write(line, x, y);
      y += line.height;
    }
    return y;
  }

  private flow(lines: SetLine[]): void {
    for (const line of lines) {
      this.reserve(line.height);
      this.y = this.column([line], MARGIN, this.y);
    }
  }

  private rule(y: number): void {
    this.sheets.fill(RULE, { x: MARGIN, y, width: WIDTH, height: 0.5 });
  }

  private panel(cell: Cell, url: string): void {
    const lines = setCell(cell, WIDTH - QR_SIZE - 42);
    const height = Math.max(heightOf(lines), QR_SIZE) + 20;
    this.reserve(height);
    this.sheets.fill(SHADE, { x: MARGIN, y: this.y, width: WIDTH, height });
    this.column(lines, MARGIN + 16, this.y + (height - heightOf(lines)) / 2);
    drawQr(this.sheets, url, { x: MARGIN + WIDTH - QR_SIZE - 10, y: this.y + 10, width: QR_SIZE, height: QR_SIZE });
    this.y += height + 6;
  }

  private table({ columns, rows }: Table): void {
    const unit = WIDTH / columns.reduce((sum, { share }) => sum + share, 0);
    const widths = columns.map(({ share }) => share * unit);
    const setRow = (row: Cell[]) => widths.map((width, index) => setCell(row[index] ?? [], width - 2 * PAD.x));
    const rowHeight = (cells: SetLine[][]) => Math.max(...cells.map(heightOf)) + 2 * PAD.y;
    const draw = (cells: SetLine[][]) => {
      let x = MARGIN + PAD.x;
      for (const [index, lines] of cells.entries()) {
        this.column(lines, x, this.y + PAD.y);
        x += widths[index] ?? 0;
      }
      this.y += rowHeight(cells);
    };
    const hasTitles = columns.some(({ title }) => title);
    const titles = setRow(columns.map(({ title = '' }) => [{ text: title, style: 'muted' }]));
    const titlesHeight = hasTitles ? rowHeight(titles) : 0;

    for (const [index, row] of rows.entries()) {
      const cells = setRow(row);
      let isFirst = index === 0;
      do {
        const isNewPage = this.reserve(Math.min(rowHeight(cells), WHOLE_ROW) + (isFirst ? titlesHeight : 0));
        if (hasTitles && (isFirst || isNewPage)) {
          this.sheets.fill(SHADE, { x: MARGIN, y: this.y, width: WIDTH, height: titlesHeight });
          draw(titles);
        }
        isFirst = false;
        draw(cells.map((lines) => takeLines(lines, BOTTOM - this.y - 2 * PAD.y)));
      } while (cells.some((lines) => lines.length > 0));
      this.rule(this.y);
    }
    this.y += 4;
  }
}

/** Removes the first lines that fit, and gives them. */
function takeLines(lines: SetLine[], room: number): SetLine[] {
  let left = room + 0.01;
  const end = lines.findIndex(({ height }) => (left -= height) < 0);
  return lines.splice(0, end === -1 ? lines.length : end);
}

/** The same report gives the same bytes. */
export function renderReport(report: Report): Uint8Array {
  const flow = new Flow(report);
  for (const block of report.blocks) flow.add(block);
  flow.number(report.footer);
  return flow.sheets.finish(report);
}

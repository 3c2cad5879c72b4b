// A new PDF (ISO 32000-2, 7.5), and what can be drawn on its pages. Positions are points from the top left.
import { createHash } from 'node:crypto';
import { type PDFObject, PDFRef, PDFString } from 'pdf-lib';
import { EmbeddedFont } from '../pdf/appearance/embedded-font.js';
import { compressedStream, numbers } from '../pdf/appearance/objects.js';
import { showLine } from '../pdf/appearance/text-operators.js';
import type { Typeface } from '../pdf/appearance/typefaces.js';
import { assign, dictOf, type Entries, stringOf, textString } from '../pdf/objects.js';
import type { XrefEntry } from '../pdf/reader/xref.js';
import { serializeIndirect } from '../pdf/writer/serialize.js';
import { xrefTable } from '../pdf/writer/xref-section.js';
import { embedData } from './embedded-data.js';
import type { Report } from './types.js';
import type { SetLine } from './typeset.js';

export const PAGE = { width: 595, height: 842 };

export interface Area {
  x: number;
  y: number;
  width: number;
  height: number;
}

const rectangle = ({ x, y, width, height }: Area): string =>
  `${numbers(x, PAGE.height - y - height, width, height)} re`;

export class Sheets {
  private readonly objects: PDFObject[] = [];
  private readonly fonts = new Map<Typeface, EmbeddedFont>();
  private readonly pages: { contents: PDFRef[]; links: PDFRef[] }[] = [];
  private operators: string[] = [];
  private current = 0;

  get count(): number {
    return this.pages.length;
  }

  /** Draws on this page from now on, counted from 0. Left out, on a new one. */
  turnTo(index = this.pages.length): void {
    this.flush();
    this.pages[index] ??= { contents: [], links: [] };
    this.current = index;
  }

  fill(colour: number[], ...areas: Area[]): void {
    this.operators.push(`${numbers(...colour)} rg`, ...areas.map(rectangle), 'f');
  }

  write({ clusters, indent, font, size }: SetLine, x: number, top: number): void {
    const colour = numbers(...font.colour);
    // An outline makes any script bold, with no second font for each.
    const weight = font.bold ? `${colour} RG ${numbers(size / 32)} w 1 j 2 Tr` : '0 Tr';
    const baseline = PAGE.height - top - font.size * 1.07;
    this.operators.push(`${colour} rg ${weight}`, showLine(clusters, x + indent * size, baseline, size, this.fontOf));
  }

  link({ x, y, width, height }: Area, url: string): void {
    const Rect = [x, PAGE.height - y - height, x + width, PAGE.height - y];
    const A = { S: 'URI', URI: stringOf(Buffer.from(url)) };
    const link = dictOf({ Type: 'Annot', Subtype: 'Link', F: 4, Border: [0, 0, 0], Rect, A });
    this.pages[this.current]?.links.push(this.add(link));
  }

  finish({ title, subject, issuer, data, attachments }: Report): Buffer {
    this.flush();
    for (const font of this.fonts.values()) font.finish();
    const Font = Object.fromEntries([...this.fonts.values()].map(({ name, ref }) => [name, ref]));
    const tree = dictOf({ Type: 'Pages', Count: this.count });
    const Parent = this.add(tree);
    const shared = { Type: 'Page', Parent, MediaBox: [0, 0, PAGE.width, PAGE.height] };
    const Resources = this.add(dictOf({ Font }));
    const Kids = this.pages.map(({ contents, links }) =>
      this.add(dictOf({ ...shared, Resources, Contents: contents, Annots: links })),
    );
    assign(tree, { Kids });
    const catalog = {
      Type: 'Catalog',
      Pages: Parent,
      Lang: PDFString.of('en'),
      ViewerPreferences: { DisplayDocTitle: true },
      Names: embedData(this.add, data, attachments),
    };
    const info = { Title: textString(`${title}: ${subject}`), Author: textString(issuer) };
    return this.serialize({ Root: this.add(dictOf(catalog)), Info: this.add(dictOf(info)) });
  }

  private readonly add = (object: PDFObject): PDFRef => PDFRef.of(this.objects.push(object));

  private readonly fontOf = (typeface: Typeface): EmbeddedFont => {
    let font = this.fonts.get(typeface);
    if (!font) this.fonts.set(typeface, (font = new EmbeddedFont(this.add, typeface, `F${this.fonts.size + 1}`)));
    return font;
  };

  /** Compressed at once, so that thousands of pages fit in memory. */
  private flush(): void {
    if (this.operators.length === 0) return;
    this.pages[this.current]?.contents.push(this.add(compressedStream(`${this.operators.join('\n')}\n`)));
    this.operators = [];
  }

  private serialize(trailer: Entries): Buffer {
    const header = Buffer.from('%PDF-1.7\n%\xe2\xe3\xcf\xd3\n', 'latin1');
    const entries = new Map<number, XrefEntry>([[0, { kind: 'free' }]]);
    let offset = header.length;
    const parts = this.objects.map((object, index) => {
      const part = Buffer.concat(serializeIndirect(PDFRef.of(index + 1), object, undefined));
      entries.set(index + 1, { kind: 'plain', offset, generation: 0 });
      offset += part.length;
      return part;
    });
    const body = Buffer.concat([header, ...parts]);
    const id = stringOf(createHash('sha256').update(body).digest().subarray(0, 16));
    const table = xrefTable(entries, dictOf({ ...trailer, Size: entries.size, ID: [id, id] }));
    return Buffer.concat([body, ...table, Buffer.from(`startxref\n${offset}\n%%EOF\n`)]);
  }
}

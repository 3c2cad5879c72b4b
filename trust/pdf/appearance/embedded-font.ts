// A font's subset as a composite font (ISO 32000-1, 9.7), with the ToUnicode map and CIDSet that PDF/A asks for.
import { createHash } from 'node:crypto';
import { PDFName, PDFString, type PDFDict, type PDFRef } from 'pdf-lib';
import { compressedStream, objects, type Add } from './objects.js';
import { subsetFont } from './subset.js';
import type { Typeface } from './typefaces.js';

const SYMBOLIC = 4;
const MAX_CMAP_SECTION = 100;
/** A CMap's strings hold 512 bytes. */
const MAX_TEXT_LENGTH = 256;
/** Codes have 16 bits: this leaves one for every glyph of the largest font. */
const MAX_SPELLED_CODES = 30_000;

export const hexCode = (code: number) => code.toString(16).padStart(4, '0');

function toUnicode(texts: string[]): string {
  const entries = texts.map(
    (text, index) => `<${hexCode(index + 1)}> <${Buffer.from(text, 'utf16le').swap16().toString('hex')}>`,
  );
  const sections = [];
  for (let start = 0; start < entries.length; start += MAX_CMAP_SECTION) {
    const section = entries.slice(start, start + MAX_CMAP_SECTION);
    sections.push(`${section.length} beginbfchar`, ...section, 'endbfchar');
  }
  return [
    '/CIDInit /ProcSet findresource begin 12 dict begin begincmap',
    '/CIDSystemInfo << /Registry (Adobe) /Ordering (UCS) /Supplement 0 >> def',
    '/CMapName /Adobe-Identity-UCS def /CMapType 2 def',
    '1 begincodespacerange <0000> <ffff> endcodespacerange',
    ...sections,
    'endcmap CMapName currentdict /CMap defineresource pop end end',
  ].join('\n');
}

/** The first `count` bits, set. */
const leadingBits = (count: number) =>
  Uint8Array.from({ length: Math.ceil(count / 8) }, (_, index) => 0xff00 >> Math.min(8, count - index * 8));

export class EmbeddedFont {
  readonly ref: PDFRef;
  readonly #dictionary: PDFDict = objects.obj({ Type: 'Font', Subtype: 'Type0', Encoding: 'Identity-H' });
  readonly #codes = new Map<string, { code: number; glyph: number; text: string }>();

  constructor(
    private readonly add: Add,
    private readonly typeface: Typeface,
    /** Its name in a form's resources. */
    readonly name: string,
  ) {
    this.ref = add(this.#dictionary);
  }

  /** A glyph has a code for each text that it stands for, so that the text can always be read back. */
  codeFor(glyph: number, wanted: string): number {
    const text = this.#codes.size < MAX_SPELLED_CODES && wanted.length <= MAX_TEXT_LENGTH ? wanted : '\ufffd';
    const key = `${glyph} ${text}`;
    const entry = this.#codes.get(key) ?? { code: this.#codes.size + 1, glyph, text };
    this.#codes.set(key, entry);
    return entry.code;
  }

  /** In thousandths of an em, as a reader will move on after the glyph. */
  widthOf(glyph: number): number {
    return Math.round(this.typeface.metrics(glyph).advance * 1000);
  }

  /** Writes the subset, once all text is drawn. */
  finish(): void {
    const entries = [...this.#codes.values()];
    const glyphs = entries.map(({ glyph }) => glyph);
    const program = subsetFont(this.typeface.path, glyphs);
    const tag = createHash('sha256')
      .update(program)
      .digest()
      .subarray(0, 6)
      .map((byte) => 65 + (byte % 26));
    const name = `${String.fromCharCode(...tag)}+${this.typeface.name}`;
    const glyphByCode = Uint8Array.from([0, ...glyphs].flatMap((glyph) => [glyph >> 8, glyph & 0xff]));

    const descendant = objects.obj({
      Type: 'Font',
      Subtype: 'CIDFontType2',
      BaseFont: name,
      CIDSystemInfo: { Registry: PDFString.of('Adobe'), Ordering: PDFString.of('Identity'), Supplement: 0 },
      FontDescriptor: this.add(this.#descriptor(name, program, glyphs)),
      W: [1, glyphs.map((glyph) => this.widthOf(glyph))],
      CIDToGIDMap: this.add(compressedStream(glyphByCode)),
    });
    this.#dictionary.set(PDFName.of('BaseFont'), PDFName.of(name));
    this.#dictionary.set(PDFName.of('DescendantFonts'), objects.obj([this.add(descendant)]));
    this.#dictionary.set(
      PDFName.of('ToUnicode'),
      this.add(compressedStream(toUnicode(entries.map(({ text }) => text)))),
    );
  }

  #descriptor(name: string, program: Uint8Array, glyphs: number[]): PDFDict {
    const inks = glyphs.map((glyph) => this.typeface.metrics(glyph));
    const edge = (side: 'left' | 'bottom' | 'right' | 'top', pick: typeof Math.min) =>
      Math.round(inks.reduce((extreme, ink) => pick(extreme, ink[side]), 0) * 1000);
    return objects.obj({
      Type: 'FontDescriptor',
      FontName: name,
      Flags: SYMBOLIC,
      FontBBox: [edge('left', Math.min), edge('bottom', Math.min), edge('right', Math.max), edge('top', Math.max)],
      // Readers use these to draw a selection, and to imitate a font that is not embedded.
      ItalicAngle: 0,
      Ascent: 800,
      Descent: -240,
      CapHeight: 714,
      StemV: 80,
      FontFile2: this.add(compressedStream(program, { Length1: program.length })),
      CIDSet: this.add(compressedStream(leadingBits(glyphs.length + 1))),
    });
  }
}

// Indirect objects and object streams (ISO 32000-2, 7.3.10 and 7.5.7), parsed when first asked for.
import { PDFNull, type PDFObject, PDFRawStream, PDFRef } from 'pdf-lib';
import { type Cipher, decryptObject, openCipher } from '../encryption/cipher.js';
import { entryOf } from '../objects.js';
import { decodeStream } from './filters.js';
import { type Budget, damaged, MAX_NESTING } from './limits.js';
import { Parser } from './parser.js';
import { Values } from './values.js';
import { type Locator, seekObject, type Xref, type XrefEntry } from './xref.js';

interface ObjectStream {
  data: Buffer;
  /** By object number, in the stream's order. */
  offsets: Map<number, number>;
}

/** Any revision's objects. */
export type Objects = ObjectStore<Locator>;

export class ObjectStore<Index extends Locator = Xref> extends Values {
  readonly cipher: Cipher | undefined;
  private readonly defined = new Map<PDFRef, PDFObject>();
  private readonly parsed: Map<XrefEntry, PDFObject>;
  private readonly objectStreams: Map<PDFRawStream, ObjectStream>;
  private depth = 0;

  /** Given another revision of the file in place of a password, it shares that one's key and what it has parsed. */
  constructor(
    private readonly body: Buffer,
    readonly xref: Index,
    readonly budget: Budget,
    access: string | undefined | Objects,
  ) {
    super();
    const other = typeof access === 'object' ? access : undefined;
    this.parsed = other?.parsed ?? new Map<XrefEntry, PDFObject>();
    this.objectStreams = other?.objectStreams ?? new Map<PDFRawStream, ObjectStream>();
    // What is read before the cipher exists is taken as it stands, as /Encrypt and /ID must be.
    this.cipher = typeof access === 'object' ? access.cipher : openCipher(this, xref.trailer, access);
  }

  override resolve(object: PDFObject | undefined): PDFObject | undefined {
    if (!(object instanceof PDFRef)) return super.resolve(object);
    if (this.depth >= MAX_NESTING) throw damaged('its references run in a circle');
    this.depth++;
    try {
      return this.resolve(this.defined.get(object) ?? this.load(object));
    } finally {
      this.depth--;
    }
  }

  protected override onUse(bytes: number): void {
    this.budget.spend('bytes to search', bytes);
  }

  /** Lets a new revision's object be found like any other. */
  define(ref: PDFRef, object: PDFObject): void {
    this.defined.set(ref, object);
  }

  decode(stream: PDFRawStream): Buffer {
    return decodeStream(stream, this, this.budget);
  }

  objectStream(number: number): ObjectStream {
    const stream = this.resolve(PDFRef.of(number));
    if (!(stream instanceof PDFRawStream)) throw damaged(`object stream ${number} is missing`);
    const known = this.objectStreams.get(stream);
    if (known) return known;
    const data = this.decode(stream);
    const first = this.number(stream.dict, 'First') ?? 0;
    const offsets = new Map<number, number>();
    const parser = new Parser(data, 0, this.budget);
    for (let left = this.number(stream.dict, 'N') ?? 0; left > 0; left--) {
      this.budget.spend('values', 1);
      const member = parser.integer();
      const offset = parser.integer();
      if (member === undefined || offset === undefined) throw damaged(`object stream ${number} cannot be read`);
      offsets.set(member, first + offset);
    }
    this.objectStreams.set(stream, { data, offsets });
    return { data, offsets };
  }

  /** The object as it is written, which may be a reference in turn. */
  load(ref: PDFRef): PDFObject {
    const entry = this.xref.entries.get(ref.objectNumber);
    if (!entry || entry.kind === 'free' || generationOf(entry) !== ref.generationNumber) return PDFNull;
    const object = this.parsed.get(entry) ?? this.parse(ref, entry);
    this.parsed.set(entry, object);
    return object;
  }

  private parse(ref: PDFRef, entry: Exclude<XrefEntry, { kind: 'free' }>): PDFObject {
    if (entry.kind === 'packed') {
      const { data, offsets } = this.objectStream(entry.stream);
      const offset = offsets.get(ref.objectNumber);
      if (offset === undefined) throw damaged(`object ${ref.objectNumber} is not in its object stream`);
      return new Parser(data, offset, this.budget).object();
    }
    const parser = new Parser(this.body, 0, this.budget);
    seekObject(parser, ref.objectNumber, entry);
    const object = parser.object((length) => this.resolve(length));
    const isClear = !this.cipher || ref === entryOf(this.xref.trailer, 'Encrypt');
    return isClear ? object : decryptObject(object, ref, this.cipher);
  }
}

export const generationOf = (entry: XrefEntry | undefined): number => (entry?.kind === 'plain' ? entry.generation : 0);

// Indirect objects and object streams (ISO 32000-2, 7.3.10 and 7.5.7), parsed when first asked for.
import { PDFNull, type PDFObject, PDFRawStream, PDFRef } from 'pdf-lib';
import { type Cipher, decryptObject, openCipher } from '../encryption/cipher.js';
import { decodeStream } from './filters.js';
import { type Budget, damaged, MAX_NESTING } from './limits.js';
import { Parser } from './parser.js';
import { Values } from './values.js';
import { seekObject, type Xref } from './xref.js';

interface ObjectStream {
  data: Buffer;
  /** By object number, in the stream's order. */
  offsets: Map<number, number>;
}

export class ObjectStore extends Values {
  readonly cipher: Cipher | undefined;
  private readonly objects = new Map<PDFRef, PDFObject>();
  private readonly objectStreams = new Map<number, ObjectStream>();
  private depth = 0;

  constructor(
    private readonly body: Buffer,
    readonly xref: Xref,
    readonly budget: Budget,
    password: string | undefined,
  ) {
    super();
    // What is read before the cipher exists is taken as it stands, as /Encrypt and /ID must be.
    this.cipher = openCipher(this, xref.trailer, password);
  }

  override resolve(object: PDFObject | undefined): PDFObject | undefined {
    if (!(object instanceof PDFRef)) return super.resolve(object);
    if (this.depth >= MAX_NESTING) throw damaged('its references run in a circle');
    this.depth++;
    try {
      const value = this.objects.get(object) ?? this.load(object);
      this.objects.set(object, value);
      return this.resolve(value);
    } finally {
      this.depth--;
    }
  }

  protected override onUse(bytes: number): void {
    this.budget.spend('bytes to search', bytes);
  }

  /** Lets a new revision's object be found like any other. */
  define(ref: PDFRef, object: PDFObject): void {
    this.objects.set(ref, object);
  }

  decode(stream: PDFRawStream): Buffer {
    return decodeStream(stream, this, this.budget);
  }

  objectStream(number: number): ObjectStream {
    const known = this.objectStreams.get(number);
    if (known) return known;
    const stream = this.resolve(PDFRef.of(number));
    if (!(stream instanceof PDFRawStream)) throw damaged(`object stream ${number} is missing`);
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
    this.objectStreams.set(number, { data, offsets });
    return { data, offsets };
  }

  private load(ref: PDFRef): PDFObject {
    const entry = this.xref.entries.get(ref.objectNumber);
    if (entry?.kind === 'packed' && ref.generationNumber === 0) {
      const { data, offsets } = this.objectStream(entry.stream);
      const offset = offsets.get(ref.objectNumber);
      if (offset === undefined) throw damaged(`object ${ref.objectNumber} is not in its object stream`);
      return new Parser(data, offset, this.budget).object();
    }
    if (entry?.kind !== 'plain' || entry.generation !== ref.generationNumber) return PDFNull;
    const parser = new Parser(this.body, 0, this.budget);
    seekObject(parser, ref.objectNumber, entry);
    const object = parser.object((length) => this.resolve(length));
    return this.cipher ? decryptObject(object, ref, this.cipher) : object;
  }
}

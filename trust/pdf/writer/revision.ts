// An incremental update (ISO 32000-2, 7.5.6): the bytes before it stay as they are.
import { type PDFDict, type PDFObject, PDFRef } from 'pdf-lib';
import { hash } from '../encryption/file-key.js';
import { assign, bytesOf, type Entries, isString, stringOf } from '../objects.js';
import { highestReference } from '../reader/highest-reference.js';
import { MAX_OBJECT_NUMBER } from '../reader/limits.js';
import { builtOn, type Pdf } from '../reader/open.js';
import type { XrefEntry } from '../reader/xref.js';
import { serializeIndirect } from './serialize.js';
import { xrefStream, xrefTable } from './xref-section.js';

/** Trailer entries that describe one section, and so are not carried into the next. */
const SECTION_KEYS = ['XRefStm', 'Type', 'W', 'Index', 'Length', 'Filter', 'DecodeParms', 'DL'];

/** More than all later revisions will take. */
const NEAR_NUMBERS = 100_000;

/** The changing half of the file's identifier: twelve bytes of a hash, and four that tie them to one section. */
function fingerprintOf(digest: Buffer, start: number): Buffer {
  const head = digest.subarray(0, 12);
  return Buffer.concat([head, hash('sha256', head, Buffer.from(String(start)))], 16);
}

/** Its /Size is then above the missing numbers already, and the file need not be searched again. */
function endsInOurs({ store }: Pdf): boolean {
  const { trailer, offset } = store.xref;
  const [, id] = store.oneOrMany(trailer, 'ID');
  return isString(id) && offset !== undefined && fingerprintOf(bytesOf(id), offset).equals(bytesOf(id));
}

export class Revision {
  private readonly objects = new Map<PDFRef, PDFObject>();
  private nextNumber: number;

  constructor(readonly pdf: Pdf) {
    const { trailer, entries } = pdf.store.xref;
    const size = pdf.store.number(trailer, 'Size') ?? 1;
    this.nextNumber = Number.isInteger(size) && size > 0 && size < MAX_OBJECT_NUMBER / 2 ? size : 1;
    for (const number of entries.keys()) this.nextNumber = Math.max(this.nextNumber, number + 1);
    // A new object under a number that the file refers to, but lacks, would become part of a page.
    if (endsInOurs(pdf)) return;
    this.nextNumber = Math.max(this.nextNumber, highestReference(pdf, this.nextNumber + NEAR_NUMBERS) + 1);
  }

  /** The highest object number in use. */
  get lastNumber(): number {
    return this.nextNumber - 1;
  }

  /** The object is written as it stands when the revision is, so it may still change. */
  add(object: PDFObject): PDFRef {
    const ref = PDFRef.of(this.nextNumber++);
    this.objects.set(ref, object);
    this.pdf.store.define(ref, object);
    return ref;
  }

  /** Changes entries of an indirect dictionary. `undefined` deletes one. */
  update({ ref, dict }: { ref: PDFRef; dict: PDFDict }, entries: Entries): void {
    assign(dict, entries);
    this.objects.set(ref, dict);
  }

  /** Leaves out an object that was added. */
  discard(ref: PDFRef): void {
    this.objects.delete(ref);
  }

  has(ref: PDFRef): boolean {
    return this.objects.has(ref);
  }

  /** The whole file with this revision at its end, and where in it each of the revision's objects starts. */
  write(): { bytes: Buffer; positions: Map<PDFRef, number> } {
    const { bytes: original, headerOffset, store } = this.pdf;
    // A rebuilt cross-reference has no earlier section to lean on, so it is written whole.
    const entries = new Map<number, XrefEntry>(store.xref.offset === undefined ? store.xref.entries : []);
    const positions = new Map<PDFRef, number>();
    const parts: Uint8Array[] = [];
    let length = original.length;
    const append = (more: Uint8Array[]): void => {
      for (const part of more) length += part.length;
      parts.push(...more);
    };
    const enter = (ref: PDFRef): void => {
      positions.set(ref, length);
      entries.set(ref.objectNumber, { kind: 'plain', offset: length - headerOffset, generation: ref.generationNumber });
    };

    append([Buffer.from('\n')]);
    for (const [ref, object] of this.objects) {
      enter(ref);
      append(serializeIndirect(ref, object, store.cipher));
    }

    const start = length - headerOffset;
    const trailer = this.trailer(fingerprintOf(hash('sha256', Buffer.concat(parts)), start));
    entries.set(0, { kind: 'free' });
    if (store.xref.style === 'stream') {
      const ref = PDFRef.of(this.nextNumber);
      enter(ref);
      assign(trailer, { Size: this.nextNumber + 1 });
      append(xrefStream(entries, trailer, ref));
    } else {
      append(xrefTable(entries, trailer));
    }
    append([Buffer.from(`startxref\n${start}\n%%EOF\n`)]);
    const bytes = Buffer.concat([original, ...parts], length);
    builtOn.set(bytes, store.xref);
    return { bytes, positions };
  }

  private trailer(fingerprint: Buffer): PDFDict {
    const { store } = this.pdf;
    const trailer = store.xref.trailer.clone();
    assign(trailer, Object.fromEntries(SECTION_KEYS.map((key) => [key, undefined])));
    assign(trailer, { Size: this.nextNumber, Prev: store.xref.offset });
    // The first half of the identifier is permanent, and an encrypted file's key depends on it.
    const [first] = store.oneOrMany(trailer, 'ID');
    const permanent = isString(first) ? bytesOf(first) : Buffer.from(store.cipher ? [] : fingerprint);
    assign(trailer, { ID: [stringOf(permanent), stringOf(fingerprint)] });
    return trailer;
  }
}

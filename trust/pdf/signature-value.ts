// The signature dictionary and its byte ranges (ISO 32000-2, 12.8.1; ETSI EN 319 142-1, 5.3).
import { PDFHexString, PDFRef } from 'pdf-lib';
import { hashOf } from '../algorithms.js';
import type { Digest } from '../types.js';
import { asBuffer } from '../x509/ber.js';
import type { Node } from './form/form-editor.js';
import { dictOf, type Entries } from './objects.js';
import type { Revision } from './writer/revision.js';

/** A whole file whose signature is yet to be put in. */
export interface Unsigned {
  bytes: Uint8Array;
  /** The hexadecimal string that waits for the signature, with its brackets. */
  gap: { start: number; end: number };
}

/** As wide as any real offset. */
const WIDE = 9_999_999_999;

/** Gives `field` a signature dictionary, with `space` bytes kept for its value. */
export function addSignatureValue(revision: Revision, field: Node, space: number, entries: Entries): PDFRef {
  const V = revision.add(
    dictOf({
      // These two stand before any text of the caller's, so the first brackets in the object are theirs.
      ByteRange: [0, WIDE, WIDE, WIDE],
      Contents: PDFHexString.of('00'.repeat(space)),
      Filter: 'Adobe.PPKLite',
      ...entries,
    }),
  );
  revision.update(field, { V });
  // Poppler does not let a widget inherit the value, and would list each as a field that is not signed.
  const { store } = revision.pdf;
  for (const ref of store.items(field.dict, 'Kids')) {
    const dict = store.asDict(ref);
    if (dict && ref instanceof PDFRef) revision.update({ ref, dict }, { V });
  }
  return V;
}

/** Writes the revision, and gives the hash of all but the value's place. */
export function writeForSigning(revision: Revision, value: PDFRef, digest: Digest): Unsigned & { hash: Uint8Array } {
  const { bytes, positions } = revision.write();
  const rangeStart = bytes.indexOf('[', positions.get(value));
  const rangeEnd = bytes.indexOf(']', rangeStart) + 1;
  const start = bytes.indexOf('<', rangeEnd);
  const end = bytes.indexOf('>', start) + 1;
  bytes.write(`[0 ${start} ${end} ${bytes.length - end}]`.padEnd(rangeEnd - rangeStart), rangeStart);
  return { bytes, gap: { start, end }, hash: hashOf(digest, bytes.subarray(0, start), bytes.subarray(end)) };
}

export const fits = ({ gap }: Unsigned, value: Uint8Array): boolean => 2 * value.length <= gap.end - gap.start - 2;

/** Writes into the file's own bytes. */
export function embed({ bytes, gap }: Unsigned, value: Uint8Array): Uint8Array {
  const digits = asBuffer(value).toString('hex');
  asBuffer(bytes).write(digits.padEnd(gap.end - gap.start - 2, '0'), gap.start + 1);
  return bytes;
}

// The signature dictionary and its byte ranges (ISO 32000-2, 12.8.1; ETSI EN 319 142-1, 5.3).
import { createHash } from 'node:crypto';
import { PDFHexString, PDFRef, PDFString } from 'pdf-lib';
import { TrustError } from '../errors.js';
import type { Node } from './form/form-editor.js';
import { assign, dictOf, type Entries, textString } from './objects.js';
import type { SignOptions } from './types.js';
import type { Revision } from './writer/revision.js';

/** A whole file whose signature is yet to be put in. */
interface UnsignedRevision {
  bytes: Buffer;
  /** The SHA-256 of the byte ranges. */
  digest: Buffer;
  /** The hexadecimal string that waits for the signature, with its brackets. */
  gap: { start: number; end: number };
}

/** As wide as any real offset. */
const WIDE = 9_999_999_999;

/** Writes the revision with `space` bytes kept for the signature of `field`. */
export function writeForSigning(
  revision: Revision,
  field: Node,
  space: number,
  options: SignOptions,
): UnsignedRevision {
  const optional = (text: string | undefined) => (text ? textString(text) : undefined);
  const V = revision.add(
    dictOf({
      Type: 'Sig',
      Filter: 'Adobe.PPKLite',
      SubFilter: 'ETSI.CAdES.detached',
      // These two stand before any text of the caller's, so the first brackets in the object are theirs.
      ByteRange: [0, WIDE, WIDE, WIDE],
      Contents: PDFHexString.of('00'.repeat(space)),
      M: PDFString.fromDate(options.time),
      Name: optional(options.name),
      Reason: optional(options.reason),
      Location: optional(options.location),
      Reference: lockReference(revision, field),
    }),
  );
  revision.update(field, { V });
  // Poppler does not let a widget inherit the value, and would list each as a field that is not signed.
  const { store } = revision.pdf;
  for (const ref of store.items(field.dict, 'Kids')) {
    const dict = store.asDict(ref);
    if (dict && ref instanceof PDFRef) revision.update({ ref, dict }, { V });
  }

  const { bytes, positions } = revision.write();
  const rangeStart = bytes.indexOf('[', positions.get(V));
  const rangeEnd = bytes.indexOf(']', rangeStart) + 1;
  const start = bytes.indexOf('<', rangeEnd);
  const end = start + 2 * space + 2;
  bytes.write(`[0 ${start} ${end} ${bytes.length - end}]`.padEnd(rangeEnd - rangeStart), rangeStart);
  const digest = createHash('sha256').update(bytes.subarray(0, start)).update(bytes.subarray(end)).digest();
  return { bytes, digest, gap: { start, end } };
}

export function embedSignature({ bytes, gap }: UnsignedRevision, cms: Uint8Array): Uint8Array {
  const digits = Buffer.from(cms).toString('hex');
  if (digits.length > gap.end - gap.start - 2) {
    throw new TrustError(
      'signature_invalid',
      'The signature is larger than its certificate allows. Check that the key belongs to it.',
    );
  }
  bytes.write(digits, gap.start + 1);
  return bytes;
}

/** Signing a field that has a lock puts the lock into force (12.8.2.4). */
function lockReference({ pdf: { store, catalogRef } }: Revision, field: Node): Entries[] | undefined {
  const lock = store.dict(field.dict, 'Lock');
  if (!lock) return undefined;
  const TransformParams = lock.clone();
  assign(TransformParams, { Type: 'TransformParams', V: '1.2' });
  return [{ Type: 'SigRef', TransformMethod: 'FieldMDP', Data: catalogRef, TransformParams }];
}

/** Which records go into which part. A record is never split, so that each part can be checked alone. */
import { archiveLimits } from './limits.js';

export interface Weight {
  bytes: number;
  textBytes: number;
  files: number;
}

/** For the seal with its timestamps and revocation data, and the heads of the manifest and the index. */
const SEAL_BYTES = 32 * 1024;
/** A file's two headers in the ZIP and its lines in the manifest, each with its path; or a record's lines. */
const LISTING_BYTES = 320;
/** Deflating what is compressed already makes it a little longer. */
const GROWTH = 1.001;

export function weightOf(files: { path: string; size: number; isText: boolean }[], indexBytes: number): Weight {
  const weight = { bytes: LISTING_BYTES + indexBytes, textBytes: indexBytes, files: Math.max(files.length, 1) };
  for (const { path, size, isText } of files) {
    weight.bytes += Math.ceil(size * GROWTH) + LISTING_BYTES + 3 * Buffer.byteLength(path);
    if (isText) weight.textBytes += size;
  }
  return weight;
}

/** Keeps their order, and gives at least one part. An item that fits in no part gets one to itself. */
export async function* inParts<Item>(
  weighed: AsyncIterable<[Item, Weight]> | Iterable<[Item, Weight]>,
  partBytes: number,
): AsyncGenerator<Item[]> {
  const room = {
    bytes: partBytes - SEAL_BYTES,
    textBytes: archiveLimits.textBytesInPart,
    files: archiveLimits.filesInPart,
  };
  const measures = ['bytes', 'textBytes', 'files'] as const;
  let [items, left] = [[] as Item[], { ...room }];
  for await (const [item, weight] of weighed) {
    if (items.length > 0 && measures.some((measure) => weight[measure] > left[measure])) {
      yield items;
      [items, left] = [[], { ...room }];
    }
    items.push(item);
    for (const measure of measures) left[measure] -= weight[measure];
  }
  yield items;
}

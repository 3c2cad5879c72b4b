// Reads a PNG (ISO/IEC 15948) from a stranger. UPNG trusts what it is given, so it sees only chunks checked here.
import { crc32, inflateSync } from 'node:zlib';
import { decode, toRGBA8 } from 'pdf-lib/upng';
import { TrustError } from '../../errors.js';

const MAX_PIXELS = 4_000_000;
const SIGNATURE = Buffer.from('89504e470d0a1a0a', 'hex');
const COLOUR_TYPES: Record<number, { channels: number; depths: number[] }> = {
  0: { channels: 1, depths: [1, 2, 4, 8, 16] },
  2: { channels: 3, depths: [8, 16] },
  3: { channels: 1, depths: [1, 2, 4, 8] },
  4: { channels: 2, depths: [8, 16] },
  6: { channels: 4, depths: [8, 16] },
};
type Pass = [left: number, top: number, across: number, down: number];
const WHOLE: Pass[] = [[0, 0, 1, 1]];
// prettier-ignore
const ADAM7: Pass[] = [[0, 0, 8, 8], [4, 0, 8, 8], [0, 4, 4, 8], [2, 0, 4, 4], [0, 2, 2, 4], [1, 0, 2, 2], [0, 1, 1, 2]];

/** A pixel is ink when, on white paper, one of its channels is at least this much darker. */
const MIN_INK = 16;

export interface Bitmap {
  width: number;
  height: number;
  rgba: Uint8Array;
  /** The pixels that hold ink; `right` and `bottom` are just outside. */
  ink: { left: number; top: number; right: number; bottom: number };
}

const invalid = (message: string, cause?: unknown) => new TrustError('image_invalid', message, { cause });

/** The chunks that make the picture, each with its length, type and checksum. */
export function pictureChunks(file: Buffer): { type: string; whole: Buffer; data: Buffer }[] {
  const chunks = [];
  for (let start = SIGNATURE.length, type = ''; type !== 'IEND';) {
    const end = start + 8 + file.readUInt32BE(start);
    type = file.toString('latin1', start + 4, start + 8);
    if (file.readUInt32BE(end) !== crc32(file.subarray(start + 4, end))) throw new Error(`Bad checksum in ${type}`);
    if (['IHDR', 'PLTE', 'tRNS', 'IDAT', 'IEND'].includes(type)) {
      chunks.push({ type, whole: file.subarray(start, end + 4), data: file.subarray(start + 8, end) });
    }
    start = end + 4;
  }
  return chunks;
}

/** Checks that the compressed data holds just the rows that the header promises. */
function checkRows(header: Buffer, compressed: Buffer): void {
  const [width, height] = [header.readUInt32BE(0), header.readUInt32BE(4)];
  if (width * height > MAX_PIXELS) {
    throw invalid(`The image has ${width} × ${height} pixels, more than the 4 megapixels allowed. Make it smaller.`);
  }
  const [depth = 0, colourType = -1, , , interlace = -1] = header.subarray(8);
  const format = COLOUR_TYPES[colourType];
  const layout = [WHOLE, ADAM7][interlace];
  if (!format?.depths.includes(depth) || !layout || width * height === 0) throw new Error('Bad header');

  const passes = layout.map(([left, top, across, down]) => {
    const columns = Math.ceil((width - left) / across);
    return {
      rows: columns > 0 ? Math.ceil((height - top) / down) : 0,
      stride: 1 + Math.ceil((columns * format.channels * depth) / 8),
    };
  });
  const size = passes.reduce((sum, { rows, stride }) => sum + rows * stride, 0);
  const data = inflateSync(compressed, { maxOutputLength: size });
  if (data.length !== size) throw new Error('Rows are missing');
  let offset = 0;
  for (const { rows, stride } of passes) {
    for (let row = 0; row < rows; row++, offset += stride)
      if (data.readUInt8(offset) > 4) throw new Error('Bad filter');
  }
}

function decodePixels(file: Buffer): Omit<Bitmap, 'ink'> {
  const chunks = pictureChunks(file);
  const dataOf = (wanted: string) => chunks.filter(({ type }) => type === wanted).map(({ data }) => data);
  const [header, ...otherHeaders] = dataOf('IHDR');
  if (header?.length !== 13 || otherHeaders.length > 0 || chunks[0]?.type !== 'IHDR') throw new Error('Bad header');
  checkRows(header, Buffer.concat(dataOf('IDAT')));
  const image = decode(new Uint8Array(Buffer.concat([SIGNATURE, ...chunks.map(({ whole }) => whole)])).buffer);
  return { width: image.width, height: image.height, rgba: new Uint8Array(toRGBA8(image)[0] ?? new ArrayBuffer(0)) };
}

function findInk({ width, height, rgba }: Omit<Bitmap, 'ink'>): Bitmap['ink'] {
  const ink = { left: width, top: height, right: 0, bottom: 0 };
  for (let y = 0, at = 0; y < height; y++) {
    for (let x = 0; x < width; x++, at += 4) {
      const darkness = 255 - Math.min(rgba[at] ?? 0, rgba[at + 1] ?? 0, rgba[at + 2] ?? 0);
      if (darkness * (rgba[at + 3] ?? 0) < MIN_INK * 255) continue;
      ink.left = Math.min(ink.left, x);
      ink.right = Math.max(ink.right, x + 1);
      ink.top = Math.min(ink.top, y);
      ink.bottom = y + 1;
    }
  }
  if (ink.right === 0) throw invalid('The image is blank. Draw the signature, or choose an image that shows it.');
  return ink;
}

export function readPng(bytes: Uint8Array): Bitmap {
  const file = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.byteLength);
  if (!file.subarray(0, SIGNATURE.length).equals(SIGNATURE)) throw invalid('The image is not a PNG. Save it as a PNG.');
  try {
    const pixels = decodePixels(file);
    return { ...pixels, ink: findInk(pixels) };
  } catch (error) {
    throw error instanceof TrustError ? error : invalid('The PNG is damaged or cut short. Save it again.', error);
  }
}

/** Refuses an image that cannot be drawn in a signature. */
export function assertUsablePng(bytes: Uint8Array): void {
  readPng(bytes);
}

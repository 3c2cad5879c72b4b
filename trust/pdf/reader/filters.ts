// Stream filters and predictors (ISO 32000-2, 7.4), for the few streams that hold a file's structure.
import { constants, inflateRawSync } from 'node:zlib';
import { decodePDFRawStream, type PDFDict, PDFName, type PDFObject, PDFRawStream } from 'pdf-lib';
import { asBuffer } from '../../x509/ber.js';
import { dictOf } from '../objects.js';
import { type Budget, damaged } from './limits.js';
import type { Values } from './values.js';

const CHUNK = 65_536;

export function decodeStream(stream: PDFRawStream, values: Values, budget: Budget): Buffer {
  const allParameters = values.oneOrMany(stream.dict, 'DecodeParms');
  let data = asBuffer(stream.contents);
  for (const [index, filter] of values.oneOrMany(stream.dict, 'Filter').entries()) {
    if (filter === PDFName.of('Crypt')) continue;
    const parameters = values.asDict(allParameters[index]);
    const limit = budget.left('inflated bytes');
    const decoded = filter === PDFName.FlateDecode ? inflate(data, limit) : decodeRare(data, filter, parameters, limit);
    budget.spend('inflated bytes', decoded?.length ?? Infinity);
    data = undoPredictor(decoded ?? data, parameters, values);
  }
  return data;
}

/** Gives nothing past the limit. Skips zlib's header and checksum, which some producers get wrong. */
function inflate(data: Buffer, limit: number): Buffer | undefined {
  try {
    return inflateRawSync(data.subarray(2), { maxOutputLength: limit + 1, finishFlush: constants.Z_SYNC_FLUSH });
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'ERR_BUFFER_TOO_LARGE') return undefined;
    throw damaged('a compressed stream cannot be read');
  }
}

function decodeRare(data: Buffer, filter: PDFObject | undefined, parameters: PDFDict | undefined, limit: number) {
  try {
    const stream = decodePDFRawStream(PDFRawStream.of(dictOf({ Filter: filter, DecodeParms: parameters }), data));
    const chunks: Buffer[] = [];
    while (chunks.length * CHUNK <= limit) {
      const chunk = Buffer.from(stream.getBytes(CHUNK));
      chunks.push(chunk);
      if (chunk.length < CHUNK) return Buffer.concat(chunks);
    }
    return undefined;
  } catch {
    throw damaged('an encoded stream cannot be read');
  }
}

function undoPredictor(data: Buffer, parameters: PDFDict | undefined, values: Values): Buffer {
  const predictor = values.number(parameters, 'Predictor') ?? 1;
  if (predictor < 2) return data;
  const bits = (values.number(parameters, 'Colors') ?? 1) * (values.number(parameters, 'BitsPerComponent') ?? 8);
  const step = Math.ceil(bits / 8);
  const width = Math.ceil((bits * (values.number(parameters, 'Columns') ?? 1)) / 8);
  if (!(step >= 1 && width >= 1 && width <= data.length)) throw damaged('a stream has an impossible predictor');

  // PNG rows start with their method. TIFF's one method is PNG's first.
  const tag = predictor === 2 ? 0 : 1;
  const rows = Math.floor(data.length / (width + tag));
  const out = Buffer.alloc(rows * width);
  for (let from = 0, to = 0; to < out.length;) {
    const method = tag ? data[from++] : 1;
    for (let column = 0; column < width; column++, to++) {
      const left = column < step ? 0 : (out[to - step] ?? 0);
      const up = to < width ? 0 : (out[to - width] ?? 0);
      let predicted = 0;
      if (method === 1) predicted = left;
      else if (method === 2) predicted = up;
      else if (method === 3) predicted = (left + up) >> 1;
      else if (method === 4) predicted = paeth(left, up, column < step ? 0 : (out[to - width - step] ?? 0));
      out[to] = (data[from++] ?? 0) + predicted;
    }
  }
  return out;
}

function paeth(left: number, up: number, corner: number): number {
  const distance = (value: number): number => Math.abs(left + up - corner - value);
  if (distance(left) <= distance(up) && distance(left) <= distance(corner)) return left;
  return distance(up) <= distance(corner) ? up : corner;
}

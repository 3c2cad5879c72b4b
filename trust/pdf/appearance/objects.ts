import { deflateSync } from 'node:zlib';
import { PDFContext, PDFRawStream, type PDFObject, type PDFRef } from 'pdf-lib';

/** Adds an object to the revision. */
export type Add = (object: PDFObject) => PDFRef;

/** Makes direct objects only: nothing is ever registered with it. */
export const objects = PDFContext.create();

type Entries = NonNullable<Parameters<PDFContext['stream']>[1]>;

export function compressedStream(data: Uint8Array | string, entries: Entries = {}): PDFRawStream {
  const bytes = deflateSync(data);
  return PDFRawStream.of(objects.obj({ ...entries, Filter: 'FlateDecode', Length: bytes.length }), bytes);
}

/** Operands for a content stream, which allows no exponent. */
export const numbers = (...values: number[]): string => values.map((value) => Number(value.toFixed(4))).join(' ');

/** sRGB, near enough. PDF/A allows DeviceRGB only under an RGB output intent, and this under any. */
export const calibratedRgb = () =>
  objects.obj([
    'CalRGB',
    {
      WhitePoint: [0.9505, 1, 1.089],
      Gamma: [2.2, 2.2, 2.2],
      Matrix: [0.4124, 0.2126, 0.0193, 0.3576, 0.7152, 0.1192, 0.1805, 0.0722, 0.9505],
    },
  ]);

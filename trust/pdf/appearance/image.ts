import type { PDFRef } from 'pdf-lib';
import { compressedStream, type Add } from './objects.js';
import { readPng } from './png.js';

/** A pixel that is less opaque than this lets the page show. */
const MIN_ALPHA = 16;

export interface EmbeddedImage {
  ref: PDFRef;
  width: number;
  height: number;
}

/**
 * Embeds a PNG without its empty margins. PDF/A-1 forbids soft masks, so a one-bit mask lets the page show
 * through, and the pixels on a stroke's edge are blended with white to stay smooth on paper.
 */
export function embedImage(add: Add, png: Uint8Array, colourSpace: PDFRef): EmbeddedImage {
  const { rgba, ink, width: fullWidth } = readPng(png);
  const [width, height] = [ink.right - ink.left, ink.bottom - ink.top];
  const stride = Math.ceil(width / 8);
  const rgb = new Uint8Array(width * height * 3);
  const mask = new Uint8Array(stride * height);
  for (let y = 0, to = 0; y < height; y++) {
    for (let x = 0, from = ((ink.top + y) * fullWidth + ink.left) * 4; x < width; x++, from += 4) {
      const alpha = rgba[from + 3] ?? 0;
      for (let channel = 0; channel < 3; channel++)
        rgb[to++] = 255 - ((255 - (rgba[from + channel] ?? 0)) * alpha) / 255;
      const at = y * stride + (x >> 3);
      if (alpha < MIN_ALPHA) mask[at] = (mask[at] ?? 0) | (0x80 >> (x & 7));
    }
  }
  const image = { Type: 'XObject', Subtype: 'Image', Width: width, Height: height };
  const masked = mask.some(Boolean) && {
    Mask: add(compressedStream(mask, { ...image, ImageMask: true, BitsPerComponent: 1 })),
  };
  const ref = add(compressedStream(rgb, { ...image, ColorSpace: colourSpace, BitsPerComponent: 8, ...masked }));
  return { ref, width, height };
}

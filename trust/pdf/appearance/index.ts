import type { PDFRef } from 'pdf-lib';
import type { Content } from '../types.js';
import type { Add } from './objects.js';
import type { Painter } from './painter.js';

export type Drawing = Exclude<Content, { kind: 'option' }> | { kind: 'dot'; checked: boolean };

export interface Appearances {
  /** A form XObject that shows the content within `[0 0 width height]`, and the caption under it if there is room. */
  draw(
    size: { width: number; height: number },
    content: Drawing,
    caption?: string[],
    matrix?: number[],
  ): Promise<PDFRef>;
  /** Writes one subset of each font that was used. Call it before the revision is serialized. */
  finish(): Promise<void>;
}

/** The appearances of one revision. `add` gives an object its number; the object may change until `finish`. */
export function createAppearances(add: Add): Appearances {
  let painter: Promise<Painter> | undefined;
  return {
    async draw(...args) {
      // An invisible signature never pays for loading HarfBuzz.
      painter ??= import('./painter.js').then((module) => new module.Painter(add));
      return (await painter).draw(...args);
    },
    async finish() {
      (await painter)?.finish();
    },
  };
}

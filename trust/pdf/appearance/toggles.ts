// Check boxes and radio buttons, as paths, so that they need no font.
import type { PageSize } from '../types.js';
import { numbers } from './objects.js';

/** In a square whose side is 1. */
export const TICK = '1 J 1 j 0.12 w 0.22 0.5 m 0.42 0.28 l 0.78 0.74 l S';
export const DOT = `${circle(0.25)} f`;

function circle(radius: number): string {
  const [low, high] = [0.5 - radius, 0.5 + radius];
  // Four Bézier curves come closest to a circle with their handles this far out.
  const [before, after] = [0.5 - 0.5523 * radius, 0.5 + 0.5523 * radius];
  const curves = [
    [high, after, after, high, 0.5, high],
    [before, high, low, after, low, 0.5],
    [low, before, before, low, 0.5, low],
    [after, low, high, before, high, 0.5],
  ];
  return `${numbers(high, 0.5)} m ${curves.map((curve) => `${numbers(...curve)} c`).join(' ')} h`;
}

/** Makes the largest square in the middle of a box the unit square. */
export function unitSquare({ width, height }: PageSize): string {
  const side = Math.min(width, height);
  return `${numbers(side, 0, 0, side, (width - side) / 2, (height - side) / 2)} cm`;
}

/** Drawn also when it is off, so that a "no" can be told from no answer. */
export const OUTLINES = { check: '0.05 w 0.04 0.04 0.92 0.92 re S', dot: `0.05 w ${circle(0.46)} S` };

// From the page as displayed to its own coordinates (ISO 32000-2, 7.7.3.3 and 8.3.2).
import type { Box, PageSize } from './types.js';

/** Left, bottom, right, top. */
export type Rect = [number, number, number, number];
export type Rotation = 0 | 90 | 180 | 270;

export interface PageGeometry {
  /** The part of the page that is shown. */
  view: Rect;
  /** Clockwise. */
  rotation: Rotation;
  /** Points in one unit of the page's coordinates. */
  unit: number;
}

/** Larger coordinates come only from damage. */
const MAX_COORDINATE = 1e9;

// Four decimals are far below a printer's dot, and keep numbers short in the file.
const rounded = (value: number): number => Math.round(value * 1e4) / 1e4 + 0;

/** Any two opposite corners make a rectangle. Gives nothing for one with no area. */
export function toRect(numbers: number[]): Rect | undefined {
  const [x1 = 0, y1 = 0, x2 = 0, y2 = 0] = numbers;
  if (numbers.length !== 4 || x1 === x2 || y1 === y2 || numbers.some((n) => Math.abs(n) > MAX_COORDINATE))
    return undefined;
  return [Math.min(x1, x2), Math.min(y1, y2), Math.max(x1, x2), Math.max(y1, y2)];
}

export function intersect(a: Rect, b: Rect): Rect | undefined {
  const rect: Rect = [Math.max(a[0], b[0]), Math.max(a[1], b[1]), Math.min(a[2], b[2]), Math.min(a[3], b[3])];
  return rect[0] < rect[2] && rect[1] < rect[3] ? rect : undefined;
}

export const toRotation = (degrees = 0): Rotation =>
  ([90, 180, 270] as const).find((rotation) => (degrees - rotation) % 360 === 0) ?? 0;

export function displayedSize([left, bottom, right, top]: Rect, rotation: Rotation, unit: number): PageSize {
  const width = rounded((right - left) * unit);
  const height = rounded((top - bottom) * unit);
  return rotation % 180 === 0 ? { width, height } : { width: height, height: width };
}

export function rectOfBox({ view: [left, bottom, right, top], rotation, unit }: PageGeometry, box: Box): Rect {
  const [x1, y1, x2, y2] = [box.x / unit, box.y / unit, (box.x + box.width) / unit, (box.y + box.height) / unit];
  const rects: Record<Rotation, Rect> = {
    0: [left + x1, top - y2, left + x2, top - y1],
    90: [left + y1, bottom + x1, left + y2, bottom + x2],
    180: [right - x2, bottom + y1, right - x1, bottom + y2],
    270: [right - y2, top - x2, right - y1, top - x1],
  };
  const rect = rects[rotation];
  return [rounded(rect[0]), rounded(rect[1]), rounded(rect[2]), rounded(rect[3])];
}

/** The reverse of `rectOfBox`. */
export function boxOfRect({ view, rotation, unit }: PageGeometry, rect: Rect): Omit<Box, 'page'> {
  const [left, bottom, right, top] = [rect[0] - view[0], rect[1] - view[1], view[2] - rect[2], view[3] - rect[3]];
  const [x, y] = ({ 0: [left, top], 90: [bottom, left], 180: [right, bottom], 270: [top, right] } as const)[rotation];
  return { x: rounded(x * unit), y: rounded(y * unit), ...displayedSize(rect, rotation, unit) };
}

/** The /Matrix that turns an appearance against the page's rotation, so that it stands upright. */
export function uprightMatrix(rotation: Rotation, { width, height }: PageSize): number[] | undefined {
  const matrices = {
    0: undefined,
    90: [0, 1, -1, 0, height, 0],
    180: [-1, 0, 0, -1, width, height],
    270: [0, -1, 1, 0, 0, width],
  };
  return matrices[rotation];
}

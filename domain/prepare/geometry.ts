/** Boxes in points from the top left of the displayed page, so that neither zoom nor rotation enters into them. */
import type { FieldView } from '../dossier/fields/schemas.js';

export type Box = FieldView['boxes'][number];
export type Size = Pick<Box, 'width' | 'height'>;
export type Point = Pick<Box, 'x' | 'y'>;

export const corners = ['nw', 'ne', 'sw', 'se'] as const;
export type Corner = (typeof corners)[number];

/** Smaller than this, a box can hardly be grabbed again. */
const SMALLEST = 8;

const clamp = (value: number, low: number, high: number): number => Math.max(low, Math.min(value, high));

/** The nearest box that lies on the page. */
export function inside(box: Box, page: Size): Box {
  const width = Math.min(box.width, page.width);
  const height = Math.min(box.height, page.height);
  return { ...box, x: clamp(box.x, 0, page.width - width), y: clamp(box.y, 0, page.height - height), width, height };
}

/** In whole points: a pointer is no more exact than that, and differently so at each zoom. */
export const movedTo = (box: Box, { x, y }: Point, page: Size): Box =>
  inside({ ...box, x: Math.round(x), y: Math.round(y) }, page);

export const cornerOf = ({ x, y, width, height }: Box, corner: Corner): Point => ({
  x: corner.endsWith('w') ? x : x + width,
  y: corner.startsWith('n') ? y : y + height,
});

/** Takes one corner to a point, while the opposite one stays. */
export function stretched(box: Box, corner: Corner, to: Point, page: Size): Box {
  const along = (start: number, length: number, isStart: boolean, target: number, room: number): [number, number] => {
    const least = Math.min(SMALLEST, length);
    if (!isStart) return [start, clamp(Math.round(target) - start, least, room - start)];
    const edge = clamp(Math.round(target), 0, start + length - least);
    return [edge, start + length - edge];
  };
  const [x, width] = along(box.x, box.width, corner.endsWith('w'), to.x, page.width);
  const [y, height] = along(box.y, box.height, corner.startsWith('n'), to.y, page.height);
  return { ...box, x, y, width, height };
}

const GAP = 6;

/** The same box below all of `taken`, or above them where the page ends. */
export function beside(box: Box, taken: Box[], page: Size): Box {
  const others = taken.filter((other) => other.page === box.page);
  const top = Math.min(...others.map(({ y }) => y));
  const bottom = Math.max(...others.map(({ y, height }) => y + height));
  const step = bottom - top + GAP;
  return inside({ ...box, y: box.y + (bottom + step <= page.height ? step : -step) }, page);
}

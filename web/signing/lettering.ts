import { el } from '../dom.js';
import type { Mark } from './entries.js';

const FONTS = { handwriting: '100px Handwriting, Text, sans-serif', plain: '100px Text, sans-serif' };
const ruler = el('canvas').getContext('2d');

/** Text is measured to fit its box, so the fonts must be in. Without them, a fallback is measured and shown. */
export const fontsLoaded = Promise.allSettled(Object.values(FONTS).map((font) => document.fonts.load(font)));

/** The largest size, up to `limit`, at which the text fits the box on one line. */
export function fittingSize(
  text: string,
  font: keyof typeof FONTS,
  box: { width: number; height: number },
  limit: number,
) {
  if (ruler) ruler.font = FONTS[font];
  const widthAtOne = (ruler?.measureText(text).width ?? 0) / 100;
  return Math.min((box.width * 0.92) / widthAtOne, box.height / 1.3, limit);
}

/** A mark, fitted to a box. The box is in points, which `--scale` turns into pixels. */
export function showMark(mark: Mark, box: { width: number; height: number }): HTMLElement {
  if ('image' in mark) return el('img', { class: 'mark', src: mark.image, alt: '' });
  const element = el('span', { class: 'mark', dir: 'auto' }, mark.text);
  element.style.setProperty('--size', String(fittingSize(mark.text, 'handwriting', box, 34)));
  return element;
}

/** About the largest size at which the text fits the box when it wraps. */
export function wrappedSize(text: string, box: { width: number; height: number }, limit: number, least: number) {
  if (ruler) ruler.font = FONTS.plain;
  const widths = text.split('\n').map((line) => (ruler?.measureText(line).width ?? 0) / 100);
  const linesAt = (size: number) =>
    widths.reduce((sum, width) => sum + (Math.ceil((width * size) / (box.width * 0.88)) || 1), 0);
  let size = limit;
  while (size > least && linesAt(size) * size * 1.3 > box.height) size -= 0.5;
  return size;
}

import SignaturePad, { type PointGroup } from 'signature_pad';
import { el } from '../dom.js';

/** Room for the pen's width, in CSS pixels. */
const MARGIN = 6;

/** A place to draw. The strokes are kept as points, so they survive a change of size and export sharply. */
export class Pad {
  readonly canvas: HTMLCanvasElement;
  readonly #pad: SignaturePad;
  readonly #resizes = new ResizeObserver(() => this.#fit());

  constructor(
    label: string,
    penWeight: number,
    private readonly onChange: () => void,
  ) {
    this.canvas = el('canvas', { role: 'img', 'aria-label': label });
    const penColor = getComputedStyle(document.documentElement).getPropertyValue('--ink').trim();
    const [minWidth, maxWidth] = [penWeight * 1.1, penWeight * 2.6];
    this.#pad = new SignaturePad(this.canvas, { penColor, minWidth, maxWidth, minDistance: 2, throttle: 0 });
    this.#pad.addEventListener('afterUpdateStroke', onChange);
    // Or Chrome takes a brisk stroke for a fling, and spends the next tap on stopping it.
    this.canvas.addEventListener('touchmove', (event) => event.preventDefault(), { passive: false });
    this.#resizes.observe(this.canvas);
  }

  get isEmpty(): boolean {
    return this.#strokes().length === 0;
  }

  undo(): void {
    this.#pad.fromData(this.#strokes().slice(0, -1));
    this.onChange();
  }

  clear(): void {
    this.#pad.clear();
    this.onChange();
  }

  dispose(): void {
    this.#resizes.disconnect();
    this.#pad.off();
  }

  /** A transparent PNG, cropped to the strokes, within these limits. `bytes` is the length of its data URL. */
  toPng(limit: { width: number; height: number; bytes: number }): string {
    const { left, top, width, height } = boundsOf(this.#strokes());
    const scale = Math.min(limit.width / width, limit.height / height, 4);
    const canvas = el('canvas', { width: Math.ceil(width * scale), height: Math.ceil(height * scale) });
    const copy = new SignaturePad(canvas);
    canvas.getContext('2d')?.setTransform(scale, 0, 0, scale, -left * scale, -top * scale);
    copy.fromData(this.#strokes());
    const png = canvas.toDataURL('image/png');
    if (png.length <= limit.bytes) return png;
    return this.toPng({ ...limit, width: width * scale * 0.8, height: height * scale * 0.8 });
  }

  #strokes(): PointGroup[] {
    return this.#pad.toData().filter((stroke) => stroke.points.length > 0);
  }

  /** Resizing wipes a canvas, as when a phone is turned. Draw the strokes again, moved and shrunk if they must be. */
  #fit(): void {
    const { canvas } = this;
    const { clientWidth, clientHeight } = canvas;
    if (clientWidth === 0 || clientHeight === 0) return;
    const strokes = this.#strokes();
    canvas.width = Math.round(clientWidth * devicePixelRatio);
    canvas.height = Math.round(clientHeight * devicePixelRatio);
    canvas.getContext('2d')?.scale(devicePixelRatio, devicePixelRatio);
    this.#pad.fromData(fitted(strokes, clientWidth, clientHeight));
  }
}

function boundsOf(strokes: PointGroup[]) {
  let [left, top, right, bottom] = [Infinity, Infinity, -Infinity, -Infinity];
  for (const { x, y } of strokes.flatMap((stroke) => stroke.points)) {
    [left, right] = [Math.min(left, x - MARGIN), Math.max(right, x + MARGIN)];
    [top, bottom] = [Math.min(top, y - MARGIN), Math.max(bottom, y + MARGIN)];
  }
  return { left, top, width: right - left, height: bottom - top };
}

function fitted(strokes: PointGroup[], roomX: number, roomY: number): PointGroup[] {
  const { left, top, width, height } = boundsOf(strokes);
  if (strokes.length === 0 || (left + width <= roomX && top + height <= roomY)) return strokes;
  const scale = Math.min(roomX / width, roomY / height, 1);
  const [newLeft, newTop] = [(roomX - width * scale) / 2, (roomY - height * scale) / 2];
  return strokes.map((stroke) => ({
    ...stroke,
    points: stroke.points.map((point) => ({
      ...point,
      x: newLeft + (point.x - left) * scale,
      y: newTop + (point.y - top) * scale,
    })),
  }));
}

import type { Point } from '../../domain/prepare/geometry.js';

interface Handlers {
  /** With the pointer's place on the screen. */
  move(at: Point): void;
  drop(at: Point): void;
  /** After a drop too, and after Escape. Not after a press that never moved. */
  end(): void;
}

/** In pixels: a press wobbles, most of all a finger's. */
const SLACK = { mouse: 3, other: 8 };
const EDGE = 28;
const SCROLL_STEP = 10;

// Or Chromium takes a quick drag for a fling, and spends the next tap on stopping it.
function holdStill(event: TouchEvent): void {
  if (event.cancelable && document.body.classList.contains('dragging')) event.preventDefault();
}
document.body.addEventListener('touchmove', holdStill, { passive: false });

/** Follows a mouse, finger or pen from its press, and scrolls `scroller` while it rests near an edge. */
export function drag(press: PointerEvent, scroller: HTMLElement, handlers: Handlers): void {
  if (press.button !== 0 || !press.isPrimary) return;
  const listening = new AbortController();
  const options = { signal: listening.signal, capture: true };
  let at: Point | undefined;
  let movedAt = 0;

  const scrollAtEdge = () => {
    if (listening.signal.aborted || !at) return;
    const { left, right, top, bottom } = scroller.getBoundingClientRect();
    const push = (value: number, low: number, high: number) =>
      SCROLL_STEP * (Number(value > high - EDGE) - Number(value < low + EDGE));
    const [x, y] = [push(at.x, left, right), push(at.y, top, bottom)];
    // Not at once, since the way from the palette crosses an edge.
    const rests = performance.now() - movedAt > 250;
    if (x === 0 && y === 0) movedAt = performance.now();
    else if (at.x < left || at.x > right || at.y < top - EDGE || at.y > bottom + EDGE) movedAt = performance.now();
    else if (rests) {
      scroller.scrollBy(x, y);
      handlers.move(at);
    }
    requestAnimationFrame(scrollAtEdge);
  };
  const finish = () => {
    listening.abort();
    if (!at) return;
    document.body.classList.remove('dragging');
    handlers.end();
  };
  const follow = (type: 'pointermove' | 'pointerup' | 'pointercancel', listener: (point: Point) => void) =>
    addEventListener(type, (event) => event.pointerId === press.pointerId && listener(pointOf(event)), options);

  follow('pointermove', (point) => {
    if (!at) {
      const slack = press.pointerType === 'mouse' ? SLACK.mouse : SLACK.other;
      if (Math.hypot(point.x - press.clientX, point.y - press.clientY) < slack) return;
      document.body.classList.add('dragging');
      movedAt = performance.now();
      requestAnimationFrame(scrollAtEdge);
    }
    handlers.move((at = point));
  });
  follow('pointerup', (point) => {
    if (at) handlers.drop(point);
    finish();
  });
  follow('pointercancel', finish);
  const onKey = (event: KeyboardEvent) => {
    if (!at) return;
    // No key may change a field under the pointer.
    event.stopPropagation();
    if (event.key === 'Escape') finish();
  };
  addEventListener('keydown', onKey, options);
}

export const pointOf = ({ clientX, clientY }: MouseEvent): Point => ({ x: clientX, y: clientY });

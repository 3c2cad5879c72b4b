import { AnnotationMode, TextLayer } from 'pdfjs-dist/legacy/build/pdf.mjs';
import type { PDFPageProxy } from 'pdfjs-dist/legacy/build/pdf.mjs';
import { el } from '../dom.js';
import type { Source } from './source.js';

/** Phones refuse a canvas, or drop the whole tab, when canvases grow much beyond this. */
const MAX_PIXELS = 6_000_000;
const MAX_SIDE = 8192;

/** A page's place in the viewer. It always has its size, but holds pixels and text only between `draw` and `free`. */
export class Page {
  readonly element: HTMLElement;
  #scale = 1;
  #density = 0;
  #drawing: AbortController | undefined;
  #canvas: HTMLCanvasElement | undefined;
  #text: HTMLElement | undefined;
  #pdfPage: PDFPageProxy | undefined;

  constructor(
    readonly source: Source,
    readonly number: number,
    readonly size: { width: number; height: number },
    label: string,
  ) {
    this.element = el('div', { class: 'page', role: 'group', 'aria-label': label });
  }

  /** `scale` is CSS pixels to a point. What lies on the page can size itself by `--scale`. */
  resize(scale: number): void {
    this.#scale = scale;
    const { style } = this.element;
    style.width = `${Math.round(this.size.width * scale)}px`;
    style.height = `${Math.round(this.size.height * scale)}px`;
    style.setProperty('--scale', String(scale));
  }

  /** Does nothing when the page is sharp already, and stops when it is freed meanwhile. */
  async draw(): Promise<void> {
    const { width, height } = this.size;
    const density = Math.min(
      this.#scale * devicePixelRatio * (visualViewport?.scale ?? 1),
      Math.sqrt(MAX_PIXELS / (width * height)),
      MAX_SIDE / Math.max(width, height),
    );
    if (density === this.#density) return;
    this.#density = density;
    this.#drawing?.abort();
    const { signal } = (this.#drawing = new AbortController());
    try {
      const pdfPage = await this.source.page(this.number);
      if (signal.aborted) return;
      this.#pdfPage = pdfPage;
      await this.#paint(pdfPage, density, signal);
      if (!signal.aborted && !this.#text) this.#addText(pdfPage);
    } catch (error) {
      if (signal.aborted) return;
      this.#density = 0;
      throw error;
    }
  }

  free(): void {
    this.#drawing?.abort();
    if (this.#canvas) release(this.#canvas);
    this.#text?.remove();
    this.#pdfPage?.cleanup();
    this.#canvas = this.#text = this.#pdfPage = undefined;
    this.#density = 0;
    this.element.classList.remove('drawn');
  }

  /** Paints on a new canvas, so that the old one stays up while zooming. */
  async #paint(pdfPage: PDFPageProxy, density: number, signal: AbortSignal): Promise<void> {
    const viewport = pdfPage.getViewport({ scale: density });
    // Rounded as the element's size is, since a canvas stretched by one pixel is blurred.
    const [width, height] = [Math.round(viewport.width) || 1, Math.round(viewport.height) || 1];
    const canvas = el('canvas', { width, height, 'aria-hidden': 'true' });
    // ENABLE paints form fields too, and earlier signatures are form fields.
    const task = pdfPage.render({ canvas, viewport, annotationMode: AnnotationMode.ENABLE });
    signal.addEventListener('abort', () => task.cancel());
    try {
      await task.promise;
      if (signal.aborted) return;
      if (this.#canvas) release(this.#canvas);
      this.element.prepend((this.#canvas = canvas));
      this.element.classList.add('drawn');
    } finally {
      if (this.#canvas !== canvas) release(canvas);
    }
  }

  #addText(pdfPage: PDFPageProxy): void {
    const viewport = pdfPage.getViewport({ scale: this.#scale });
    const container = (this.#text = el('div', { class: 'page-text' }));
    container.style.setProperty('--user-unit', String(viewport.userUnit));
    this.#canvas?.after(container);
    // Streamed, because `getTextContent` needs an async iterator that Safari's streams lack.
    const layer = new TextLayer({ textContentSource: pdfPage.streamTextContent(), container, viewport });
    // A page whose text cannot be extracted can still be seen and signed.
    layer.render().catch(() => container.remove());
  }
}

/** Safari frees a canvas's memory only when it is resized. */
function release(canvas: HTMLCanvasElement): void {
  canvas.width = canvas.height = 0;
  canvas.remove();
}

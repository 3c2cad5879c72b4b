// The legacy build brings its own polyfills, which phones a few years old need.
import { getDocument, GlobalWorkerOptions, PDFWorker, VerbosityLevel } from 'pdfjs-dist/legacy/build/pdf.mjs';
import type { PDFDocumentProxy, PDFPageProxy } from 'pdfjs-dist/legacy/build/pdf.mjs';

export interface ViewerFile {
  id: string;
  name: string;
  url: string;
  password: string | null;
  /** In points, as displayed. Known beforehand, so that nothing moves while a file loads. */
  pages: { width: number; height: number }[];
}

const ASSETS = new URL('/assets/pdfjs/', location.href).href;
GlobalWorkerOptions.workerSrc = `${ASSETS}worker.js`;
const worker = PDFWorker.create({ verbosity: VerbosityLevel.ERRORS });

/** Like `fetch`. A page whose files need a session brings its own. */
export type Fetch = (url: string, init: RequestInit) => Promise<Response>;

/** One PDF, fetched when a page of it is first needed, and again after it was closed. */
export class Source {
  #open: { pdf: Promise<PDFDocumentProxy>; closing: AbortController } | undefined;

  constructor(
    readonly file: ViewerFile,
    private readonly fetchFile: Fetch,
  ) {}

  async page(number: number): Promise<PDFPageProxy> {
    return (await this.pdf()).getPage(number);
  }

  pdf(): Promise<PDFDocumentProxy> {
    if (!this.#open) {
      const closing = new AbortController();
      this.#open = { pdf: this.#load(closing.signal), closing };
    }
    return this.#open.pdf;
  }

  close(): void {
    this.#open?.closing.abort();
    this.#open = undefined;
  }

  async #load(signal: AbortSignal): Promise<PDFDocumentProxy> {
    const response = await this.fetchFile(this.file.url, { signal });
    if (!response.ok) throw new Error(`Answered ${response.status}`);
    const data = await response.arrayBuffer();
    signal.throwIfAborted();
    const task = getDocument({
      data,
      password: this.file.password ?? undefined,
      worker,
      isEvalSupported: false,
      verbosity: VerbosityLevel.ERRORS,
      cMapUrl: `${ASSETS}cmaps/`,
      iccUrl: `${ASSETS}iccs/`,
      standardFontDataUrl: `${ASSETS}standard_fonts/`,
      wasmUrl: `${ASSETS}wasm/`,
    });
    signal.addEventListener('abort', () => void task.destroy());
    return task.promise;
  }
}

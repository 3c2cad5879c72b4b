// The legacy build brings its own polyfills, which phones a few years old need.
import { getDocument, GlobalWorkerOptions, PDFWorker, VerbosityLevel } from 'pdfjs-dist/legacy/build/pdf.mjs';
import type { PDFDocumentLoadingTask, PDFPageProxy } from 'pdfjs-dist/legacy/build/pdf.mjs';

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

/** One PDF, fetched when a page of it is first needed, and again after it was closed. */
export class Source {
  #task: PDFDocumentLoadingTask | undefined;

  constructor(readonly file: ViewerFile) {}

  async page(number: number): Promise<PDFPageProxy> {
    this.#task ??= getDocument({
      url: this.file.url,
      password: this.file.password ?? undefined,
      worker,
      disableRange: true,
      isEvalSupported: false,
      verbosity: VerbosityLevel.ERRORS,
      cMapUrl: `${ASSETS}cmaps/`,
      iccUrl: `${ASSETS}iccs/`,
      standardFontDataUrl: `${ASSETS}standard_fonts/`,
      wasmUrl: `${ASSETS}wasm/`,
    });
    return (await this.#task.promise).getPage(number);
  }

  close(): void {
    void this.#task?.destroy();
    this.#task = undefined;
  }
}

import type { SignerView } from '../../domain/dossier/signer-view.js';
import type { Wording } from '../../domain/wording/index.js';
import { FileSection } from './file.js';
import type { Page } from './page.js';
import type { Fetch, ViewerFile } from './source.js';
import { Toolbar } from './toolbar.js';

interface Options {
  /** The element that scrolls, and the one inside it that gets the pages. */
  scroller: HTMLElement;
  host: HTMLElement;
  files: ViewerFile[];
  wording: Pick<Wording, 'locale' | 'viewer'>;
  fetchFile?: Fetch;
}

/** Points from the top left of the displayed page. Pages count from 1. */
export type Box = SignerView['fields'][number]['boxes'][number];

/** On a wide screen a page stops growing at a size that is good to read. */
const MAX_FIT = 1.45;
/** Pages that fly past are not drawn. */
const SETTLE_MS = 50;
/** Files that stay loaded while off the screen: each may be 50 MB. */
const SPARE_FILES = 2;

/** Shows PDFs as one column of pages, of which only those near the screen are drawn. It knows nothing of signing. */
export class Viewer {
  readonly toolbar: Toolbar;
  readonly #sections: FileSection[];
  readonly #pages = new Map<Element, { page: Page; section: FileSection }>();
  readonly #near = new Map<Page, FileSection>();
  /** The files that are loaded, the one last needed at the end. */
  readonly #loaded = new Set<FileSection>();
  #timer: number | undefined;

  constructor(private readonly options: Options) {
    const { scroller, host, files, wording, fetchFile = (url, init) => fetch(url, init) } = options;
    this.toolbar = new Toolbar(wording, () => this.#layOut());
    const retry = () => {
      scroller.focus({ preventScroll: true });
      this.#drawSoon();
    };
    this.#sections = files.map((file, index) => new FileSection(file, index, wording.viewer, retry, fetchFile));
    host.classList.add('viewer');
    host.replaceChildren(...this.#sections.map((section) => section.element));

    const nearness = new IntersectionObserver((entries) => this.#track(entries), {
      root: scroller,
      rootMargin: '75% 400%',
    });
    for (const section of this.#sections) {
      for (const page of section.pages) {
        this.#pages.set(page.element, { page, section });
        nearness.observe(page.element);
      }
    }
    this.#layOut();
    // In the next frame, since laying out may bring a scroll bar, which is a resize too.
    new ResizeObserver(() => requestAnimationFrame(() => this.#layOut())).observe(scroller);
    scroller.addEventListener('scroll', () => this.#showPosition(), { passive: true });
    visualViewport?.addEventListener('resize', () => this.#drawSoon());
  }

  /** Lays an element over a box. It stays there at any zoom, whether or not the page is drawn. */
  place(element: HTMLElement, fileId: string, box: Box): void {
    const page = this.#sections.find(({ file }) => file.id === fileId)?.pages[box.page - 1];
    if (!page) throw new Error(`File ${fileId} has no page ${box.page}`);
    const { width, height } = page.size;
    Object.assign(element.style, {
      position: 'absolute',
      left: `${(100 * box.x) / width}%`,
      top: `${(100 * box.y) / height}%`,
      width: `${(100 * box.width) / width}%`,
      height: `${(100 * box.height) / height}%`,
    });
    page.element.append(element);
  }

  get failedFiles(): ViewerFile[] {
    return this.#sections.filter((section) => section.failed).map((section) => section.file);
  }

  #track(entries: IntersectionObserverEntry[]): void {
    for (const { target, isIntersecting } of entries) {
      const found = this.#pages.get(target);
      if (!found) continue;
      if (isIntersecting) this.#near.set(found.page, found.section);
      else if (this.#near.delete(found.page)) found.page.free();
    }
    this.#showPosition();
    this.#drawSoon();
  }

  #drawSoon(): void {
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => {
      for (const [page, section] of this.#near) {
        if (section.failed) continue;
        this.#loaded.delete(section);
        this.#loaded.add(section);
        page.draw().catch(() => section.fail());
      }
      this.#unloadFarFiles();
    }, SETTLE_MS);
  }

  #unloadFarFiles(): void {
    const needed = new Set(this.#near.values());
    const far = [...this.#loaded].filter((section) => !needed.has(section));
    for (const section of far.slice(0, -SPARE_FILES)) {
      section.source.close();
      this.#loaded.delete(section);
    }
  }

  /** Sizes the pages, and keeps the spot in the middle of the screen where it is. */
  #layOut(): void {
    const { scroller, host } = this.options;
    const { paddingLeft, paddingRight } = getComputedStyle(host);
    const room = Math.max(scroller.clientWidth - parseFloat(paddingLeft) - parseFloat(paddingRight), 1);
    const middle = this.#middle();
    const anchor = this.#currentPage()?.element;
    const before = anchor?.getBoundingClientRect();
    const atTop = scroller.scrollTop === 0;

    for (const { page } of this.#pages.values()) {
      page.resize(Math.min(room / page.size.width, MAX_FIT) * this.toolbar.zoom);
    }
    if (anchor && before) {
      const after = anchor.getBoundingClientRect();
      scroller.scrollLeft += after.x + ((middle.x - before.x) / before.width) * after.width - middle.x;
      if (!atTop) scroller.scrollTop += after.y + ((middle.y - before.y) / before.height) * after.height - middle.y;
    }
    this.#drawSoon();
  }

  #middle() {
    const { scroller } = this.options;
    const { x, y } = scroller.getBoundingClientRect();
    return { x: x + scroller.clientWidth / 2, y: y + scroller.clientHeight / 2 };
  }

  #currentPage(): Page | undefined {
    const { y } = this.#middle();
    const distance = ({ element }: Page) => {
      const { top, bottom } = element.getBoundingClientRect();
      return Math.max(top - y, y - bottom);
    };
    return [...this.#near.keys()].sort((a, b) => distance(a) - distance(b))[0];
  }

  #showPosition(): void {
    const page = this.#currentPage();
    if (page) this.toolbar.showPosition(page.number, page.source.file.pages.length);
  }
}

import { fill } from '../../domain/wording/fill.js';
import type { Wording } from '../../domain/wording/index.js';
import { button, el, icon } from '../dom.js';
import { Page } from './page.js';
import { type Fetch, Source, type ViewerFile } from './source.js';

/** One file's part of the viewer: its name, its pages, and a notice when they cannot be shown. */
export class FileSection {
  readonly element: HTMLElement;
  readonly source: Source;
  readonly pages: Page[];
  readonly #notice = el('div', { class: 'document-notice', role: 'alert' });

  constructor(
    readonly file: ViewerFile,
    index: number,
    private readonly words: Wording['viewer'],
    private readonly retry: () => void,
    fetchFile: Fetch,
  ) {
    this.source = new Source(file, fetchFile);
    this.pages = file.pages.map((size, at) => {
      const label = fill(words.pageOfFile, { name: file.name, page: at + 1, pages: file.pages.length });
      return new Page(this.source, at + 1, size, label);
    });
    const title = el('h2', { class: 'document-name' }, el('bdi', {}, file.name));
    this.element = el('section', { class: 'document', id: `document-${index + 1}` }, title, this.#notice);
    for (const page of this.pages) this.element.append(page.element);
  }

  get failed(): boolean {
    return this.element.classList.contains('failed');
  }

  fail(): void {
    if (this.failed) return;
    const { words, file } = this;
    const again = () => {
      this.#notice.replaceChildren();
      this.element.classList.remove('failed');
      for (const page of this.pages) page.free();
      this.source.close();
      this.retry();
    };
    const download = { class: 'button', href: `${file.url}?download=1`, download: true, 'data-file': file.id };
    this.element.classList.add('failed');
    this.#notice.append(
      el(
        'div',
        {},
        el('span', { class: 'badge badge-alert' }, icon('alert')),
        el('h3', {}, words.failedTitle),
        el('p', {}, words.failedText),
        el(
          'p',
          { class: 'actions' },
          el('a', download, words.download),
          button({ class: 'button primary' }, again, words.retry),
        ),
      ),
    );
  }
}

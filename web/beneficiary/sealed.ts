// The sealed PDF, on the screen and on paper.
import type { LinkPage } from '../../domain/guarantee/link-view.js';
import { byId, el } from '../dom.js';
import { request } from '../link/call.js';
import { Sheet } from '../signing/sheet.js';
import { Page } from '../viewer/page.js';
import { Source, type ViewerFile } from '../viewer/source.js';
import { Viewer } from '../viewer/viewer.js';
import { wording, words } from './context.js';

/** Pixels to a point: about 150 to the inch. */
const PRINT_DENSITY = 2;

let opened: Source | undefined;

/** The file never changes, so it is opened once. The viewer needs its pages' sizes beforehand. */
async function open({ guarantee }: LinkPage): Promise<Source> {
  if (opened) return opened;
  const [sealed] = guarantee.issuance.files;
  if (!sealed) throw new Error('The guarantee has no sealed file');
  const file: ViewerFile = { ...sealed, password: null, pages: [] };
  const source = new Source(file, request);
  const pdf = await source.pdf();
  for (let number = 1; number <= pdf.numPages; number++) {
    const { width, height } = (await pdf.getPage(number)).getViewport({ scale: 1 });
    file.pages.push({ width, height });
  }
  return (opened = source);
}

const using = (work: (source: Source) => Promise<void> | void) => async (page: LinkPage) => {
  byId('document-error').textContent = '';
  await open(page)
    .then(work)
    .catch(() => (byId('document-error').textContent = wording.viewer.failedText));
};

let shown: { scroller: HTMLElement; viewer: Viewer } | undefined;

export const view = using(({ file }) => {
  const host = el('div');
  const scroller =
    shown?.scroller ?? el('div', { class: 'reader', tabindex: 0, role: 'region', 'aria-label': file.name }, host);
  const tools = el('div');
  const sheet = new Sheet({
    title: words.documents.sealed,
    content: [scroller],
    actions: [tools],
    onSubmit: () => sheet.close(),
  });
  scroller.closest('dialog')?.classList.add('sheet-wide');
  shown ??= { scroller, viewer: new Viewer({ scroller, host, files: [file], wording, fetchFile: request }) };
  tools.append(shown.viewer.toolbar.element);
  scroller.focus();
});

/** The page itself, and after it every page of the PDF. */
export const print = using(async (source) => {
  const pages = source.file.pages.map((size, index) => new Page(source, index + 1, size, ''));
  for (const page of pages) {
    page.resize(PRINT_DENSITY / devicePixelRatio);
    await page.draw();
  }
  const canvases = pages.flatMap(({ element }) => element.querySelector('canvas') ?? []);
  document.querySelector('.printout')?.remove();
  document.body.append(el('div', { class: 'printout' }, ...canvases));
  window.print();
});

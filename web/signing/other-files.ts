/** A file that is no PDF: its name, its size and a download, and its text where it is text. */
import type { SignerView } from '../../domain/dossier/signer-view.js';
import { formatSize } from '../../domain/file-size.js';
import { readableText } from '../../domain/readable-text.js';
import { fill } from '../../domain/wording/fill.js';
import { byId, el, icon } from '../dom.js';
import type { Fetch } from '../viewer/source.js';
import { locale, view, wording } from './context.js';

type File = SignerView['files'][number];

/** More would stall a phone, and nobody reads it on one. */
const MOST_BYTES = 256 * 1024;

async function beginningOf({ url }: File, fetchFile: Fetch): Promise<Uint8Array> {
  const response = await fetchFile(url, {});
  const reader = response.body?.getReader();
  if (!response.ok || !reader) throw new Error(`Answered ${response.status}`);
  const bytes = new Uint8Array(MOST_BYTES);
  let size = 0;
  while (size < MOST_BYTES) {
    const { value } = await reader.read();
    if (!value) break;
    bytes.set(value.subarray(0, MOST_BYTES - size), size);
    size += value.length;
  }
  await reader.cancel();
  return bytes.subarray(0, size);
}

/** Resolves to whether all of it is on the page. */
async function show(file: File, section: HTMLElement, fetchFile: Fetch): Promise<boolean> {
  const words = wording.viewer;
  const link = { class: 'button', href: `${file.url}?download=1`, download: true, 'data-file': file.id };
  const label = { 'aria-label': fill(wording.page.downloadFile, { name: file.name }) };
  const name = el('span', { class: 'file-name' }, el('bdi', {}, file.name), ' ');
  name.append(el('small', {}, formatSize(locale, file.size)));
  const head = el('p', { class: 'file' }, icon('file'), name, el('a', { ...link, ...label }, words.download));
  const note = el('p', { class: 'other-note', role: 'status' });
  const card = el('div', { class: 'other-file' }, head, note);
  section.classList.add('other');
  section.append(card);

  const bytes = await beginningOf(file, fetchFile).catch(() => null);
  const isWhole = bytes?.length === file.size;
  const text = bytes && readableText(bytes, isWhole);
  if (text !== null) card.append(el('pre', { dir: 'auto' }, text));
  if (text === null) note.textContent = bytes ? words.notShown : words.failedTitle;
  else if (!isWhole) note.textContent = words.shortened;
  return text !== null && isWhole;
}

/** Fills in the viewer's sections. The set holds the files that the page has not shown in full. */
export function showOtherFiles(fetchFile: Fetch): Set<File> {
  const unread = new Set(view.files.filter(({ format }) => format !== 'pades'));
  for (const file of unread) {
    const section = byId(`document-${view.files.indexOf(file) + 1}`);
    void show(file, section, fetchFile).then((isShown) => isShown && unread.delete(file));
  }
  return unread;
}

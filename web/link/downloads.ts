import { el } from '../dom.js';
import { request } from './call.js';
import { linkData, ownLink } from './data.js';
import { sessionOf } from './storage.js';

/** Long enough for a phone's "Download this file?" to be answered. */
const KEEP_MS = 300_000;

/** A plain link cannot carry the session, so with one, the page fetches the file and hands it to the browser. */
export function handleDownloads(area: HTMLElement, onTaken?: (link: HTMLAnchorElement) => void): void {
  const notice = el('p', { class: 'error download-error', role: 'alert' });
  area.addEventListener('click', (event) => {
    const link = event.target instanceof Element && event.target.closest<HTMLAnchorElement>('a[download]');
    if (!link) return;
    if (!sessionOf(ownLink).get()) return onTaken?.(link);
    event.preventDefault();
    if (link.hasAttribute('aria-busy')) return;
    notice.remove();
    link.setAttribute('aria-busy', 'true');
    void save(link.href)
      .then(() => onTaken?.(link))
      .catch(() => {
        notice.textContent = linkData().wording.trouble.download;
        link.closest('ul, p')?.after(notice);
      })
      .finally(() => link.removeAttribute('aria-busy'));
  });
}

async function save(url: string): Promise<void> {
  const response = await request(url);
  if (!response.ok) throw new Error(`Answered ${response.status}`);
  // Never the file's own type: an address of this kind would show an attached web page as one of ours.
  const href = URL.createObjectURL(new Blob([await response.blob()], { type: 'application/octet-stream' }));
  el('a', { href, download: fileNameIn(response.headers.get('Content-Disposition') ?? '') }).click();
  setTimeout(() => URL.revokeObjectURL(href), KEEP_MS);
}

/** RFC 6266. */
function fileNameIn(disposition: string): string {
  const encoded = /; filename\*=UTF-8''([^;"]+)$/i.exec(disposition)?.[1];
  if (encoded) return decodeURIComponent(encoded);
  const [, quoted, bare = ''] = /; filename=(?:"((?:\\.|[^"\\])*)"|([^;]+))/.exec(disposition) ?? [];
  return quoted?.replaceAll(/\\(.)/g, '$1') ?? bare;
}

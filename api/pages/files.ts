import type { SignerView } from '../../domain/dossier/signer-view.js';
import { formatSize } from '../../domain/file-size.js';
import { fill, fillPlural, type Wording } from '../../domain/wording/index.js';
import { markup, type Markup } from '../../domain/wording/markup.js';

export function downloadButton({ page }: Wording, name: string, href: string, fileId = ''): Markup {
  return markup`<a class="icon-button" href="${href}" download data-file="${fileId}" title="${page.download}"
    aria-label="${fill(page.downloadFile, { name })}"><span class="icon icon-download"></span></a>`;
}

function nameOf({ locale, page }: Wording, { name, format, pages, size }: SignerView['files'][number]): Markup {
  const extent =
    format === 'pades' ? fillPlural(locale, page.pages, { count: pages.length }) : formatSize(locale, size);
  return markup`<bdi>${name}</bdi> <small>${extent}</small>`;
}

/** Each name leads to its place on the signing page. */
export function documentList(wording: Wording, { files }: SignerView): Markup {
  const items = files.map(
    (file, index) => markup`<li class="file">
      <span class="icon icon-file"></span>
      <a class="file-name" href="#document-${index + 1}">${nameOf(wording, file)}</a>
      ${downloadButton(wording, file.name, `${file.url}?download=1`, file.id)}
    </li>`,
  );
  return markup`<h2>${fillPlural(wording.locale, wording.brief.documents, { count: files.length })}</h2>
  <ul class="files">${items}</ul>`;
}

export function signedList(wording: Wording, { files }: SignerView): Markup {
  const { page } = wording;
  const items = files.map(
    (file) => markup`<li class="file">
      <span class="icon icon-file"></span>
      <span class="file-name">${nameOf(wording, file)}</span>
      <a class="button primary" href="${file.url}?download=1" download
        aria-label="${fill(page.downloadFile, { name: file.name })}"><span class="icon icon-download"></span>${page.download}</a>
    </li>`,
  );
  return markup`<ul class="files">${items}</ul>`;
}

export function attachmentList(wording: Wording, { attachments }: SignerView): Markup | null {
  if (attachments.length === 0) return null;
  const items = attachments.map(
    ({ name, size, url }) => markup`<li class="file attachment">
      <span class="icon icon-clip"></span>
      <span class="file-name"><bdi>${name}</bdi> <small>${formatSize(wording.locale, size)}</small></span>
      ${downloadButton(wording, name, url)}
    </li>`,
  );
  return markup`<h2>${wording.brief.attachments}</h2><ul class="files">${items}</ul>`;
}

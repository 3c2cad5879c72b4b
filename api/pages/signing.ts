import type { SignerView } from '../../domain/dossier/signer-view.js';
import { fill, fillPlural, formatTime, type Wording } from '../../domain/wording/index.js';
import { markup } from '../../domain/wording/markup.js';
import { layout, masthead, pageData } from './layout.js';

/** The frame of the signing page. web/signing adds the documents, the fields and the dialogs. */
export function signingPage(wording: Wording, view: SignerView): string {
  const { brief, locale, viewer, signing } = wording;
  const refuse = markup`<button type="button" class="button quiet" id="refuse" hidden>${signing.refuse.open}</button>`;
  const body = markup`${masthead(view.organization.name, refuse)}
<main class="desk" id="desk" tabindex="-1">
  <a class="skip" href="#guide-action">${brief.skip}</a>
  ${about(wording, view)}
  <div id="documents">
    <div class="opening">
      <noscript><p>${brief.noScript}</p></noscript>
      <p>${brief.loading}</p>
      <p class="opening-late">${brief.stuck}</p>
    </div>
  </div>
</main>
${pageData({ view, wording: { locale, viewer, signing } })}`;
  return layout(wording, { title: `${view.name} · ${view.organization.name}`, bundle: 'signing', script: true, body });
}

function about(wording: Wording, view: SignerView) {
  const { brief, page, locale } = wording;
  const organization = view.organization.name;
  const files = view.files.map(
    (file, index) => markup`<li class="file">
      <span class="icon icon-file"></span>
      <a class="file-name" href="#document-${index + 1}"><bdi>${file.name}</bdi>
        <small>${fillPlural(locale, page.pages, { count: file.pages.length })}</small></a>
      <a class="icon-button" href="${file.url}?download=1" download data-file="${file.id}" title="${page.download}"
        aria-label="${fill(page.downloadFile, { name: file.name })}"><span class="icon icon-download"></span></a>
    </li>`,
  );
  const message = markup`<figure class="message">
    <figcaption>${fill(brief.message, { organization })}</figcaption>
    <blockquote dir="auto">${view.message}</blockquote>
  </figure>`;
  return markup`<section class="brief" aria-label="${brief.label}">
  <p class="eyebrow">${view.invitee.readOnly ? brief.toReview : brief.toSign}</p>
  <h1 dir="auto">${view.name}</h1>
  <dl class="facts">
    <dt>${brief.from}</dt><dd><bdi>${organization}</bdi></dd>
    <dt>${brief.for}</dt><dd><bdi>${view.invitee.name}</bdi></dd>
    <dt>${brief.deadline}</dt><dd>${formatTime(wording, view.expiresAt, view.timeZone)}</dd>
  </dl>
  ${view.message && message}
  <h2>${fillPlural(locale, brief.documents, { count: files.length })}</h2>
  <ul class="files">${files}</ul>
  <p class="secured"><span class="icon icon-shield"></span>${page.securedBy}</p>
</section>`;
}

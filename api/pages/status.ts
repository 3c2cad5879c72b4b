import type { SignerView } from '../../domain/dossier/signer-view.js';
import { fill, fillPlural, formatTime, type Wording } from '../../domain/wording/index.js';
import { markup, type Markup } from '../../domain/wording/markup.js';
import { layout, masthead, pageData } from './layout.js';

type Status = Exclude<SignerView['status'], 'open'>;

interface Card {
  icon: 'check' | 'clock' | 'return' | 'close' | 'alert';
  title: string;
  text: string;
  more?: Markup;
}

/** One card that says where things stand. It is complete without a script. */
export function cardPage(wording: Wording, card: Card, view?: SignerView): string {
  const sender = view?.organization.name ?? wording.page.product;
  const watched = view?.status === 'signed' || view?.status === 'waiting';
  const body = markup`${masthead(sender)}
<main class="card">
  <span class="badge badge-${card.icon}"><span class="icon icon-${card.icon}"></span></span>
  <h1>${card.title}</h1>
  ${view && markup`<p class="card-subject" dir="auto">${view.name}</p>`}
  <p>${card.text}</p>
  ${card.more}
</main>
<footer class="secured"><span class="icon icon-shield"></span>${wording.page.securedBy}</footer>
${watched && pageData({ status: view.status, progress: view.progress })}`;
  return layout(wording, { title: `${card.title} · ${sender}`, bundle: 'status', script: watched, body });
}

export function statusCard(wording: Wording, view: SignerView, status: Status): Card {
  const words = wording.status;
  const values = { organization: view.organization.name };
  switch (status) {
    case 'waiting':
      return { icon: 'clock', ...words.waiting, more: progress(wording, view) };
    case 'signed':
      return {
        icon: 'check',
        title: view.invitee.readOnly ? words.signed.reviewed : words.signed.title,
        text: view.progress.done < view.progress.total ? words.signed.text : words.signed.sealing,
        more: markup`${progress(wording, view)}${receipt(wording, view)}`,
      };
    case 'completed':
      return { icon: 'check', ...words.completed, more: markup`${downloads(wording, view)}${receipt(wording, view)}` };
    case 'declined':
    case 'returned': {
      const own = view.invitee.state === status;
      const { title, text, ownTitle, ownText } = words[status];
      const icon = status === 'declined' ? 'close' : 'return';
      return { icon, title: own ? ownTitle : title, text: fill(own ? ownText : text, values) };
    }
    case 'delegated':
    case 'unneeded':
      return { icon: 'check', ...words.unknown };
    default: {
      const { title, text } = words[status];
      return { icon: status === 'expired' ? 'clock' : 'close', title, text: fill(text, values) };
    }
  }
}

function progress({ locale, page, status }: Wording, { progress: { done, total } }: SignerView): Markup {
  return markup`<label class="card-progress">
    <progress value="${done}" max="${total}"></progress>
    ${fillPlural(locale, page.done, { done, count: total })}
  </label>
  <noscript><a class="button" href="">${status.signed.refresh}</a></noscript>`;
}

function receipt(wording: Wording, { invitee, timeZone }: SignerView): Markup | null {
  if (!invitee.stateChanged) return null;
  const { signedAt, reviewedAt } = wording.status.signed;
  const time = formatTime(wording, invitee.stateChanged, timeZone);
  return markup`<p class="card-receipt">${fill(invitee.readOnly ? reviewedAt : signedAt, { time })}</p>`;
}

function downloads({ locale, page }: Wording, view: SignerView): Markup {
  const files = view.files.map(
    (file) => markup`<li class="file">
      <span class="icon icon-file"></span>
      <span class="file-name"><bdi>${file.name}</bdi>
        <small>${fillPlural(locale, page.pages, { count: file.pages.length })}</small></span>
      <a class="button primary" href="${file.url}?download=1" download
        aria-label="${fill(page.downloadFile, { name: file.name })}"><span class="icon icon-download"></span>${page.download}</a>
    </li>`,
  );
  return markup`<ul class="files">${files}</ul>`;
}

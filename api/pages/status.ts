import type { SignerView } from '../../domain/dossier/signer-view.js';
import { fill, fillPlural, formatTime, type Wording } from '../../domain/wording/index.js';
import { markup, type Markup } from '../../domain/wording/markup.js';
import { attachmentList, signedList } from './files.js';
import { layout, masthead } from './layout.js';
import type { Visit } from './link-data.js';

type Status = Exclude<SignerView['status'], 'open'>;

export interface Card {
  icon: 'check' | 'clock' | 'return' | 'close' | 'alert' | 'lock' | 'forward' | 'file';
  title: string;
  /** By default, the link's organization. */
  sender?: string;
  /** By default, the dossier's name. */
  subject?: string;
  text: string;
  more?: Markup;
  /** Why the signer cannot go on, when that is not by their own answer. It leads to their `failureUrl`. */
  failure?: Status;
}

/** One card that says where things stand. */
export function cardPage(
  wording: Wording,
  card: Card,
  link?: { view: Pick<SignerView, 'organization' | 'name'>; data: Markup },
  bundle = 'status',
): string {
  const sender = card.sender ?? link?.view.organization.name ?? wording.page.product;
  const body = markup`${masthead(sender)}
<main class="card" id="card" data-failure="${card.failure}">
  <span class="badge badge-${card.icon}"><span class="icon icon-${card.icon}"></span></span>
  <h1 tabindex="-1">${card.title}</h1>
  ${link && markup`<p class="card-subject" dir="auto">${card.subject ?? link.view.name}</p>`}
  <p id="card-text">${card.text}</p>
  ${card.more}
</main>
<footer class="secured"><span class="icon icon-shield"></span>${wording.page.securedBy}</footer>
${link?.data}`;
  return layout(wording, { title: `${card.title} · ${sender}`, bundle, script: link !== undefined, body });
}

export function statusCard(wording: Wording, visit: Visit, status: Status): Card {
  const { view } = visit;
  const words = wording.status;
  const values = { organization: view.organization.name };
  switch (status) {
    case 'waiting':
      return { icon: 'clock', ...words.waiting, more: progress(wording, view) };
    case 'unidentified':
      return { icon: 'clock', title: words.unidentified.title, text: fill(words.unidentified.text, values) };
    case 'signing': {
      if (view.awaitsApproval) {
        return {
          icon: 'clock',
          title: words.approval.title,
          text: fill(words.approval.text, values),
          more: progress(wording, view),
        };
      }
      const text = fill(words.signing.text, { provider: view.qualified?.provider ?? '' });
      return { icon: 'clock', title: words.signing.title, text, more: progress(wording, view) };
    }
    case 'blocked':
      return { icon: 'lock', title: words.blocked.title, text: fill(words.blocked.text, values), failure: status };
    case 'signed':
      return {
        icon: 'check',
        title: view.invitee.readOnly ? words.signed.reviewed : words.signed.title,
        text: view.progress.done < view.progress.total ? words.signed.text : words.signed.sealing,
        more: markup`${progress(wording, view)}${others(wording, visit)}${receipt(wording, view)}`,
      };
    case 'completed': {
      const files = markup`${signedList(wording, view)}${attachmentList(wording, view)}`;
      return {
        icon: 'check',
        ...words.completed,
        more: markup`${files}${others(wording, visit)}${receipt(wording, view)}`,
      };
    }
    case 'declined':
    case 'returned': {
      const { title, text, ownTitle, ownText } = words[status];
      const icon = status === 'declined' ? 'close' : 'return';
      if (view.invitee.state === status) return { icon, title: ownTitle, text: fill(ownText, values) };
      return { icon, title, text: fill(text, values), failure: status };
    }
    case 'delegated':
      return { icon: 'forward', title: words.delegated.title, text: fill(words.delegated.text, values) };
    case 'unneeded':
      return { icon: 'check', ...words.unneeded, failure: status };
    default: {
      const { title, text } = words[status];
      return { icon: status === 'expired' ? 'clock' : 'close', title, text: fill(text, values), failure: status };
    }
  }
}

function others({ list }: Wording, { view, path }: Visit): Markup | null {
  return view.othersWaiting > 0 ? markup`<a class="button" href="${path}/waiting">${list.open}</a>` : null;
}

function progress({ locale, page, status }: Wording, { progress: { done, total } }: SignerView): Markup {
  return markup`<label class="card-progress">
    <progress value="${done}" max="${total}"></progress>
    ${fillPlural(locale, page.done, { done, count: total })}
  </label>
  <noscript><a class="button" href="">${status.signed.refresh}</a></noscript>`;
}

function receipt(wording: Wording, { invitee, timeZone, qualified }: SignerView): Markup | null {
  if (!invitee.stateChanged) return null;
  const { signedAt, qualifiedAt, reviewedAt } = wording.status.signed;
  const time = formatTime(wording, invitee.stateChanged, timeZone);
  const text = qualified
    ? fill(qualifiedAt, { time, provider: qualified.provider })
    : fill(invitee.readOnly ? reviewedAt : signedAt, { time });
  return markup`<p class="card-receipt">${text}</p>`;
}

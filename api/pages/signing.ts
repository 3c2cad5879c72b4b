import { denialText, failureText } from '../../domain/dossier/failure-text.js';
import { fill, fillPlural, formatTime, type Wording } from '../../domain/wording/index.js';
import { markup } from '../../domain/wording/markup.js';
import { attachmentList, documentList } from './files.js';
import { layout, masthead } from './layout.js';
import { linkData, type Visit } from './link-data.js';

/** The frame of the signing page. web/signing adds the documents, the fields and the dialogs. */
export function signingPage(wording: Wording, visit: Visit): string {
  const { view } = visit;
  const { brief, signing } = wording;
  const refuse = markup`<button type="button" class="button quiet" id="refuse" hidden>${signing.refuse.open}</button>`;
  const body = markup`${masthead(view.organization.name, refuse)}
<div class="stage"><main class="desk" id="desk" tabindex="-1">
  <a class="skip" href="#guide-action">${brief.skip}</a>
  ${about(wording, visit)}
  <div id="documents">
    <div class="opening">
      <noscript><p>${brief.noScript}</p></noscript>
      <p>${brief.loading}</p>
      <p class="opening-late">${brief.stuck}</p>
    </div>
  </div>
</main></div>
${linkData(wording, visit, ['page', 'viewer', 'signing'])}`;
  return layout(wording, { title: `${view.name} · ${view.organization.name}`, bundle: 'signing', script: true, body });
}

function about(wording: Wording, { view, path }: Visit) {
  const { brief, page, locale } = wording;
  const organization = view.organization.name;
  const { delegatedBy, delegation } = view.invitee;
  const delegate = markup`<button type="button" class="link" id="delegate" hidden>${wording.signing.delegate.open}</button>`;
  const others = markup`<p class="others">${fillPlural(locale, brief.others, { count: view.othersWaiting })}
    <a href="${path}/waiting">${wording.list.open}</a></p>`;
  const message = markup`<figure class="message">
    <figcaption>${fill(brief.message, { organization })}</figcaption>
    <blockquote dir="auto">${view.message}</blockquote>
  </figure>`;
  const { qualified } = view;
  const failure = denialText(wording, view) ?? (qualified && failureText(wording, qualified, organization));
  const certificate =
    qualified &&
    markup`<dt>${brief.certificate}</dt><dd><bdi>${qualified.certificate.name}</bdi> · <bdi>${qualified.provider}</bdi></dd>`;
  const request = view.invitee.readOnly ? brief.toReview : qualified ? brief.toSignQualified : brief.toSign;
  return markup`<section class="brief" aria-label="${brief.label}">
  <p class="eyebrow">${request}</p>
  <h1 dir="auto">${view.name}</h1>
  ${failure && markup`<p class="error" id="failure" role="alert">${failure}</p>`}
  <dl class="facts">
    <dt>${brief.from}</dt><dd><bdi>${organization}</bdi></dd>
    <dt>${brief.for}</dt><dd><bdi>${view.invitee.name}</bdi>${delegation && delegate}</dd>
    ${delegatedBy !== null && markup`<dt>${brief.delegatedBy}</dt><dd><bdi>${delegatedBy}</bdi></dd>`}
    ${certificate}
    <dt>${brief.deadline}</dt><dd>${formatTime(wording, view.expiresAt, view.timeZone)}</dd>
  </dl>
  ${view.message && message}
  ${documentList(wording, view)}
  ${attachmentList(wording, view)}
  ${view.othersWaiting > 0 && others}
  <p class="secured"><span class="icon icon-shield"></span>${page.securedBy}</p>
</section>`;
}

import type { ConsentView } from '../../domain/consent/schemas.js';
import { fill, type Wording } from '../../domain/wording/index.js';
import { markup } from '../../domain/wording/markup.js';
import { layout, masthead, pageData } from '../pages/layout.js';
import { cardPage } from '../pages/status.js';

const ICONS = { given: 'check', declined: 'close', expired: 'clock', cancelled: 'close' } as const;

const pathOf = (url: string): string => new URL(url).pathname;

/** The caller's document lies in a frame with no origin, and all that answers lies outside it. */
export function askingPage(wording: Wording, view: ConsentView, button: string): string {
  const { consentPage: words, trouble } = wording;
  const body = markup`${masthead(view.organization)}
<main class="asking">
  <h1 dir="auto">${view.name}</h1>
  <iframe id="shown" title="${view.name}" src="${pathOf(view.shownUrl ?? '')}" sandbox="allow-scripts"></iframe>
  <div class="answer">
    <p id="error" class="error" role="alert"></p>
    <noscript><p class="error">${words.needsScript}</p></noscript>
    <p id="statement" class="hint">${view.statement}</p>
    <div class="choices" id="choices">
      <button id="decline" class="button" type="button">${words.decline}</button>
      <button id="agree" class="button primary" type="button" aria-describedby="statement" disabled>${button}</button>
    </div>
    <div class="choices" id="doubt" role="group" aria-labelledby="sure" hidden>
      <strong id="sure">${words.sure}</strong>
      <button id="back" class="button" type="button">${words.back}</button>
      <button id="confirm" class="button primary danger" type="button">${words.confirm}</button>
    </div>
  </div>
</main>
${pageData({ trouble, incomplete: words.incomplete, notLoaded: words.notLoaded })}`;
  return layout(wording, { title: `${view.name} · ${view.organization}`, bundle: 'consent', script: true, body });
}

export function endedPage(wording: Wording, view: ConsentView, ending: keyof typeof ICONS): string {
  const { consentPage: words } = wording;
  const { organization, name, recordUrl, redirectUrl } = view;
  const more = markup`<p class="card-subject" dir="auto">${name}</p>
  ${redirectUrl && markup`<a class="button primary" href="${redirectUrl}">${words.onward}</a>`}
  ${recordUrl && markup`<a class="button" href="${pathOf(recordUrl)}" download>${words.download}</a>`}`;
  const { title, text } = words[ending];
  return cardPage(wording, {
    icon: ICONS[ending],
    title,
    text: fill(text, { organization }),
    sender: organization,
    more,
  });
}

import type { OpenDraft, PrepareView } from '../../domain/prepare/schemas.js';
import { fill, fillPlural, formatTime, type Wording } from '../../domain/wording/index.js';
import { type Markup, markup } from '../../domain/wording/markup.js';
import { layout, masthead, pageData } from './layout.js';
import { cardPage } from './status.js';

const ICONS = { done: 'check', expired: 'clock', revoked: 'close' } as const;

/** What a prepare link shows: the editor while it is open, and otherwise why it is not. */
export function preparePage(wording: Wording, { status, draft, organization, returnUrl }: PrepareView): string {
  if (draft) return editorPage(wording, draft, organization.name);
  const words = wording.prepare.status;
  const closed = status === 'open' ? 'revoked' : status;
  const more = markup`${returnUrl && markup`<a class="button primary" href="${returnUrl}">${words.onward}</a>`}`;
  return cardPage(wording, { icon: ICONS[closed], ...words[closed], more, sender: organization.name });
}

/** The frame. web/prepare adds the people, the palette, the documents and the settings. */
function editorPage(wording: Wording, draft: OpenDraft, organization: string): string {
  const { locale, viewer, prepare: words } = wording;
  const body = markup`${masthead(organization)}
<main class="editor">
  <div class="side">
    <p class="side-title">${words.title}</p>
    <h1 dir="auto">${draft.name}</h1>
    <p class="hint">${fill(words.saveBy, { time: formatTime(wording, draft.expiresAt, draft.timeZone) })}</p>
    <div id="kit"></div>
    ${draft.files.length > 1 && fileList(wording, draft)}
  </div>
  <section class="desk" id="desk" tabindex="0" aria-label="${words.documents}">
    <div id="documents">
      <p class="waiting">${words.loading}</p>
      <noscript><p class="waiting">${words.noScript}</p></noscript>
    </div>
  </section>
</main>
${pageData({ draft, wording: { locale, viewer, prepare: words } })}`;
  return layout(wording, { title: `${words.title} · ${draft.name}`, bundle: 'prepare', script: true, body });
}

function fileList({ locale, page, prepare }: Wording, { files }: OpenDraft): Markup {
  const items = files.map(({ name, pages }, index) => {
    const length = fillPlural(locale, page.pages, { count: pages.length });
    const link = markup`<a class="file-name" href="#document-${index + 1}"><bdi>${name}</bdi><small>${length}</small></a>`;
    return markup`<li class="file"><span class="icon icon-file"></span>${link}</li>`;
  });
  return markup`<nav aria-labelledby="files-title">
    <h2 id="files-title">${prepare.documents}</h2>
    <ul class="files">${items}</ul>
  </nav>`;
}

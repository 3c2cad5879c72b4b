import { type Wording, wordingFor } from '../../domain/wording/index.js';
import { markup } from '../../domain/wording/markup.js';
import { layout } from './layout.js';
import { cardPage } from './status.js';

export function unknownLinkPage(wording: Wording): string {
  return cardPage(wording, { icon: 'alert', ...wording.status.unknown });
}

export function unavailablePage(wording: Wording): string {
  const { title, text, retry } = wording.status.unavailable;
  return cardPage(wording, {
    icon: 'alert',
    title,
    text,
    more: markup`<a class="button primary" href="">${retry}</a>`,
  });
}

export function docsPage(): string {
  const wording = wordingFor();
  const body = markup`<main id="docs"></main>`;
  return layout(wording, { title: wording.page.apiDocs, bundle: 'docs', script: true, body });
}

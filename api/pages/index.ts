import type { SignerView } from '../../domain/dossier/signer-view.js';
import { wordingFor } from '../../domain/wording/index.js';
import { markup } from '../../domain/wording/markup.js';
import { layout } from './layout.js';
import { signingPage } from './signing.js';
import { cardPage, statusCard } from './status.js';

/** What a signer's link shows: the documents when it is their turn, and otherwise where things stand. */
export function signerPage(view: SignerView): string {
  const wording = wordingFor(view.locale);
  if (view.status === 'open') return signingPage(wording, view);
  return cardPage(wording, statusCard(wording, view, view.status), view);
}

export function unknownLinkPage(): string {
  const wording = wordingFor();
  return cardPage(wording, { icon: 'alert', ...wording.status.unknown });
}

export function unavailablePage(): string {
  const wording = wordingFor();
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

import type { SignerView } from '../../domain/dossier/signer-view.js';
import { fill, type Wording } from '../../domain/wording/index.js';
import { markup, type Markup } from '../../domain/wording/markup.js';
import { linkData, type Visit } from './link-data.js';
import { signingPage } from './signing.js';
import { type Card, cardPage, statusCard } from './status.js';

/** What a signer's link shows: the code, the documents when it is their turn, and otherwise where things stand. */
export function signerPage(wording: Wording, visit: Visit): string {
  const { view } = visit;
  const show = (card: Card): string => cardPage(wording, card, { view, data: linkData(wording, visit) });
  if (view.authentication?.blocked) return show(statusCard(wording, visit, 'blocked'));
  if (view.authentication) return show(codeCard(wording, view));
  return view.status === 'open' ? signingPage(wording, visit) : show(statusCard(wording, visit, view.status));
}

/** The requests that one code covered. web/cards/list.ts fills it in, since listing them is a POST. */
export function listPage(wording: Wording, visit: Visit): string {
  const { view } = visit;
  if (view.authentication) return signerPage(wording, visit);
  const more = markup`${opening(wording)}<ul class="files" id="requests"></ul>`;
  const card: Card = { icon: 'file', title: wording.list.title, subject: view.invitee.name, text: '', more };
  return cardPage(wording, card, { view, data: linkData(wording, visit, ['list', 'time', 'status']) });
}

function codeCard(wording: Wording, view: SignerView): Card {
  const words = wording.status;
  const values = { organization: view.organization.name };
  // Hidden at first: with a session, the script goes straight on to what lies behind it.
  const gate = markup`<div id="gate" hidden></div>`;
  const { title, toOpen, toDownload } = words.code;
  const byCode = view.status === 'completed' ? toDownload : toOpen;
  const text = fill(view.authentication?.ways ? wording.stepUp.intro : byCode, values);
  return { icon: 'lock', title, text, more: markup`${opening(wording)}${gate}` };
}

export function opening({ brief, status }: Wording, noScript: string = brief.noScript): Markup {
  return markup`<noscript><p class="error">${noScript}</p></noscript>
  <p id="opening" class="spinner" role="img" aria-label="${status.loading}"></p>
  <div id="retry" hidden><p class="error">${status.unavailable.title}</p>
    <a class="button primary" href="">${status.unavailable.retry}</a></div>`;
}

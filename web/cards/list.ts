import type { WaitingAnswer } from '../../domain/dossier/signer-view.js';
import { fill, fillPlural } from '../../domain/wording/fill.js';
import { byId, el, icon } from '../dom.js';
import { type LinkData, linkData, linkOf, ownLink } from '../link/data.js';
import { listed, onward } from '../link/storage.js';
import { openWaiting } from '../link/waiting.js';

/** Every request that one code covered, those that still wait first. */
export async function showList(): Promise<void> {
  const data = linkData<'list' | 'time' | 'status'>();
  const { locale, list: words } = data.wording;
  const answer = await openWaiting();
  if (answer.kind === 'moved' || (answer.kind === 'done' && answer.body.length === 0)) return location.replace(ownLink);
  byId('opening').hidden = true;
  if (answer.kind !== 'done') return byId('retry').removeAttribute('hidden');

  for (const { url } of answer.body) listed(linkOf(url)).set(true);
  const open = answer.body.filter(({ status }) => status === 'open');
  const rest = answer.body.filter(({ status }) => status !== 'open');
  const count = open.length;
  byId('card-text').textContent = count > 0 ? fillPlural(locale, words.waiting, { count }) : words.finished;
  const list = byId('requests');
  list.append(...[...open, ...rest].map((request) => row(data, request)));

  const href = onward(ownLink).get();
  const label = fill(words.onward, { organization: data.view.organization.name });
  if (href && count > 0) list.after(el('a', { class: 'button', href }, label));
  else if (href) list.before(el('a', { class: 'button primary', href }, label));
}

function row({ wording, view }: LinkData<'list' | 'time' | 'status'>, request: WaitingAnswer[number]): HTMLElement {
  const { locale, list: words } = wording;
  const { name, status, readOnly } = request;
  const href = linkOf(request.url);
  const item = (symbol: string, detail: string, action?: HTMLElement) =>
    el(
      'li',
      { class: `file request-${symbol}` },
      icon(symbol),
      el('span', { class: 'file-name' }, el('bdi', {}, name), el('small', {}, detail)),
      action,
    );
  const link = (style: string, text: string) =>
    el('a', { class: style, href, 'aria-label': fill(words.action, { action: text, name }) }, text);

  if (status === 'open') {
    const { timeZone } = view;
    const format = new Intl.DateTimeFormat(locale, {
      dateStyle: 'long',
      timeStyle: 'short',
      calendar: 'gregory',
      timeZone,
    });
    const time = fill(wording.time, { time: format.format(Date.parse(request.expiresAt)), zone: timeZone });
    const detail = fillPlural(locale, words.due, { count: request.files, time });
    return item('file', detail, link('button primary', readOnly ? words.review : words.sign));
  }
  if (status === 'signing') return item('clock', wording.status.signing.title, link('button', words.view));
  if (status === 'signed' || status === 'completed') {
    return item('check', readOnly ? words.approved : words.signed, link('button', words.view));
  }
  return item('close', status === 'declined' || status === 'returned' ? words[status] : words.closed);
}

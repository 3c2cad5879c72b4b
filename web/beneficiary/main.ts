// An unregistered beneficiary's page: the code, and then the guarantee.
import type { LinkPage } from '../../domain/guarantee/link-view.js';
import { askForCode } from '../cards/gate.js';
import { fetchPage, turnInto } from '../cards/turn.js';
import { byId } from '../dom.js';
import { whenSessionEnds } from '../link/call.js';
import type { Look } from '../link/code-form.js';
import { ownLink } from '../link/data.js';
import { handleDownloads } from '../link/downloads.js';
import { sessionOf } from '../link/storage.js';
import { askAgain } from '../signing/renew.js';
import { ask, withdraw } from './ask.js';
import { dataOf, type Outcome } from './context.js';
import { print, view } from './sealed.js';

const look: Look = () => fetchPage().then((page) => page && dataOf(page).view);

/** Asked with the session, the service sends what lies behind the code, as it stands now. */
async function enter(): Promise<void> {
  const page = await fetchPage();
  if (page) return turnInto(page).then(start);
  document.getElementById('opening')?.setAttribute('hidden', '');
  document.getElementById('retry')?.removeAttribute('hidden');
}

async function perform(page: LinkPage, trigger: HTMLElement): Promise<Outcome> {
  const { act, request: id } = trigger.dataset;
  const request = page.requests.find(({ requestId }) => requestId === id);
  if (request)
    return act === 'withdraw' ? withdraw(request) : ask(page, request.kind === 'claim' ? 'claim' : 'release', request);
  if (act === 'claim' || act === 'release') return ask(page, act);
  if (trigger.hasAttribute('aria-busy')) return null;
  trigger.setAttribute('aria-busy', 'true');
  await (act === 'view' ? view : print)(page).finally(() => trigger.removeAttribute('aria-busy'));
  return null;
}

/** It waits here while a new code is asked for. */
let untold: Exclude<Outcome, 'stale'> = null;

function tell(): void {
  const notice = document.getElementById('notice');
  if (!notice || !untold) return;
  notice.textContent = untold.notice;
  notice.classList.toggle('notice-warning', untold.isWarning === true);
  notice.hidden = false;
  notice.focus();
  untold = null;
}

async function follow(outcome: Outcome): Promise<void> {
  if (!outcome) return;
  // Its buttons are out of date.
  document.body.inert = true;
  await enter();
  document.body.inert = false;
  untold = outcome === 'stale' ? null : outcome;
  tell();
}

function start(): void {
  const {
    view: { authentication },
    page,
  } = dataOf(document);
  if (authentication && !authentication.blocked) return askForCode(authentication, enter, look);
  if (!page) return;
  handleDownloads(document.body);
  for (const trigger of document.querySelectorAll<HTMLElement>('[data-act]')) {
    trigger.addEventListener('click', () => {
      byId('notice').hidden = true;
      void perform(page, trigger).then(follow);
    });
  }
  tell();
}

whenSessionEnds(async () => {
  const authentication = (await look())?.authentication;
  if (authentication?.blocked) location.reload();
  return authentication ? askAgain(authentication, look) : false;
});
// A page that Back brings up is as it was left.
addEventListener('pageshow', ({ persisted }) => persisted && location.reload());

if (sessionOf(ownLink).get()) void enter();
else start();

// The pages that are one card: the code, the list of requests, and where things stand.
import { askForCode } from './cards/gate.js';
import { showList } from './cards/list.js';
import { fetchPage, turnInto } from './cards/turn.js';
import { watch } from './cards/watch.js';
import { byId } from './dom.js';
import { whenSessionEnds } from './link/call.js';
import { linkData, ownLink } from './link/data.js';
import { handleDownloads } from './link/downloads.js';
import { tellParent, tellReady } from './link/embed.js';
import { keepPass, resume } from './link/passes.js';
import { sessionOf } from './link/storage.js';

/** The browser asked for this page without the session. Asked with it, the service sends what lies behind the code. */
async function enter(): Promise<void> {
  const page = await fetchPage();
  if (page) return (await turnInto(page)) ? start() : undefined;
  byId('opening').hidden = true;
  byId('retry').hidden = false;
}

async function start(): Promise<void> {
  const { view } = linkData();
  const { authentication, invitee } = view;
  keepPass(view);
  if (await resume(view)) return enter();
  const card = byId('card');
  const { failure } = card.dataset;
  tellReady();
  if (failure) {
    tellParent('failed', { reason: failure });
    if (invitee.failureUrl) return location.replace(invitee.failureUrl);
  }
  if (authentication && !authentication.blocked) return askForCode(authentication, enter);
  handleDownloads(card);
  return document.getElementById('requests') ? showList() : watch();
}

// Nothing is entered on a card, so the page may as well start again, at the code.
whenSessionEnds(() => new Promise(() => location.reload()));
// A page that Back brings up is as it was left.
addEventListener('pageshow', ({ persisted }) => persisted && location.reload());

const { authentication } = linkData().view;
void (authentication && !authentication.blocked && sessionOf(ownLink).get() ? enter() : start());

// The page that a provider sends the signer back to, and the one that a sign-in's window starts on.
import type { Finish } from '../../domain/identity/sign-in.js';
import type { Wording } from '../../domain/wording/index.js';
import { byId, el, icon, pageData } from '../dom.js';
import { sessionOf } from '../link/storage.js';
import { forget, leaveFor, outcomeOf, type Visit, visitFor } from './visit.js';

interface Returned {
  state: string;
  answer: Finish['answer'];
}

const { returned, wording, retry } = pageData() as { returned?: Returned; wording: Wording['signIn']; retry: string };
const PATIENCE_MS = 60_000;

function show(text: string): void {
  byId('opening').hidden = true;
  byId('card-text').textContent = text;
}

function fail(fault: keyof typeof wording.faults, visit?: Visit): void {
  const card = byId('card');
  const title = el('h1', { tabindex: -1 }, fault === 'mismatch' ? wording.mismatchTitle : wording.failedTitle);
  card.querySelector('.badge')?.replaceWith(el('span', { class: 'badge badge-alert' }, icon('alert')));
  card.querySelector('h1')?.replaceWith(title);
  document.title = title.textContent;
  show(wording.faults[fault]);
  if (visit && !visit.inWindow) card.append(el('a', { class: 'button primary', href: visit.link }, retry));
  title.focus();
}

async function finish({ state, answer }: Returned): Promise<void> {
  // The provider's code stays out of the history.
  history.replaceState(null, '', location.pathname);
  const visit = visitFor(state);
  if (!visit) return fail('elsewhere');
  const deadline = Date.now() + PATIENCE_MS;
  const standing = await outcomeOf(visit, () => Date.now() < deadline, answer);
  forget(visit);
  if (standing.status !== 'done') fail(standing.status === 'failed' ? standing.fault : 'unavailable', visit);
  else if (visit.inWindow) show(wording.closeWindow);
  else {
    sessionOf(visit.link).set(standing.session);
    location.replace(visit.link);
  }
  // The signer's page tells the outcome too.
  if (visit.inWindow && standing.status !== 'pending') close();
}

/** Only our own page may say which sign-in this browser is to finish. */
function start(opener: Window | null): void {
  if (!opener) return fail('elsewhere');
  addEventListener('message', ({ source, origin, data }) => {
    if (source !== opener || origin !== location.origin) return;
    // The provider must not be able to steer the signer's page.
    window.opener = null;
    try {
      leaveFor(data as Visit);
    } catch {
      fail('invalid');
    }
  });
  opener.postMessage('ready', location.origin);
}

if (returned) void finish(returned);
else start(window.opener as Window | null);

import { fill } from '../../domain/wording/fill.js';
import { byId } from '../dom.js';
import { call, request, whenSessionEnds } from '../link/call.js';
import { handleDownloads } from '../link/downloads.js';
import { tellParent, tellReady } from '../link/embed.js';
import { keepPass } from '../link/passes.js';
import { Viewer } from '../viewer/viewer.js';
import { confirm } from './confirm.js';
import { view, wording, words } from './context.js';
import { delegate } from './delegate.js';
import { Entries } from './entries.js';
import { Guide } from './guide.js';
import { showOtherFiles } from './other-files.js';
import { refuse } from './refuse.js';
import { renewSession } from './renew.js';

whenSessionEnds(renewSession);
keepPass(view);

// The service counts the first file that it hands out as the viewing.
let isViewed = false;
async function fetchFile(url: string, init: RequestInit) {
  const response = await request(url, init);
  if (response.ok && !isViewed) tellParent('viewed');
  isViewed ||= response.ok;
  return response;
}

const desk = byId('desk');
const viewer = new Viewer({ scroller: desk, host: byId('documents'), files: view.files, wording, fetchFile });
const unread = showOtherFiles(fetchFile);
// Only pages have a number and a zoom.
viewer.toolbar.element.hidden = unread.size === view.files.length;

// No one signs a file that failed to show, unless they took it away to read.
const downloaded = new Set<string | undefined>();
handleDownloads(desk, (link) => downloaded.add(link.dataset.file));
function unseen(): string | undefined {
  const [failed, other] = [viewer.failedFiles, [...unread]].map((files) => files.find(({ id }) => !downloaded.has(id)));
  if (failed) return fill(words.confirm.unseen, { name: failed.name });
  return other && fill(words.confirm.unread, { name: other.name });
}

const entries = new Entries();
const guide: Guide = new Guide(viewer, entries, () => void confirm(entries, guide.boxes, unseen));
desk.after(guide.element);

for (const [id, open] of Object.entries({ refuse, delegate })) {
  const button = document.getElementById(id);
  button?.removeAttribute('hidden');
  button?.addEventListener('click', () => open(entries));
}

// So that the arrow keys and Page Down scroll the documents at once.
desk.focus({ preventScroll: true });
tellReady();

// A tab may lie open for days, while the dossier is cancelled or the date moves on. Entries outlive the reload.
async function reloadIfStale() {
  // A sheet that is busy follows the link itself, as while its signer confirms in another app.
  if (document.hidden || document.querySelector('dialog[aria-busy=true]')) return;
  const answer = await call('dossier');
  const now = answer.kind === 'done' ? answer.body : view;
  const dateMoved = now.today !== view.today && !document.querySelector('dialog');
  if (answer.kind === 'moved' || now.status !== 'open' || now.authentication?.blocked || dateMoved) location.reload();
}
document.addEventListener('visibilitychange', () => void reloadIfStale());

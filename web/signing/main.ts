import { byId } from '../dom.js';
import { call } from '../link.js';
import { Viewer } from '../viewer/viewer.js';
import { confirm } from './confirm.js';
import { view, wording } from './context.js';
import { Entries } from './entries.js';
import { Guide } from './guide.js';
import { refuse } from './refuse.js';

const desk = byId('desk');
const viewer = new Viewer({ scroller: desk, host: byId('documents'), files: view.files, wording });

// No one signs a file that failed to show, unless they took it away to read.
const downloaded = new Set<string | null | undefined>();
desk.addEventListener('click', ({ target }) => {
  if (target instanceof Element) downloaded.add(target.closest('a[download]')?.getAttribute('data-file'));
});
const unseen = () => viewer.failedFiles.find((file) => !downloaded.has(file.id))?.name;

const entries = new Entries();
const guide: Guide = new Guide(viewer, entries, () => void confirm(entries, guide.boxes, unseen));
desk.after(guide.element);

const refuseButton = byId('refuse');
refuseButton.hidden = false;
refuseButton.addEventListener('click', () => refuse(entries));

// So that the arrow keys and Page Down scroll the documents at once.
desk.focus({ preventScroll: true });

// A tab may lie open for days, while the dossier is cancelled or the date moves on. Entries outlive the reload.
async function reloadIfStale() {
  if (document.hidden) return;
  const answer = await call('dossier');
  const now = answer.kind === 'done' ? answer.view : view;
  const dateMoved = now.today !== view.today && !document.querySelector('dialog');
  if (answer.kind === 'moved' || now.status !== 'open' || dateMoved) location.reload();
}
document.addEventListener('visibilitychange', () => void reloadIfStale());

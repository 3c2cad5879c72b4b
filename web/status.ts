// Keeps a waiting page true: when the dossier moves on, the server's new page takes its place.
import type { SignerView } from '../domain/dossier/signer-view.js';
import { pageData } from './dom.js';
import { call } from './link.js';

const shown = pageData() as Pick<SignerView, 'status' | 'progress'>;

// Sealing takes a moment and another signer may take days, so ask often at first and then seldom.
const FIRST_PAUSE_MS = 400;
const LONGEST_PAUSE_MS = 30_000;
let pause = FIRST_PAUSE_MS;
let timer = setTimeout(check, pause);

async function check() {
  if (document.hidden) return;
  const answer = await call('dossier');
  const view = answer.kind === 'done' ? answer.view : shown;
  if (answer.kind === 'moved' || view.status !== shown.status || view.progress.done !== shown.progress.done) {
    return location.reload();
  }
  pause = Math.min(pause * 1.4, LONGEST_PAUSE_MS);
  clearTimeout(timer);
  timer = setTimeout(check, pause);
}

document.addEventListener('visibilitychange', () => void check());

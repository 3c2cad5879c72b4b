import type { SignerView } from '../../domain/dossier/signer-view.js';
import { call } from '../link/call.js';
import { linkData } from '../link/data.js';

// Sealing takes a moment and another signer may take days, so ask often at first and then seldom.
const FIRST_PAUSE_MS = 400;
const LONGEST_PAUSE_MS = 30_000;

const gistOf = ({ status, awaitsApproval, progress, authentication }: SignerView) =>
  [status, awaitsApproval, progress.done, authentication?.blocked === true].join();

/** Keeps a waiting page true: when the dossier moves on, the server's new page takes its place. */
export function watch(): void {
  const shown = linkData().view;
  if (!['waiting', 'unidentified', 'signing', 'signed', 'blocked'].includes(shown.status) && !shown.authentication)
    return;
  let pause = FIRST_PAUSE_MS;
  let timer = setTimeout(check, pause);

  async function check() {
    if (document.hidden) return;
    const answer = await call('dossier');
    if (answer.kind === 'moved' || (answer.kind === 'done' && gistOf(answer.body) !== gistOf(shown))) {
      return location.reload();
    }
    pause = Math.min(pause * 1.4, LONGEST_PAUSE_MS);
    clearTimeout(timer);
    timer = setTimeout(check, pause);
  }
  document.addEventListener('visibilitychange', () => void check());
}

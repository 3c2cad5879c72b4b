import type { SignerView, WaitingAnswer } from '../../domain/dossier/signer-view.js';
import { type Act, call, explain } from '../link/call.js';
import { linkOf, ownLink } from '../link/data.js';
import { tellParent } from '../link/embed.js';
import { listed, onward } from '../link/storage.js';
import { openWaiting } from '../link/waiting.js';
import { view, wording } from './context.js';
import type { Entries } from './entries.js';
import type { Sheet } from './sheet.js';

/** A request that needs no code of its own is shown without the session, so only this tells of the list. */
const isListed = listed(ownLink).get() !== null;

const EVENTS = { sign: 'signed', decline: 'declined', return: 'returned', delegate: 'delegated' } as const;

/**
 * Sends the signer's act and leaves for the page that follows it. If it fails, the sheet stays as it is and says
 * why, and the result is the paths of the inputs at fault. `stands` waits for an act that may yet be taken back.
 */
export async function send(
  sheet: Sheet,
  entries: Entries,
  act: Act,
  body: object,
  stands?: (recorded: SignerView) => Promise<boolean>,
): Promise<string[]> {
  const { answer, requests } = await sheet.during(perform(act, body));
  if (answer.kind === 'refused' || answer.kind === 'unreachable') {
    sheet.showError(explain(wording, answer));
    return answer.kind === 'refused' ? (answer.errors ?? []).map(({ path }) => path) : [];
  }
  if (answer.kind === 'done' && stands && !(await sheet.during(stands(answer.body)))) return [];
  sheet.setBusy(true);
  if (answer.kind === 'done') {
    entries.forget();
    tellParent(EVENTS[act]);
  }
  const next = answer.kind === 'done' && nextPage(act, answer.body, requests);
  // Replaced, so that Back does not lead to a form that was already sent.
  if (next) location.replace(next);
  else location.reload();
  return [];
}

async function perform(act: Act, body: object) {
  // Beforehand, since a link that was declined or passed on lists nothing.
  const waiting = view.othersWaiting > 0 || isListed ? await openWaiting() : undefined;
  const requests = waiting?.kind === 'done' ? waiting.body : [];
  // They closed the question for a new code, and are not to be asked twice.
  if (waiting?.kind === 'refused' && waiting.code === 'code_required') return { answer: waiting, requests };
  return { answer: await call(act, body), requests };
}

/** The sender's redirect, unless the signer is working through their list. Null for this link's own page. */
function nextPage(act: Act, { invitee }: SignerView, requests: WaitingAnswer): string | null {
  const redirect = act === 'sign' ? invitee.redirectUrl : invitee.cancelUrl;
  const others = requests.filter(({ current }) => !current);
  const stillOpen = others.find(({ status }) => status === 'open');
  if (redirect && !(isListed && stillOpen)) return redirect;
  if (!isListed && !stillOpen) return null;
  const other = stillOpen ?? others.find(({ status }) => status === 'signed' || status === 'completed');
  const host = act === 'sign' ? ownLink : other && linkOf(other.url);
  if (redirect) onward(ownLink).set(redirect);
  return host ? `${host}/waiting` : null;
}

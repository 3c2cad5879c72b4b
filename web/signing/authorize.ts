import { denialText, failureText } from '../../domain/dossier/failure-text.js';
import type { SignerView } from '../../domain/dossier/signer-view.js';
import { fill } from '../../domain/wording/fill.js';
import { button, el, submitButton } from '../dom.js';
import { call } from '../link/call.js';
import { view, wording, words } from './context.js';
import type { Entries } from './entries.js';
import { ProviderForm, type Qualified } from './provider-form.js';
import { send } from './send.js';
import { Sheet } from './sheet.js';

const FIRST_PAUSE_MS = 300;
const LONGEST_PAUSE_MS = 3000;
const SLOW_MS = 30_000;

const text = words.qualified;

/** Asks until the signature is made or the consent is taken back. Null when the link has moved on. */
async function outcomeOf(first: SignerView, onSlow: () => void): Promise<SignerView | null> {
  const start = Date.now();
  let latest = first;
  for (let pause = FIRST_PAUSE_MS; latest.status === 'signing'; pause = Math.min(pause * 1.4, LONGEST_PAUSE_MS)) {
    await new Promise((resolve) => setTimeout(resolve, pause));
    const answer = await call('dossier');
    if (answer.kind === 'moved') return null;
    if (answer.kind === 'done') latest = answer.body;
    if (Date.now() - start > SLOW_MS) onSlow();
  }
  return latest;
}

/** Below `qes` a consent waits only for the organization's approval. A long wait goes on in the service's card. */
export async function isAllowed(sheet: Sheet, recorded: SignerView): Promise<boolean> {
  const outcome = await outcomeOf(recorded, () => location.reload());
  if (outcome?.invitee.state === 'approved') return true;
  const denied = outcome && denialText(wording, outcome);
  if (!denied) return new Promise(() => location.reload());
  document.getElementById('failure')?.remove();
  sheet.showError(denied);
  return false;
}

/** The step after consent at `qes`. Gives the paths of the inputs at fault, when it closes for their sake. */
export async function authorize(entries: Entries, qualified: Qualified, consent: object): Promise<string[]> {
  const waiting = el('p', { class: 'hint provider-wait', role: 'status' });
  const form = new ProviderForm(qualified, (message, culprit) => sheet.showError(message, culprit));
  let paths: string[] = [];

  async function isSigned(recorded: SignerView): Promise<boolean> {
    waiting.textContent = fill(text.waiting, { provider: qualified.provider });
    const outcome = await outcomeOf(
      recorded,
      () => waiting.textContent !== text.slow && (waiting.textContent = text.slow),
    );
    waiting.textContent = '';
    if (outcome?.invitee.state === 'approved') return true;
    const now = outcome?.status === 'open' ? outcome.qualified : null;
    // Blocked, ended, or now with another certificate: the service's page says which.
    if (!now?.failure || now.certificate.fingerprint !== qualified.certificate.fingerprint) {
      return new Promise(() => location.reload());
    }
    document.getElementById('failure')?.remove();
    form.clear(now.failure.fault);
    form.follow(Object.assign(qualified, now));
    sheet.showError(failureText(wording, now, view.organization.name) ?? '');
    form.nextInput?.focus();
    return false;
  }

  const sheet: Sheet = new Sheet({
    title: text.title,
    atTop: true,
    content: [...form.elements, waiting],
    actions: [
      button({ class: 'button' }, () => sheet.close(), words.confirm.back),
      submitButton(words.confirm.sign.submit),
    ],
    async onSubmit() {
      const secrets = form.read();
      if (!secrets) return;
      // With its number, a try that is sent again after a lost answer is not made twice.
      const authorization = { ...secrets, attempt: qualified.attempt };
      paths = await send(sheet, entries, 'sign', { ...consent, authorization }, isSigned);
      if (paths.some((path) => path.startsWith('values.'))) sheet.close();
    },
  });
  (form.nextInput ?? document.querySelector<HTMLElement>('dialog:last-of-type [type=submit]'))?.focus();
  await sheet.closed;
  return paths;
}

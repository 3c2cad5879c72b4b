import type { EditedField } from '../../domain/prepare/edits.js';
import type { PrepareRequest, PrepareView } from '../../domain/prepare/schemas.js';
import { fill } from '../../domain/wording/fill.js';
import { button, el, icon } from '../dom.js';
import { signers, words } from './context.js';
import type { Fault, Work } from './work.js';

interface Problem {
  code: string;
  detail: string;
  errors?: { path: string; message: string }[];
}

const PATIENCE_MS = 60_000;

/** Null when there was no answer. The save may have gone through, and sending it again is safe. */
async function post(body: PrepareRequest): Promise<PrepareView | Problem | null> {
  const abort = new AbortController();
  setTimeout(() => abort.abort(), PATIENCE_MS);
  const request = { method: 'POST', headers: { 'Content-Type': 'application/json' }, body: JSON.stringify(body) };
  return fetch(`${location.pathname.replace(/\/$/, '')}/fields`, { ...request, signal: abort.signal })
    .then((response) => (response.status < 500 ? (response.json() as Promise<PrepareView | Problem>) : null))
    .catch(() => null);
}

function faultsIn({ errors = [] }: Problem, sent: EditedField[][]): Map<EditedField, Fault[]> {
  const faults = new Map<EditedField, Fault[]>();
  for (const { path, message } of errors) {
    const [, invitee, place, property = ''] = /^invitees\[(\d+)]\.fields\[(\d+)]\.?(.*)/.exec(path) ?? [];
    const field = sent[Number(invitee)]?.[Number(place)];
    if (field) faults.set(field, [...(faults.get(field) ?? []), { property, message }]);
  }
  return faults;
}

/** Gives what to tell the user, or the fields at fault. When it gives nothing, the page is being left. */
async function save(work: Work): Promise<string | Map<EditedField, Fault[]> | undefined> {
  const sent = signers.map(({ id }) => work.fieldsOf(id));
  const invitees = signers.map(({ id }) => ({
    id,
    fields: work.fieldsOf(id).map((field) => ({ ...field.request, id: field.id })),
  }));
  const answer = await post({ invitees });
  if (!answer) return words.confirm.unreachable;
  if (!('code' in answer)) {
    work.forget();
    // Replaced, so that Back does not lead to an editor that is used up.
    if (answer.returnUrl) location.replace(answer.returnUrl);
    else location.reload();
    return undefined;
  }
  // A reload would say that the fields are saved, but these are not the ones.
  if (answer.code === 'wrong_state') return words.confirm.overtaken;
  if (answer.code === 'link_expired' || answer.code === 'link_revoked') {
    location.reload();
    return undefined;
  }
  const faults = faultsIn(answer, sent);
  return faults.size > 0 ? faults : fill(words.confirm.refused, { detail: answer.detail });
}

/** Asks first, since the link works once. */
export function confirmSave(work: Work, showFault: () => void): void {
  const error = el('p', { class: 'error', role: 'alert' });
  const warnings = signers
    .filter(({ id }) => work.lacksSignature(id))
    .map(({ name }) => el('p', { class: 'warning' }, icon('alert'), fill(words.confirm.noSignature, { name })));
  const close = () => {
    dialog.close();
    dialog.remove();
  };
  const isBusy = () => dialog.ariaBusy === 'true';
  const submit = async () => {
    if (isBusy()) return;
    error.textContent = '';
    dialog.ariaBusy = 'true';
    const outcome = await save(work);
    if (outcome === undefined) return;
    dialog.ariaBusy = null;
    if (typeof outcome === 'string') return void (error.textContent = outcome);
    close();
    work.refuse(outcome);
    showFault();
  };
  const actions = el(
    'div',
    { class: 'actions' },
    button({ class: 'button' }, () => isBusy() || close(), words.confirm.back),
    button({ type: 'submit', class: 'button primary', autofocus: true }, () => void submit(), words.confirm.submit),
  );
  const dialog: HTMLDialogElement = el(
    'dialog',
    { class: 'sheet', 'aria-labelledby': 'confirm-title', 'aria-describedby': 'confirm-text' },
    el('div', { class: 'sheet-head' }, el('h2', { id: 'confirm-title' }, words.confirm.title)),
    el('div', { class: 'sheet-body', id: 'confirm-text' }, el('p', {}, words.confirm.text), ...warnings),
    el('div', { class: 'sheet-foot' }, error, actions),
  );
  dialog.addEventListener('cancel', (event) => isBusy() && event.preventDefault());
  dialog.addEventListener('close', close);
  document.body.append(dialog);
  dialog.showModal();
}

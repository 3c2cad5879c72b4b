import type { SignerView } from '../../domain/dossier/signer-view.js';
import { byId, el } from '../dom.js';
import { CodeForm } from '../link/code-form.js';

export function askForCode(state: NonNullable<SignerView['authentication']>, enter: () => Promise<void>): void {
  const code = new CodeForm(state, async () => {
    await enter();
    form.remove();
  });
  const form = el('form', { novalidate: true }, code.element);
  form.addEventListener('submit', (event) => {
    event.preventDefault();
    void code.submit();
  });
  byId('opening').hidden = true;
  byId('gate').hidden = false;
  byId('gate').append(form);
  // Never the button that sends: a stray key must not send a code.
  if (state.code) code.focus();
}

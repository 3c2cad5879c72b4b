import { byId, el } from '../dom.js';
import type { Authentication, Look } from '../link/code-form.js';
import { Steps } from '../link/steps.js';

export function askForCode(state: Authentication, enter: () => Promise<void>, look?: Look): void {
  const code = new Steps(
    state,
    async () => {
      await enter();
      form.remove();
    },
    { look },
  );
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

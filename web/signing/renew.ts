import { el } from '../dom.js';
import { call } from '../link/call.js';
import { type Authentication, CodeForm, type Look } from '../link/code-form.js';
import { wording } from './context.js';
import { Sheet } from './sheet.js';

/** Asks for a new code over whatever is on the screen, which so stays as it is. Resolves to whether they gave one. */
export async function renewSession(): Promise<boolean> {
  const answer = await call('dossier');
  if (answer.kind !== 'done') return false;
  const { status, authentication } = answer.body;
  if (status !== 'open' || authentication?.blocked) location.reload();
  return authentication ? askAgain(authentication) : false;
}

export async function askAgain(authentication: Authentication, look?: Look): Promise<boolean> {
  let passed = false;
  const code = new CodeForm(
    authentication,
    () => {
      passed = true;
      sheet.close();
    },
    look,
  );
  const sheet = new Sheet({
    title: wording.code.againTitle,
    atTop: true,
    content: [el('p', { class: 'hint' }, wording.code.again), code.element],
    actions: [],
    onSubmit: () => code.submit(),
  });
  code.focus();
  await sheet.closed;
  return passed;
}

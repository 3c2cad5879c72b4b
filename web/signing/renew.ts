import { el } from '../dom.js';
import { call } from '../link/call.js';
import type { Authentication, Look } from '../link/code-form.js';
import { resume } from '../link/passes.js';
import { Steps } from '../link/steps.js';
import { wording } from './context.js';
import { Sheet } from './sheet.js';

/** Asks for a new code over whatever is on the screen, which so stays as it is. Resolves to whether they gave one. */
export async function renewSession(): Promise<boolean> {
  const answer = await call('dossier');
  if (answer.kind !== 'done') return false;
  const { status, authentication } = answer.body;
  if (status !== 'open' || authentication?.blocked) location.reload();
  // Another tab may have taken the session over. What is then still lacking, the next refusal brings up.
  if (await resume(answer.body)) return true;
  return authentication ? askAgain(authentication) : false;
}

export async function askAgain(authentication: Authentication, look?: Look): Promise<boolean> {
  let passed = false;
  const code = new Steps(
    authentication,
    () => {
      passed = true;
      sheet.close();
    },
    { look, keepPage: true },
  );
  const sheet = new Sheet({
    title: wording.code.againTitle,
    atTop: true,
    content: [el('p', { class: 'hint' }, wording[authentication.ways ? 'stepUp' : 'code'].again), code.element],
    actions: [],
    onSubmit: () => code.submit(),
  });
  code.focus();
  await sheet.closed;
  return passed;
}

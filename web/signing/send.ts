import { fill } from '../../domain/wording/fill.js';
import { call } from '../link.js';
import { nameOf, words, type Field } from './context.js';
import type { Entries } from './entries.js';
import type { Sheet } from './sheet.js';

/**
 * Sends the signer's act and leaves for the page that follows it. If it fails, the sheet stays as it is and says
 * why, and the result is the fields at fault.
 */
export async function send(
  sheet: Sheet,
  entries: Entries,
  act: 'sign' | 'decline' | 'return',
  body: object,
): Promise<Field[]> {
  sheet.clearError();
  sheet.setBusy(true);
  const answer = await call(act, body);

  if (answer.kind === 'done' || answer.kind === 'moved') {
    if (answer.kind === 'done') entries.forget();
    const redirect = answer.kind === 'done' && act === 'sign' ? answer.view.invitee.redirectUrl : null;
    // Replaced, so that Back does not lead to a form that was already sent.
    if (redirect) location.replace(redirect);
    else location.reload();
    return [];
  }

  sheet.setBusy(false);
  if (answer.kind === 'unreachable') {
    sheet.showError(words.errors.unreachable);
    return [];
  }
  const faults = (answer.problem.errors ?? []).flatMap(({ path, message }) => {
    const field = entries.fields.find(({ id }) => `${path}.`.startsWith(`values.${id}.`));
    return field ? [{ field, message }] : [];
  });
  const [first] = faults;
  sheet.showError(
    first
      ? fill(words.errors.fieldRefused, { name: nameOf(first.field), detail: first.message })
      : fill(words.errors.refused, { detail: answer.problem.detail }),
  );
  return faults.map(({ field }) => field);
}

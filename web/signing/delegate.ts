import { faultOfText } from '../../domain/dossier/fields/validation.js';
import { limits } from '../../domain/limits.js';
import { fill } from '../../domain/wording/fill.js';
import { button, el, labelled, submitButton } from '../dom.js';
import { view, words } from './context.js';
import type { Entries } from './entries.js';
import { send } from './send.js';
import { Sheet } from './sheet.js';

const ADDRESS = { validation: { format: 'email' }, maxLength: 254 } as const;

// The details are someone else's, so the browser should not offer the signer's own.
const common = { required: true, autocomplete: 'off' };
// The same elements for every opening, so that nothing is lost by a look back at the document.
const inputs = {
  name: el('input', { ...common, type: 'text', maxlength: limits.nameLength, dir: 'auto' }),
  email: el('input', {
    ...common,
    type: 'text',
    inputmode: 'email',
    autocapitalize: 'off',
    spellcheck: 'false',
    maxlength: ADDRESS.maxLength,
  }),
  phoneNumber: el('input', { ...common, type: 'tel', maxlength: 40 }),
};
const reason = el('textarea', { rows: 2, maxlength: limits.messageLength, dir: 'auto' });

export function delegate(entries: Entries): void {
  const text = words.delegate;
  const asked: (keyof typeof inputs)[] = ['name', 'email'];
  if (view.invitee.delegation?.needsPhoneNumber) asked.push('phoneNumber');
  const valueOf = (key: keyof typeof inputs) => inputs[key].value.replaceAll(/\s+/g, ' ').trim();

  const onSubmit = async () => {
    const missing = asked.find((key) => !valueOf(key) || (key === 'email' && faultOfText(ADDRESS, valueOf(key))));
    if (missing) return sheet.showError(text.missing[missing], inputs[missing]);
    const person = Object.fromEntries(asked.map((key) => [key, valueOf(key)]));
    const paths = await send(sheet, entries, 'delegate', { ...person, reason: reason.value.trim() });
    const refused = asked.find((key) => paths.includes(key));
    if (refused) sheet.showError(text.refused[refused], inputs[refused]);
  };
  const sheet: Sheet = new Sheet({
    title: text.title,
    atTop: true,
    content: [
      el('p', {}, text.text),
      ...asked.map((key) => labelled(text[key], inputs[key])),
      labelled(text.reason, reason),
      el('p', { class: 'hint' }, fill(text.shared, { organization: view.organization.name })),
    ],
    actions: [button({ class: 'button' }, () => sheet.close(), words.cancel), submitButton(text.submit)],
    onSubmit,
  });
  sheet.clearError();
  inputs.name.focus();
}

import { limits } from '../../domain/limits.js';
import { fill } from '../../domain/wording/fill.js';
import { button, el, labelled, submitButton } from '../dom.js';
import { view, words } from './context.js';
import type { Entries } from './entries.js';
import { send } from './send.js';
import { Sheet } from './sheet.js';

// One element for every opening, so that a reason is still there after a look back at the document.
const reason = el('textarea', { rows: 3, maxlength: limits.messageLength, dir: 'auto', required: true });

/** Returning and declining, side by side so that the difference is plain. The milder one is chosen at first. */
export function refuse(entries: Entries): void {
  const text = words.refuse;
  const names = { organization: view.organization.name };
  const radios = {
    return: el('input', { type: 'radio', name: 'act', checked: true }),
    decline: el('input', { type: 'radio', name: 'act' }),
  };
  const chosen = () => (radios.decline.checked ? 'decline' : 'return');
  const meaning = {
    return: text.return.text,
    decline: view.invitee.inGroup ? text.decline.textInGroup : text.decline.text,
  };
  const choice = (act: keyof typeof radios) =>
    el(
      'label',
      { class: 'choice' },
      radios[act],
      el('span', {}, el('strong', {}, text[act].name), fill(meaning[act], names)),
    );
  const group = { class: 'choices', role: 'radiogroup', 'aria-label': text.choice };
  const choices = el('div', group, choice('return'), choice('decline'));
  const question = el('span');
  const submit = submitButton('');
  const show = () => {
    question.textContent = text[chosen()].reason;
    submit.textContent = text[chosen()].submit;
    submit.classList.toggle('danger', chosen() === 'decline');
  };
  choices.addEventListener('change', show);
  show();

  const sheet: Sheet = new Sheet({
    title: text.title,
    content: [choices, labelled(question, reason), el('p', { class: 'hint' }, fill(text.shared, names))],
    actions: [button({ class: 'button' }, () => sheet.close(), words.cancel), submit],
    onSubmit: async () => {
      if (!reason.value.trim()) return sheet.showError(text.reasonMissing, reason);
      await send(sheet, entries, chosen(), { reason: reason.value.trim() });
    },
  });
  sheet.clearError();
  radios.return.focus();
}

import { button, el } from '../dom.js';
import { nameOf, words, type Field } from './context.js';
import type { Entries } from './entries.js';
import { Sheet, submitButton } from './sheet.js';

/** On a phone a box is too small to type in. Resolves, once closed, to whether the text was saved. */
export async function askText(entries: Entries, field: Field): Promise<boolean> {
  const input = el('input', {
    type: 'text',
    value: entries.text(field),
    maxlength: field.maxLength,
    dir: 'auto',
    enterkeyhint: 'done',
    'aria-label': nameOf(field),
  });
  let saved = false;
  const sheet: Sheet = new Sheet({
    title: nameOf(field),
    atTop: true,
    content: [input],
    actions: [button({ class: 'button' }, () => sheet.close(), words.cancel), submitButton(words.fields.save)],
    onSubmit: () => {
      entries.write(field, input.value);
      saved = true;
      sheet.close();
    },
  });
  input.focus();
  input.setSelectionRange(input.value.length, input.value.length);
  await sheet.closed;
  return saved;
}

import { formLimits } from '../../domain/dossier/fields/limits.js';
import { formatSize } from '../../domain/file-size.js';
import { fill } from '../../domain/wording/fill.js';
import { button, el, icon, submitButton } from '../dom.js';
import { call, explain, type Failure } from '../link/call.js';
import { locale, nameOf, view, wording, words, type Field } from './context.js';
import type { Entries } from './entries.js';
import { Sheet } from './sheet.js';

/** Asks for a file and uploads it. Resolves, once closed, to whether the field got one. */
export async function attach(entries: Entries, field: Field): Promise<boolean> {
  const text = words.attach;
  const limit = { size: formatSize(locale, formLimits.signerAttachmentBytes), organization: view.organization.name };
  const current = entries.attached(field);
  const input = el('input', { type: 'file' });
  const [name, size, action] = [
    el('strong', { dir: 'auto' }),
    el('span', { class: 'hint' }),
    el('span', { class: 'picker-action' }),
  ];
  const show = () => {
    const file = input.files?.[0] ?? current;
    name.textContent = file?.name ?? '';
    size.textContent = file ? formatSize(locale, file.size) : '';
    action.textContent = file ? text.replace : text.choose;
  };
  input.addEventListener('change', show);
  show();

  let attached = false;
  const onSubmit = async () => {
    const file = input.files?.[0];
    if (!file) return current ? sheet.close() : sheet.showError(text.missing, input);
    if (file.size === 0) return sheet.showError(text.empty, input);
    if (file.size > formLimits.signerAttachmentBytes) return sheet.showError(fill(text.tooLarge, limit), input);
    const form = new FormData();
    form.set('fieldId', field.id);
    form.set('file', file);
    const answer = await sheet.during(call('attachments', form));
    if (answer.kind === 'moved') return location.reload();
    if (answer.kind !== 'done') return sheet.showError(reasonFor(answer), input);
    entries.write(field, answer.body);
    attached = true;
    sheet.close();
  };
  const remove = () => {
    entries.write(field, false);
    sheet.close();
  };
  const sheet: Sheet = new Sheet({
    title: nameOf(field),
    content: [
      el('label', { class: 'picker' }, icon('clip'), name, size, action, input),
      el('p', { class: 'hint' }, fill(text.limit, limit)),
    ],
    actions: [
      current
        ? button({ class: 'button' }, remove, text.remove)
        : button({ class: 'button' }, () => sheet.close(), words.cancel),
      submitButton(text.submit),
    ],
    onSubmit,
  });
  input.focus();
  await sheet.closed;
  return attached;
}

function reasonFor(failure: Failure): string {
  const code = failure.kind === 'refused' && failure.code;
  if (code === 'unsupported_media_type') return words.attach.wrongKind;
  return code === 'too_many' ? words.attach.tooMany : explain(wording, failure);
}

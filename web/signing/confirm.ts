import { fill, fillPlural } from '../../domain/wording/fill.js';
import { button, el, icon, submitButton } from '../dom.js';
import { authorize, isAllowed } from './authorize.js';
import type { Boxes } from './boxes.js';
import { locale, nameOf, view, words, type Field } from './context.js';
import type { Entries } from './entries.js';
import { showMark } from './lettering.js';
import { send } from './send.js';
import { Sheet } from './sheet.js';

/** A longer list would push the consent off a phone's screen. */
const MAX_LISTED = 4;

/** The last step: what is being signed, consent, and the act itself. `unseen` tells of a file that they have not read. */
export async function confirm(entries: Entries, boxes: Boxes, unseen: () => string | undefined): Promise<void> {
  const { readOnly, name } = view.invitee;
  const { qualified } = view;
  const text = words.confirm;
  const own = readOnly ? text.approve : text.sign;
  const consent = el('input', { type: 'checkbox', required: true });
  const extras = view.consents.map((extra) => ({
    ...extra,
    box: el('input', { type: 'checkbox', required: extra.required }),
  }));
  const signature = entries.fields.find((field) => field.type === 'signature' && entries.isFilled(field));
  const mark = signature && entries.mark(signature);
  const empty = entries.fields.filter((field) => !entries.isFilled(field));
  const all = fillPlural(locale, text.allFiles, { count: view.files.length });
  const names = view.files.length > MAX_LISTED ? [all] : view.files.map((file) => file.name);
  const files = names.map((line) => el('li', {}, icon('file'), el('bdi', {}, line)));

  let refused: Field[] = [];
  const onSubmit = async () => {
    const complaint = unseen();
    if (complaint !== undefined) return sheet.showError(complaint);
    const unticked = [...extras.map(({ box }) => box), consent].find((box) => box.required && !box.checked);
    if (unticked) return sheet.showError(text.consentMissing, unticked);
    const consents = Object.fromEntries(extras.map(({ id, box }) => [id, box.checked]));
    const body = { consent: true, consents, values: readOnly ? undefined : entries.values() };
    const paths = await (qualified
      ? authorize(entries, qualified, body)
      : send(sheet, entries, 'sign', body, (recorded) => isAllowed(sheet, recorded)));
    refused = entries.fields.filter(({ id }) => paths.some((path) => `${path}.`.startsWith(`values.${id}.`)));
    if (refused[0]) sheet.showError(fill(words.faults.goBack, { name: nameOf(refused[0]) }));
  };
  const showEmpty = () => {
    void sheet.closed.then(() => empty[0] && boxes.goTo(empty[0]));
    sheet.close();
  };
  const optional = fillPlural(locale, text.optionalLeft, { count: empty.length });
  const sheet: Sheet = new Sheet({
    title: own.title,
    content: [
      el('p', {}, fill(own.text, { name })),
      el('div', { class: 'summary' }, el('ul', {}, ...files), mark && showMark(mark, { width: 220, height: 56 })),
      empty.length > 0 &&
        el('p', { class: 'hint' }, `${optional} `, button({ class: 'link' }, showEmpty, text.showEmpty)),
      ...extras.map(({ box, text: wording, required }) =>
        el(
          'label',
          { class: 'tick consent' },
          box,
          el('span', { dir: 'auto' }, wording, !required && el('small', {}, ` ${text.optionalConsent}`)),
        ),
      ),
      el('label', { class: 'tick consent' }, consent, own.consent),
    ],
    actions: [
      button({ class: 'button' }, () => sheet.close(), text.back),
      submitButton(qualified ? words.qualified.next : own.submit),
    ],
    onSubmit,
  });
  (extras[0]?.box ?? consent).focus();

  await sheet.closed;
  for (const field of refused) boxes.flag(field);
  if (refused[0]) boxes.goTo(refused[0]);
}

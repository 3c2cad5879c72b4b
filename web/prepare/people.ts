import { fillPlural } from '../../domain/wording/fill.js';
import { button, el, icon } from '../dom.js';
import { draft, locale, nameOf, numberOf, toneOf, words } from './context.js';
import type { Work } from './work.js';

/** The invitees, of whom one is chosen to get the next field. */
export function people(work: Work): HTMLElement {
  const rows = draft.invitees.map(({ id, name, readOnly }) => {
    const input = el('input', { type: 'radio', name: 'invitee', disabled: readOnly, checked: id === work.inviteeId });
    input.addEventListener('change', () => work.choose(id));
    const note = el('small', {}, words.people.reviewer);
    const text = el('span', { class: 'person-text' }, el('bdi', {}, name), note);
    if (readOnly) return el('label', { class: 'person' }, input, el('span', { class: 'number' }, icon('eye')), text);

    const warning = el('small', { class: 'person-warning' }, icon('alert'), words.people.noSignature);
    text.append(warning);
    work.watch(() => {
      note.textContent = fillPlural(locale, words.people.fields, { count: work.fieldsOf(id).length });
      warning.hidden = !work.lacksSignature(id);
    });
    return el('label', { class: `person ${toneOf(id)}` }, input, numberOf(id), text);
  });
  const title = el('h2', { id: 'people-title' }, words.people.title);
  const list = el('div', { class: 'people', role: 'radiogroup', 'aria-labelledby': title.id }, ...rows);
  return el('div', {}, title, list);
}

/** The caller's fields that have no box: an attachment with no place, or a tag that the file lacks. */
export function unplaced(work: Work, open: () => void): HTMLElement {
  const list = el('div', { class: 'tools' });
  const element = el('div', {}, el('h2', {}, words.people.unplaced), list);
  let shown: string | undefined;
  work.watch(() => {
    const fields = work.fields.filter(({ boxes }) => boxes.length === 0);
    if (shown === (shown = JSON.stringify(fields))) return;
    element.hidden = fields.length === 0;
    const entries = fields.map((field) => {
      const choose = () => {
        work.select({ key: field.key, index: 0 });
        open();
      };
      return button({ class: `tool ${toneOf(field.inviteeId)}` }, choose, numberOf(field.inviteeId), nameOf(field));
    });
    list.replaceChildren(...entries);
  });
  return element;
}

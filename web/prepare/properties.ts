import { type EditedField, isFixed } from '../../domain/prepare/edits.js';
import { fill, fillPlural } from '../../domain/wording/fill.js';
import { button, el, icon, iconButton } from '../dom.js';
import type { Actions } from './actions.js';
import type { Board } from './board.js';
import { locale, pagesOf, toneOf, words } from './context.js';
import type { Control } from './controls.js';
import { keyHelp } from './keys.js';
import { positionOf, settingsOf } from './settings.js';
import type { Work } from './work.js';

const names = words.properties;

/** The settings of the selected field: a column on a wide screen, and a drawer on a narrow one. */
export class Properties {
  readonly element = el('aside', { class: 'properties', 'aria-label': names.title });
  readonly #content = el('div', { class: 'properties-content' });
  readonly #idle = el('div', { class: 'properties-idle' }, el('p', {}, names.none), keyHelp());
  readonly #notes = el('div', { class: 'notes' });
  readonly #toggle = button({ class: 'button quiet properties-toggle', 'aria-expanded': 'false' }, () =>
    this.#expand(this.#toggle.ariaExpanded === 'false'),
  );
  #controls: Control[] = [];
  #shape = '';

  constructor(
    private readonly work: Work,
    private readonly board: Board,
    private readonly actions: Actions,
  ) {
    this.#toggle.append(names.toggle);
    this.element.append(this.#idle, this.#content);
    work.watch(() => this.#show());
  }

  /** Takes the focus to what was refused, or else to the first setting. */
  open(): void {
    this.#expand(true);
    const refused = this.#controls.find(({ input }) => input.ariaInvalid);
    (refused ?? this.#controls[1])?.input.focus();
  }

  #expand(expanded: boolean): void {
    this.#toggle.ariaExpanded = String(expanded);
    this.element.classList.toggle('expanded', expanded);
    this.board.reveal();
  }

  #show(): void {
    const { selected: field, selection } = this.work;
    this.#idle.hidden = field !== undefined;
    this.#content.hidden = !field;
    this.element.classList.toggle('idle', !field);
    if (!field || !selection) return;

    // Built anew only when it needs other controls, so that typing is not disturbed.
    const shape = JSON.stringify([selection, field.request.file, field.boxes.length, field.request.validation?.format]);
    const isNew = shape !== this.#shape;
    const focused = this.#controls.find(({ input }) => input === document.activeElement);
    if (isNew) this.#build(field, selection.index);
    this.#shape = shape;
    this.#content.className = `properties-content ${toneOf(field.inviteeId)}`;
    for (const control of this.#controls) if (control !== focused) control.show(field);
    if (isNew) this.#controls.find(({ property }) => property === focused?.property)?.input.focus();
    this.#notes.replaceChildren(...notesOn(field).map((note) => el('p', { class: 'hint' }, note)));
    this.#showFaults(field);
  }

  #build(field: EditedField, index: number): void {
    const { actions } = this;
    const { type } = field.request;
    const isFree = !isFixed(field) && field.boxes.length > 0;
    const [settings, position] = [settingsOf(field), isFree ? positionOf(index) : []];
    this.#controls = [...settings, ...position];
    for (const control of this.#controls) this.#listen(control, index, position.includes(control));

    const action = (label: string, act: () => void) => button({ class: 'button' }, act, label);
    const addOption = () => {
      actions.addOption();
      this.#controls
        .filter(({ property }) => property.startsWith('options'))
        .at(-1)
        ?.input.focus();
    };
    const head = el(
      'div',
      { class: 'properties-head' },
      icon(`type-${type}`),
      el('h2', {}, words.types[type]),
      this.#toggle,
      isFree && iconButton('copy', names.duplicate, () => actions.duplicate()),
      iconButton('trash', names.delete, () => actions.delete()),
    );
    const grid = el('div', { class: 'position' }, ...position.map(({ element }) => element));
    const body = el(
      'div',
      { class: 'properties-body' },
      ...settings.map(({ element }) => element),
      isFree && type === 'radio' && action(names.addOption, addOption),
      this.#notes,
      isFree && type !== 'radio' && pagesOf(field).length > 1 && action(names.repeat, () => actions.repeat()),
      isFree && field.boxes.length > 1 && action(names.deleteAll, () => actions.delete(true)),
      isFree && el('fieldset', {}, el('legend', {}, names.position), grid),
    );
    this.#content.replaceChildren(head, body);
  }

  #listen(control: Control, index: number, isPosition: boolean): void {
    const { work } = this;
    // Half of a number would throw the box across the page.
    control.input.addEventListener(isPosition ? 'change' : 'input', () => {
      if (work.selected) work.put(control.apply(work.selected), index, control.property);
      if (!isPosition || !work.selected) return;
      control.show(work.selected);
      this.board.reveal();
    });
  }

  /** Each under the setting that it is about, or else above them all. */
  #showFaults(field: EditedField): void {
    for (const old of this.#content.querySelectorAll('.error')) old.remove();
    for (const { input } of this.#controls) {
      input.ariaInvalid = null;
      input.removeAttribute('aria-describedby');
    }
    for (const [index, { property, message }] of this.work.faultsOf(field).entries()) {
      const error = el('p', { class: 'error', id: `fault-${index}` }, message);
      const control = this.#controls.find(
        (own) => property === own.property || property.startsWith(`${own.property}[`),
      );
      if (control) control.element.append(error);
      else this.#content.querySelector('.properties-body')?.prepend(error);
      control?.input.setAttribute('aria-invalid', 'true');
      control?.input.setAttribute('aria-describedby', error.id);
    }
  }
}

/** What holds for a field without being a setting here. */
function notesOn({ request: { type, tag, name, validation }, boxes }: EditedField): string[] {
  const { pattern, minLength } = validation ?? {};
  return [
    pattern !== undefined && fill(names.pattern, { pattern }),
    minLength !== undefined && fillPlural(locale, names.minLength, { count: minLength }),
    name !== undefined && fill(names.byName, { name }),
    tag !== undefined && fill(names.byTag, { tag }),
    boxes.length > 1 && type !== 'radio' && fillPlural(locale, names.places, { count: boxes.length }),
  ].filter((note) => note !== false);
}

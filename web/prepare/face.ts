import type { EditedField } from '../../domain/prepare/edits.js';
import { corners } from '../../domain/prepare/geometry.js';
import { el, icon } from '../dom.js';
import { nameOf, numberOf, toneOf } from './context.js';

/** Makes an element look like one box of a field. */
export function dress(element: HTMLElement, field: EditedField, index: number): void {
  const { type, options } = field.request;
  const isSmall = type === 'checkbox' || type === 'radio';
  element.className = `field field-${type} ${toneOf(field.inviteeId)}`;
  element.replaceChildren(
    el('span', { class: 'field-face' }, icon(`type-${type}`), !isSmall && el('bdi', {}, nameOf(field))),
    numberOf(field.inviteeId),
    ...(type === 'radio' ? [el('span', { class: 'field-option', 'data-option': options?.[index] })] : []),
    ...corners.map((corner) => el('span', { class: 'handle', 'data-corner': corner })),
  );
}

import { formatDate } from '../../time.js';
import type { Dossier, Invitee } from '../state.js';
import type { Field } from './layout.js';
import type { FieldAnswer, FieldView, Location, ValueAnswer } from './schemas.js';
import { PNG_URL, type Values } from './values.js';

export function presentField({ id, inviteeId, request, boxes }: Field): FieldAnswer {
  const found = boxes.map(({ page, ...box }): Location => ({ range: String(page), unit: 'point', ...box }));
  return {
    id,
    type: request.type,
    tag: request.tag ?? null,
    file: request.file,
    invitee: inviteeId,
    label: request.label ?? null,
    required: request.required,
    defaultValue: request.defaultValue ?? null,
    maxLength: request.maxLength,
    locations: request.tag === undefined ? (request.locations ?? []) : found,
  };
}

export function viewField({ id, request, boxes }: Field): FieldView {
  return {
    id,
    type: request.type,
    file: request.file,
    label: request.label ?? null,
    required: request.type !== 'text' || request.required,
    defaultValue: request.defaultValue ?? null,
    maxLength: request.maxLength,
    boxes,
  };
}

export function presentValue(dossier: Dossier, field: Field, invitee: Invitee, values: Values | null): ValueAnswer {
  const { id, request } = field;
  const answer = (value: ValueAnswer['value']): ValueAnswer => ({ id, type: request.type, value });
  if (!invitee.answer || !values) return answer(null);
  if (request.type === 'signatureDate') return answer(formatDate(invitee.answer.at, invitee.locale, dossier.timeZone));
  const value = values.fields[id];
  if (!value) return answer(null);
  if ('image' in value) return answer({ image: PNG_URL + values.images[value.image] });
  return answer(request.type === 'text' ? value.text : value);
}

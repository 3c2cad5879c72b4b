import { formatDate } from '../../time.js';
import type { Attachment, Dossier, Invitee } from '../state.js';
import { isRequired } from './check-request.js';
import { type Field, termsOf } from './layout.js';
import type { FieldAnswer, FieldView, Location, ValueAnswer } from './schemas.js';
import { PNG_URL, type Values } from './values.js';

export function viewField(field: Field): FieldView {
  const terms = termsOf(field);
  return {
    id: field.id,
    type: terms.type,
    file: terms.file ?? null,
    label: terms.label ?? null,
    required: isRequired(terms),
    options: terms.options ?? [],
    defaultValue: terms.defaultValue ?? (terms.type === 'label' ? terms.label : null) ?? null,
    maxLength: terms.maxLength,
    validation: terms.validation ?? null,
    boxes: field.boxes,
  };
}

export function presentField(field: Field): FieldAnswer {
  const { tag, tagRequired, name, locations = [] } = field.request;
  const { boxes, ...view } = viewField(field);
  const found = boxes.map(({ page, ...box }): Location => ({ range: String(page), unit: 'point', ...box }));
  return {
    ...view,
    invitee: field.inviteeId,
    tag: tag ?? null,
    tagRequired,
    name: name ?? null,
    locations: (tag ?? name) === undefined ? locations : found,
  };
}

export function attachmentIn(values: Values | null, fieldId: string): Attachment | undefined {
  const value = values?.fields[fieldId];
  return value && 'attachment' in value ? values.attachments[value.attachment] : undefined;
}

export function presentValue(dossier: Dossier, field: Field, invitee: Invitee, values: Values | null): ValueAnswer {
  const { id, request } = field;
  const answer = (value: ValueAnswer['value']): ValueAnswer => ({ id, type: request.type, value });
  if (!invitee.answer || !values) return answer(null);
  if (request.type === 'signatureDate') return answer(formatDate(invitee.answer.at, invitee.locale, dossier.timeZone));
  const value = values.fields[id];
  if (!value) return answer(null);
  if ('image' in value) return answer({ image: PNG_URL + values.images[value.image] });
  if ('checked' in value) return answer(value.checked);
  if ('attachment' in value) return answer(attachmentIn(values, id) ?? null);
  return answer(request.type === 'signature' || request.type === 'initials' ? value : value.text);
}

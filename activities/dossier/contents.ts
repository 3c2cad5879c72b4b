/** A dossier's fields and values, in the PDF engine's terms. */
import { type Field, fieldsOf, termsOf } from '../../domain/dossier/fields/layout.js';
import type { FieldType } from '../../domain/dossier/fields/schemas.js';
import type { Values } from '../../domain/dossier/fields/values.js';
import type { Signing } from '../../domain/dossier/state.js';
import { formatDate } from '../../domain/time.js';
import type { Content, PlacedField, Slot } from '../../trust/index.js';

const KINDS: Partial<Record<FieldType, PlacedField['kind']>> = {
  signature: 'signature',
  initials: 'mark',
  checkbox: 'toggle',
  radio: 'toggle',
};

export function slotsOn(layout: Field[], fileId: string): Slot[] {
  const onFile = layout.filter(({ request, boxes }) => request.file === fileId && boxes.length > 0);
  return [...new Set(onFile.map(({ inviteeId }) => inviteeId))].map((inviteeId) => {
    const own = fieldsOf(onFile, inviteeId);
    return {
      id: inviteeId,
      fields: own
        .filter(({ request }) => request.name === undefined)
        .map(({ id, request, boxes }) => ({ id, kind: KINDS[request.type] ?? 'text', boxes })),
      named: own.flatMap(({ id, request: { name } }) => (name === undefined ? [] : [{ id, name }])),
    };
  });
}

export function contentsOf(
  fields: Field[],
  values: Values,
  signing: Signing,
  timeZone: string,
): Record<string, Content> {
  const images = values.images.map((base64): Content => ({ kind: 'image', png: Buffer.from(base64, 'base64') }));
  const contentOf = (field: Field): Content | undefined => {
    const { type, name, options = [] } = termsOf(field);
    if (type === 'signatureDate') return { kind: 'text', text: formatDate(signing.at, signing.locale, timeZone) };
    const value = values.fields[field.id];
    // A radio that was left open still shows its rings.
    if (!value) return type === 'radio' && name === undefined ? { kind: 'option', index: -1 } : undefined;
    if ('image' in value) return images[value.image];
    if ('checked' in value) return { kind: 'check', checked: value.checked };
    if ('attachment' in value) return { kind: 'text', text: values.attachments[value.attachment]?.name ?? '' };
    const { text } = value;
    if (type === 'signature' || type === 'initials') return { kind: 'handwriting', text };
    const isOption = type === 'radio' || (type === 'dropdown' && name !== undefined);
    return isOption
      ? { kind: 'option', index: options.indexOf(text) }
      : { kind: 'text', text, multiline: type === 'textarea' };
  };
  const contents: Record<string, Content> = {};
  for (const field of fields) {
    const content = contentOf(field);
    if (content) contents[field.id] = content;
  }
  return contents;
}

/** A dossier's fields and values, in the PDF engine's terms. */
import { type Field, fieldsOf } from '../../domain/dossier/fields/layout.js';
import type { Values } from '../../domain/dossier/fields/values.js';
import type { Signing } from '../../domain/dossier/state.js';
import { formatDate } from '../../domain/time.js';
import type { Content, Slot } from '../../trust/index.js';

const KINDS = { signature: 'signature', initials: 'mark', signatureDate: 'text', text: 'text' } as const;

export function slotsOn(layout: Field[], fileId: string): Slot[] {
  const onFile = layout.filter(({ request, boxes }) => request.file === fileId && boxes.length > 0);
  return [...new Set(onFile.map(({ inviteeId }) => inviteeId))].map((inviteeId) => ({
    id: inviteeId,
    fields: fieldsOf(onFile, inviteeId).map(({ id, request, boxes }) => ({ id, kind: KINDS[request.type], boxes })),
  }));
}

export function contentsOf(
  fields: Field[],
  values: Values,
  signing: Signing,
  timeZone: string,
): Record<string, Content> {
  const images = values.images.map((base64): Content => ({ kind: 'image', png: Buffer.from(base64, 'base64') }));
  const contentOf = ({ id, request: { type } }: Field): Content | undefined => {
    if (type === 'signatureDate') return { kind: 'text', text: formatDate(signing.at, signing.locale, timeZone) };
    const value = values.fields[id];
    if (!value || 'image' in value) return value && images[value.image];
    return { kind: type === 'text' ? 'text' : 'handwriting', text: value.text };
  };
  const contents: Record<string, Content> = {};
  for (const field of fields) {
    const content = contentOf(field);
    if (content) contents[field.id] = content;
  }
  return contents;
}

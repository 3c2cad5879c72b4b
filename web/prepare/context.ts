import type { EditedField } from '../../domain/prepare/edits.js';
import type { OpenDraft } from '../../domain/prepare/schemas.js';
import { fill } from '../../domain/wording/fill.js';
import type { Wording } from '../../domain/wording/index.js';
import { el, pageData } from '../dom.js';

export const { draft, wording } = pageData() as {
  draft: OpenDraft;
  wording: Pick<Wording, 'locale' | 'viewer' | 'prepare'>;
};
export const { locale, prepare: words } = wording;

export const signers = draft.invitees.filter(({ readOnly }) => !readOnly);

export const pagesOf = ({ request }: EditedField) => draft.files.find(({ id }) => id === request.file)?.pages ?? [];

export function nameOf({ request: { type, label, defaultValue }, fromPdf }: EditedField): string {
  if (type === 'label' && typeof defaultValue === 'string') return defaultValue;
  return label ?? fromPdf?.label ?? words.types[type];
}

export const optionName = (number: number) => fill(words.palette.option, { number });

/** As many as the stylesheet has. The number tells apart those who share one. */
const TONES = 8;

const indexOf = (inviteeId: string) => signers.findIndex(({ id }) => id === inviteeId);

export const toneOf = (inviteeId: string) => `tone-${indexOf(inviteeId) % TONES}`;

/** A signer's number, which goes wherever their colour does. */
export const numberOf = (inviteeId: string) =>
  el('span', { class: 'number', 'aria-hidden': 'true', 'data-number': indexOf(inviteeId) + 1 });

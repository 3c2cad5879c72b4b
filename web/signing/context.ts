import type { SignerView } from '../../domain/dossier/signer-view.js';
import { linkData } from '../link/data.js';

export const { view, wording } = linkData<'page' | 'viewer' | 'signing'>();
export const { locale, signing: words } = wording;

export type Field = SignerView['fields'][number];

export const nameOf = (field: Field) => field.label ?? words.fields.names[field.type];

/** Shown, and not entered. */
export const isFixed = (type: Field['type']) => type === 'signatureDate' || type === 'label';

export const isMark = (type: Field['type']) => type === 'signature' || type === 'initials';

/** On a phone a box is too small to type or choose in. */
export const isTouch = matchMedia('(pointer: coarse)').matches;

import type { SignerView } from '../../domain/dossier/signer-view.js';
import type { Wording } from '../../domain/wording/index.js';
import { pageData } from '../dom.js';

const data = pageData() as { view: SignerView; wording: Pick<Wording, 'locale' | 'viewer' | 'signing'> };

export const { view, wording } = data;
export const { locale, signing: words } = wording;

export type Field = SignerView['fields'][number];

export const nameOf = (field: Field) => field.label ?? words.fields.names[field.type];

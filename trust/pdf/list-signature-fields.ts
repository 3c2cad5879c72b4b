import { TrustError } from '../errors.js';
import { readNamedFields } from './form/named-fields.js';
import { lockOf, type Permissions, readPermissions } from './form/permissions.js';
import { openPdf, type Pdf } from './reader/open.js';
import type { OpenOptions, SignatureField } from './types.js';

/** A file that takes no more signatures still has fields to list. */
function permissionsOf(pdf: Pdf): Permissions {
  try {
    return readPermissions(pdf);
  } catch (error) {
    if (!(error instanceof TrustError) || !['pdf_certified', 'pdf_locked'].includes(error.code)) throw error;
    return { certification: null, newFields: 'none', isLocked: () => true, ownFields: [], signaturesLeft: 0 };
  }
}

/** In the order of the form. It checks no signature. */
export function listSignatureFields(bytes: Uint8Array, options: OpenOptions = {}): SignatureField[] {
  const pdf = openPdf(bytes, options);
  const { store } = pdf;
  const fields = [...readNamedFields(pdf, permissionsOf(pdf)).values()];
  return fields
    .filter(({ type }) => type === 'signature')
    .map(({ name, dict, widgets, obstacle }) => {
      const [value, lock] = [store.dict(dict, 'V'), lockOf(store, dict)];
      if (lock) store.budget.spend('values', fields.length);
      const isTimestamp = store.name(value, 'SubFilter') === 'ETSI.RFC3161';
      return {
        name,
        holds: value ? (isTimestamp ? 'timestamp' : 'signature') : null,
        signable: obstacle === null || obstacle === 'hidden',
        signerName: store.text(value, 'Name') ?? null,
        boxes: widgets.map(({ box }) => box),
        locks: fields.flatMap((other) => (other.name !== name && lock?.covers(other.name) ? [other.name] : [])),
      };
    });
}

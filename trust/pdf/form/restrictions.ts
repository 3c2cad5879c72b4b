// What a new signature forbids: certification and field locks (ISO 32000-2, 12.8.2.2, 12.8.2.4 and 12.7.5.5).
import type { PDFDict } from 'pdf-lib';
import { TrustError } from '../../errors.js';
import { assign, dictOf, type Entries, textString } from '../objects.js';
import type { FieldLock, Restrictions } from '../types.js';
import { renewLocked } from './fill-named.js';
import type { FormEditor, Node } from './form-editor.js';
import type { Permissions } from './permissions.js';

const ACTIONS = { all: 'All', include: 'Include', exclude: 'Exclude' };

function lockDictionary({ pdf }: FormEditor, field: Node, { action, fields = [] }: FieldLock): PDFDict {
  if (pdf.store.dict(field.dict, 'Lock')) {
    throw new TrustError('option_invalid', 'The signature field has a lock of its own. Sign it with no other lock.');
  }
  if (action === 'all' ? fields.length > 0 : action === 'include' && fields.length === 0) {
    throw new TrustError('option_invalid', 'A lock on "all" names no fields, and one on "include" at least one.');
  }
  const isKnown = (wanted: string) => pdf.fields.some(({ name }) => name === wanted || name.startsWith(`${wanted}.`));
  const unknown = fields.find((name) => !isKnown(name));
  if (unknown !== undefined) {
    throw new TrustError('field_invalid', `The field "${unknown}" is not in the PDF, so no lock can name it.`);
  }
  const Fields = action === 'all' ? undefined : fields.map(textString);
  return dictOf({ Type: 'SigFieldLock', Action: ACTIONS[action], Fields });
}

/** Gives the signature's /Reference. Signing a field that has a lock puts that lock into force. */
export function restrict(
  editor: FormEditor,
  permissions: Permissions,
  field: Node,
  { certification, lock }: Restrictions,
): Entries[] | undefined {
  const { pdf, revision } = editor;
  const references: Entries[] = [];
  const refer = (TransformMethod: string, TransformParams: PDFDict): void => {
    assign(TransformParams, { Type: 'TransformParams', V: '1.2' });
    const Data = TransformMethod === 'FieldMDP' ? pdf.catalogRef : undefined;
    references.push({ Type: 'SigRef', TransformMethod, Data, TransformParams });
  };

  if (certification !== undefined) {
    if (pdf.signed) {
      const message = 'Only the first signature can certify a PDF, and this one has a signature or a timestamp.';
      throw new TrustError('option_invalid', `${message} Sign it without certifying.`);
    }
    refer('DocMDP', dictOf({ P: certification }));
  }

  const asked = lock && lockDictionary(editor, field, lock);
  if (asked) renewLocked(editor, permissions, { dict: dictOf({ Lock: asked }) });
  // Under an earlier signature a field may not gain entries. The reference is what counts.
  const isOld = pdf.signed && pdf.fields.some(({ dict }) => dict === field.dict);
  if (asked && !isOld) revision.update(field, { Lock: revision.add(asked) });
  const inForce = asked ?? pdf.store.dict(field.dict, 'Lock');
  if (inForce) refer('FieldMDP', inForce.clone());
  return references.length > 0 ? references : undefined;
}

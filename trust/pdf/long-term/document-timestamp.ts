// Document timestamps (ISO 32000-2, 12.8.5).
import { TrustError } from '../../errors.js';
import { readToken } from '../../timestamp/token.js';
import type { Digest, Timestamper } from '../../types.js';
import type { FoundTimestamp } from '../../validation/findings.js';
import { readyForSignatures } from '../form/first-revision.js';
import { FIELD } from '../form/flags.js';
import { FormEditor } from '../form/form-editor.js';
import { nowhere } from '../form/layout.js';
import { readPermissions } from '../form/permissions.js';
import { textString } from '../objects.js';
import { addSignatureValue, embed, fits, writeForSigning } from '../signature-value.js';
import type { Revision } from '../writer/revision.js';

export interface Stamped {
  bytes: Uint8Array;
  timestamp: FoundTimestamp;
}

/** Ends the revision with a timestamp over the whole file. No certification or lock forbids one. */
export async function stampRevision(
  revision: Revision,
  timestamper: Timestamper,
  digest: Digest = 'sha256',
): Promise<Stamped> {
  const editor = new FormEditor(revision);
  const { pdf } = editor;
  if (!pdf.signed) await readyForSignatures(editor, readPermissions(pdf));
  const taken = new Set(pdf.fields.map(({ name }) => name.split('.', 1)[0]));
  let number = 1;
  while (taken.has(`Timestamp ${number}`)) number++;
  // It has no appearance, not even a blank one: validators would count that as filling in the form.
  const field = editor.addField(
    { FT: 'Sig', T: textString(`Timestamp ${number}`), TU: textString('Timestamp'), Ff: FIELD.readOnly },
    nowhere(pdf),
  );
  await editor.finish();

  // A TSA that took over may give a larger token than there is room for.
  for (let tries = 0, space = await timestamper.tokenSize(); tries < 3; tries++) {
    const value = addSignatureValue(revision, field, space, { Type: 'DocTimeStamp', SubFilter: 'ETSI.RFC3161' });
    const unsigned = writeForSigning(revision, value, digest);
    const token = await timestamper.stamp(unsigned.hash, digest);
    if (fits(unsigned, token)) return { bytes: embed(unsigned, token), timestamp: readToken(token, [], 'document') };
    revision.discard(value);
    space = token.length + 1024;
  }
  throw new TrustError('timestamp_invalid', 'Each token of the TSA is larger than its last. Use another TSA.');
}

import { fieldsOf } from '../../domain/dossier/fields/layout.js';
import { readValues, type Values } from '../../domain/dossier/fields/values.js';
import type { SignRequest } from '../../domain/dossier/requests.js';
import type { Invitee } from '../../domain/dossier/state.js';
import { invalid } from '../../domain/errors.js';
import { TrustError } from '../../trust/index.js';
import type { LinkCall } from './link-view.js';

/** Whatever is acknowledged here must go into the PDF without fail, so each image is decoded first. */
export async function checkedValues(
  { records, pdf, who, body }: LinkCall<SignRequest>,
  { id: inviteeId, name }: Invitee,
): Promise<Values> {
  const { dossier } = who;
  const layout = await records.layouts.get(dossier.organizationId, dossier.round.layoutId);
  const values = readValues(fieldsOf(layout, inviteeId), body.values, name);
  for (const [index, image] of values.images.entries()) {
    await pdf.run('checkImage', { png: Buffer.from(image, 'base64') }).catch((error: unknown) => {
      if (!(error instanceof TrustError)) throw error;
      const [fieldId] =
        Object.entries(values.fields).find(([, value]) => 'image' in value && value.image === index) ?? [];
      throw invalid([{ path: `values.${fieldId}`, message: error.message }], 'image_invalid');
    });
  }
  return values;
}

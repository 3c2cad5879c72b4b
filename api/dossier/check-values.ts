import { fieldsOf } from '../../domain/dossier/fields/layout.js';
import { viewField } from '../../domain/dossier/fields/present.js';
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
  const fields = fieldsOf(layout, inviteeId).map(viewField);
  const attaches = fields.some(({ type }) => type === 'attachment');
  const offered = attaches ? await records.uploads.offeredThrough(dossier.organizationId, who.id) : [];
  const values = readValues(fields, body.values, name, offered);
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

import { z } from 'zod';
import { getValues } from '../../backends/files/values.js';
import { derivedId } from '../../domain/derived-id.js';
import { type Field, fieldsOf } from '../../domain/dossier/fields/layout.js';
import { formLimits } from '../../domain/dossier/fields/limits.js';
import { attachmentIn, presentValue } from '../../domain/dossier/fields/present.js';
import { attachedAnswer, valueAnswer } from '../../domain/dossier/fields/schemas.js';
import type { Values } from '../../domain/dossier/fields/values.js';
import { admit, linkStatus } from '../../domain/dossier/link.js';
import type { Dossier, Invitee } from '../../domain/dossier/state.js';
import { invalid, notFound, Refusal } from '../../domain/errors.js';
import type { Caller } from '../../domain/organization/caller.js';
import { id } from '../../domain/schemas.js';
import { type Call, type Route, route } from '../http/route.js';
import { caller, dossierOf } from './access.js';
import { attachmentDownload, describeUpload, formatOfUpload } from './attachments.js';
import { linkHolder, signerOf } from './link-view.js';

async function fieldOf(
  call: Call<Caller>,
): Promise<{ dossier: Dossier; field: Field; invitee: Invitee; values: Values | null }> {
  const dossier = await dossierOf(call);
  const layout = await call.records.layouts.get(dossier.organizationId, dossier.round.layoutId);
  const field = layout.find((candidate) => candidate.id === call.idOf('fieldId'));
  const invitee = dossier.invitees.find((candidate) => candidate.id === field?.inviteeId);
  if (!field || !invitee) throw notFound('field');
  const hash = invitee.answer?.values;
  return { dossier, field, invitee, values: hash ? await getValues(call.files, hash) : null };
}

export const fieldRoutes: Route[] = [
  route({
    method: 'get',
    path: '/sign/v1/dossiers/{dossierId}/fields/{fieldId}/value',
    operationId: 'getFieldValue',
    summary: 'Read what a signer entered in a field',
    access: caller,
    answer: valueAnswer,
    async handle(call) {
      const { dossier, field, invitee, values } = await fieldOf(call);
      return presentValue(dossier, field, invitee, values);
    },
  }),
  route({
    method: 'get',
    path: '/sign/v1/dossiers/{dossierId}/fields/{fieldId}/attachment',
    operationId: 'getFieldAttachment',
    summary: 'Download the file that a signer attached to a field',
    access: caller,
    answer: ['*/*'],
    async handle(call) {
      const { field, values } = await fieldOf(call);
      const attachment = attachmentIn(values, field.id);
      if (attachment) return attachmentDownload(call.files, attachment);
      throw new Refusal('not_found', 'This field has no file. An attachment field gets one when its invitee signs.');
    },
  }),
  route({
    method: 'post',
    path: '/s/{token}/attachments',
    operationId: 'attach',
    summary: 'Upload a file for an attachment field',
    description: 'A PDF, an image or an office file. It counts once it is signed with, as `{attachment: id}`.',
    access: linkHolder,
    fileBytes: formLimits.signerAttachmentBytes,
    body: z.object({ fieldId: id }),
    status: 201,
    answer: attachedAnswer,
    async handle(call) {
      const { records, files, form, who, seed } = call;
      const { dossier } = who;
      const { fieldId } = call.body;
      const now = new Date().toISOString();
      const invitee = admit(dossier, signerOf(call), now);
      if (linkStatus(dossier, who.id, now) !== 'open')
        throw new Refusal('already_answered', 'You have answered already, so nothing more can be attached.');
      const layout = await records.layouts.get(dossier.organizationId, dossier.round.layoutId);
      if (!fieldsOf(layout, invitee.id).some((field) => field.id === fieldId && field.request.type === 'attachment'))
        throw invalid([{ path: 'fieldId', message: "Is not one of this signer's attachment fields." }]);

      const format = await formatOfUpload(call);
      if (!format) {
        const kinds = 'a PDF, an image (JPEG, PNG, GIF, WebP, TIFF or HEIC), or an Office or OpenDocument file';
        throw new Refusal('unsupported_media_type', `This kind of file cannot be attached. Send ${kinds}.`);
      }
      const attachment = describeUpload(call, derivedId(seed, 'attachment'), format);
      const limit = formLimits.signerUploads;
      // Counted before it is stored. Its id is told only after that.
      if (!(await records.uploads.offer(dossier.organizationId, who.id, { fieldId, attachment }, limit)))
        throw new Refusal('too_many', `A link takes at most ${limit} uploads. Ask the sender for a new link.`);
      await files.put(form.chunks());
      return { id: attachment.id, name: attachment.name, size: attachment.size };
    },
  }),
];

import { z } from 'zod';
import { convertToPdf } from '../../backends/office/convert.js';
import type { Format } from '../../backends/office/formats.js';
import { formOf } from '../../commands/dossier/place-fields.js';
import { attachmentOf, fileTermsOf, isPdf } from '../../commands/dossier/uploads.js';
import { derivedId } from '../../domain/derived-id.js';
import { attachmentAnswer, fileAnswer } from '../../domain/dossier/answers.js';
import { pdfField } from '../../domain/dossier/fields/schemas.js';
import { admit } from '../../domain/dossier/link.js';
import { presentFile } from '../../domain/dossier/present.js';
import { notFound } from '../../domain/errors.js';
import type { Caller } from '../../domain/organization/caller.js';
import { passwordPart, signatureFormats } from '../../domain/schemas.js';
import type { Upload } from '../../prisma/uploads.js';
import type { Format as SignatureFormat } from '../../trust/index.js';
import { type Call, type Route, route } from '../http/route.js';
import { givenFile, receiveGivenFile, takesGivenFile } from '../platform/given-file.js';
import { caller } from './access.js';
import { attachmentDownload, describeUpload, formatOfUpload, nameOf } from './attachments.js';
import { linkHolder, signerOf } from './link-view.js';

/** Keeps the file as it came, to be attached, or signed as XAdES or CAdES. */
async function keepAsItIs(call: Call<Caller>, format: Format | null, signedAs?: Upload['format']): Promise<Upload> {
  const { records, files, who, form, seed } = call;
  await files.put(form.chunks());
  return records.uploads.create(who.organization.id, {
    ...describeUpload(call, derivedId(seed, 'attachment'), format),
    format: signedAs,
    derivativeOf: null,
    pages: [],
    certification: null,
    signaturesLeft: null,
    password: undefined,
  });
}

const XML: Format = { contentType: 'application/xml', extensions: ['xml'] };

/** A file that passes for a document and is none is damaged, and must not be signed as mere bytes. */
async function usualFormat({ form, pdf }: Call<Caller>, format: Format | null): Promise<SignatureFormat> {
  const isDocument = format?.filter !== undefined || format?.contentType === 'application/pdf';
  if (isDocument || /\.(pdf|docx|xlsx|odt)$/i.test(form.name)) return 'pades';
  const usual = await pdf.run('formatFor', { bytes: await form.bytes() });
  return usual === 'cades' && !/\.\w{1,10}$/.test(form.name) ? 'pades' : usual;
}

/** Refuses now what could not take an enveloped signature later. */
async function keepXml(call: Call<Caller>): Promise<Upload> {
  const { form, keys, pdf, who } = call;
  const { signer } = await keys.sealOf(who.organization);
  const trial = { format: 'xades', packaging: 'enveloped', tokenSize: 0 } as const;
  await pdf.run('prepare', { ...trial, chain: [...signer.chain], bytes: await form.bytes(), time: new Date() });
  const extension = /\.(\w{1,10})$/.exec(form.name)?.[1]?.toLowerCase();
  return keepAsItIs(call, extension ? { ...XML, extensions: [extension] } : XML, 'xades');
}

export const uploadRoutes: Route[] = [
  route({
    method: 'post',
    path: '/sign/v1/upload',
    operationId: 'upload',
    summary: 'Upload a file to sign',
    description:
      'A PDF is signed as PAdES, and so is a DOCX, XLSX or ODT where LibreOffice is installed. XML is signed as XAdES, and any other file as CAdES. A file that cannot be signed is refused here, with the reason.',
    access: caller,
    ...takesGivenFile,
    body: passwordPart.extend({
      ...givenFile.shape,
      format: z.enum(signatureFormats).optional().describe('Overrides the usual one.'),
    }),
    status: 201,
    answer: fileAnswer,
    async handle(call) {
      const { records, files, pdf, who, form, body, seed } = call;
      await receiveGivenFile(call);
      const format = await formatOfUpload(call);
      const signedAs = body.format ?? (await usualFormat(call, format));
      if (signedAs === 'xades') return presentFile(fileTermsOf(await keepXml(call)));
      if (signedAs === 'cades') return presentFile(fileTermsOf(await keepAsItIs(call, format, signedAs)));
      const disarmed = async () => pdf.run('disarm', { bytes: await form.bytes() });
      const converted = format?.filter === undefined ? null : await convertToPdf(format, disarmed);
      const bytes = converted ? new Uint8Array(converted) : await form.bytes();
      const facts = await pdf.run('inspect', { bytes, password: body.password });
      const upload = await records.uploads.create(who.organization.id, {
        id: derivedId(seed, 'upload'),
        name: nameOf(form.name),
        hash: await files.put(converted ? [converted] : form.chunks()),
        size: converted?.length ?? form.size,
        contentType: 'application/pdf',
        derivativeOf: converted ? (await keepAsItIs(call, format)).id : null,
        pages: facts.pages,
        certification: facts.certification,
        signaturesLeft: facts.signaturesLeft ?? null,
        password: facts.encrypted ? body.password : undefined,
      });
      return presentFile(fileTermsOf(upload));
    },
  }),
  route({
    method: 'get',
    path: '/sign/v1/files/{fileId}/fields',
    operationId: 'listFileFields',
    summary: "List a PDF's own fields",
    description: "An invitee's field can be placed on one by its `name`.",
    access: caller,
    answer: z.array(pdfField),
    async handle(call) {
      const id = call.idOf('fileId');
      const upload = (await call.records.uploads.find(call.who.organization.id, [id])).get(id);
      if (!upload || !isPdf(upload)) throw notFound('file');
      return formOf(call, upload);
    },
  }),
  route({
    method: 'post',
    path: '/sign/v1/attachments',
    operationId: 'uploadAttachment',
    summary: 'Upload a file to show, not to sign',
    description: "Any file. Give its id in a dossier's `attachments`.",
    access: caller,
    ...takesGivenFile,
    body: givenFile,
    status: 201,
    answer: attachmentAnswer,
    async handle(call) {
      await receiveGivenFile(call);
      return attachmentOf(await keepAsItIs(call, await formatOfUpload(call)));
    },
  }),
  route({
    method: 'get',
    path: '/s/{token}/attachments/{attachmentId}',
    operationId: 'getOwnerAttachment',
    summary: "Download one of the owner's attachments",
    access: linkHolder,
    answer: ['*/*'],
    async handle(call) {
      const { dossier } = call.who;
      admit(dossier, signerOf(call), new Date().toISOString());
      const attachment = dossier.round.attachments.find(({ id }) => id === call.idOf('attachmentId'));
      if (!attachment) throw notFound('attachment');
      return attachmentDownload(call.files, attachment);
    },
  }),
];

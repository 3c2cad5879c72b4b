import { fileTermsOf } from '../../commands/dossier/uploads.js';
import { derivedId } from '../../domain/derived-id.js';
import { fileAnswer } from '../../domain/dossier/answers.js';
import { presentFile } from '../../domain/dossier/present.js';
import { limits } from '../../domain/limits.js';
import { passwordPart } from '../../domain/schemas.js';
import { type Route, route } from '../http/route.js';
import { caller } from './access.js';

function nameOf(filename: string): string {
  const visible = filename.replaceAll(/[\p{Cc}\p{Cs}\u202A-\u202E\u2066-\u2069]/gu, '').replace(/\.pdf$/i, '');
  return Array.from(visible.trim()).slice(0, limits.nameLength).join('') || 'Document';
}

export const uploadRoutes: Route[] = [
  route({
    method: 'post',
    path: '/sign/v1/upload',
    operationId: 'upload',
    summary: 'Upload a PDF',
    description: 'A file that cannot be signed is refused here, with the reason.',
    access: caller,
    fileBytes: limits.fileBytes,
    body: passwordPart,
    status: 201,
    answer: fileAnswer,
    async handle({ records, files, pdf, who, form, body, seed }) {
      const facts = await pdf.run('inspect', { bytes: await form.bytes(), password: body.password });
      const upload = await records.uploads.create(who.organization.id, {
        id: derivedId(seed, 'upload'),
        name: nameOf(form.name),
        hash: await files.put(form.chunks()),
        size: form.size,
        pages: facts.pages,
        certification: facts.certification,
        signaturesLeft: facts.signaturesLeft ?? null,
        password: facts.encrypted ? body.password : undefined,
      });
      return presentFile(fileTermsOf(upload));
    },
  }),
];

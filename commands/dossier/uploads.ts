import type { Attachment, FileTerms } from '../../domain/dossier/state.js';
import { invalid } from '../../domain/errors.js';
import type { Upload } from '../../prisma/uploads.js';
import type { CallerAttempt } from '../context.js';

export function fileTermsOf(upload: Upload): FileTerms {
  const { id, name, hash, size, pages, certification, derivativeOf, createdAt, format, contentType } = upload;
  return {
    id,
    name,
    hash,
    size,
    pages: pages.length,
    certified: certification !== null,
    derivativeOf,
    uploadedAt: createdAt,
    ...(format && { format, contentType }),
  };
}

export const isPdf = ({ pages }: Upload): boolean => pages.length > 0;

export function attachmentOf(upload: Upload): Attachment {
  const { id, name, hash, size, contentType } = upload;
  return { id, name: isPdf(upload) ? `${name}.pdf` : name, hash, size, contentType };
}

/** In the order of `ids`. Another organization's upload is not found. */
export async function findUploads(
  { records, who }: CallerAttempt,
  property: 'files' | 'attachments',
  ids: string[],
): Promise<Upload[]> {
  if (ids.length === 0) return [];
  const found = await records.uploads.take(who.organization.id, ids);
  return ids.map((id, index) => {
    const upload = found.get(id);
    const path = `${property}[${index}].id`;
    const cure = `Use the id that POST /sign/v1/upload${property === 'files' ? '' : ' or /sign/v1/attachments'} gave.`;
    if (!upload) throw invalid([{ path, message: `There is no such upload. ${cure}` }], 'not_found');
    if (property === 'attachments' || isPdf(upload) || upload.format) return upload;
    throw invalid([{ path, message: `"${upload.name}" can be attached, but not signed. ${cure}` }]);
  });
}

export function checkSignable({ signaturesLeft }: Pick<Upload, 'signaturesLeft'>, signers: number, path: string): void {
  if (signaturesLeft === null || signers <= signaturesLeft) return;
  const cause = `A signature has locked this file, leaving room for ${signaturesLeft} more, not ${signers}.`;
  throw invalid([{ path, message: `${cause} Use fewer signers, or a copy that is not locked.` }], 'pdf_locked');
}

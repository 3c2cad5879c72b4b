import type { Attachment, FileTerms } from '../../domain/dossier/state.js';
import { invalid } from '../../domain/errors.js';
import type { Upload } from '../../prisma/uploads.js';
import type { CallerAttempt } from '../context.js';

export function fileTermsOf({ id, name, hash, size, pages, certification, createdAt }: Upload): FileTerms {
  return {
    id,
    name,
    hash,
    size,
    pages: pages.length,
    certified: certification !== null,
    derivativeOf: null,
    uploadedAt: createdAt,
  };
}

export function attachmentOf({ id, name, hash, size }: Upload): Attachment {
  return { id, name: `${name}.pdf`, hash, size, contentType: 'application/pdf' };
}

/** In the order of `ids`. Another organization's upload is not found. */
export async function findUploads({ records, who }: CallerAttempt, property: string, ids: string[]): Promise<Upload[]> {
  if (ids.length === 0) return [];
  const found = await records.uploads.find(who.organization.id, ids);
  return ids.map((id, index) => {
    const upload = found.get(id);
    const message = 'There is no such upload. Use the id that POST /sign/v1/upload gave.';
    if (!upload) throw invalid([{ path: `${property}[${index}].id`, message }], 'not_found');
    return upload;
  });
}

export function checkSignable({ signaturesLeft }: Upload, signers: number, path: string): void {
  if (signaturesLeft === null || signers <= signaturesLeft) return;
  const cause = `A signature has locked this file, leaving room for ${signaturesLeft} more, not ${signers}.`;
  throw invalid([{ path, message: `${cause} Use fewer signers, or a copy that is not locked.` }], 'pdf_locked');
}

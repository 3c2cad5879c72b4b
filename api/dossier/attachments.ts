/** What the routes for uploads and attachments share. */
import { type FileStore, streamFile } from '../../backends/files/file-store.js';
import type { Format } from '../../backends/office/formats.js';
import type { Attachment } from '../../domain/dossier/state.js';
import { Refusal } from '../../domain/errors.js';
import { safeName } from '../../domain/file-names.js';
import { limits } from '../../domain/limits.js';
import { type Call, Download } from '../http/route.js';

/** Short enough that `safeName` leaves room for the extension. */
const MAX_STEM_BYTES = 180;

export const visibleName = (filename: string): string =>
  filename.replaceAll(/[\p{Cc}\p{Cs}\u202A-\u202E\u2066-\u2069]/gu, '').trim();

/** Of a document to sign, which has no extension. */
export function nameOf(filename: string): string {
  const stem = visibleName(filename).replace(/\.(pdf|docx|xlsx|odt)$/i, '');
  return Array.from(stem.trim()).slice(0, limits.nameLength).join('') || 'Document';
}

/** A file whose format is known ends in its extension, so that it is opened as what it is. */
export function nameFor(filename: string, format: Format | null): string {
  const visible = visibleName(filename);
  const given = /\.(\w{1,10})$/.exec(visible)?.[1];
  const fits = given !== undefined && (format?.extensions.includes(given.toLowerCase()) ?? true);
  const extension = fits ? given : format?.extensions[0];
  const letters = Array.from(fits ? visible.slice(0, -given.length - 1) : visible).slice(0, MAX_STEM_BYTES);
  while (Buffer.byteLength(letters.join('')) > MAX_STEM_BYTES) letters.pop();
  return (letters.join('') || 'Attachment') + (extension === undefined ? '' : `.${extension}`);
}

export async function formatOfUpload({ form, pdf }: Call<unknown>): Promise<Format | null> {
  if (form.size === 0) throw new Refusal('file_empty', 'The file is empty. Check that it was saved and sent whole.');
  return pdf.run('formatOf', { bytes: await form.bytes() });
}

export function describeUpload({ form }: Call<unknown>, id: string, format: Format | null): Attachment {
  const contentType = format?.contentType ?? 'application/octet-stream';
  return { id, name: nameFor(form.name, format), hash: form.hash, size: form.size, contentType };
}

/** Never inline: what someone else wrote must not run as a page of this service. */
export const attachmentDownload = (store: FileStore, file: Attachment): Download =>
  new Download(streamFile(store, file), { type: file.contentType, name: safeName(file.name), size: file.size });

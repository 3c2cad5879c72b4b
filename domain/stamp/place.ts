import type { NewId } from '../dossier/draft.js';
import type { WantedField } from '../dossier/fields/layout.js';
import type { FileTerms } from '../dossier/state.js';
import { invalid } from '../errors.js';
import { limits } from '../limits.js';
import type { StampRequest } from './schemas.js';

/** A visible stamp has one signature field on each PDF that it goes on. */
export function fieldsOfStamp(
  { file, locations = [], tag, tagRequired, image, imageHash }: StampRequest,
  { id: inviteeId, path }: { id: string; path: string },
  files: Pick<FileTerms, 'id' | 'format'>[],
  newId: NewId,
): WantedField[] {
  const refusal = (property: string, message: string): Error => invalid([{ path: `${path}.${property}`, message }]);
  const own = files.filter(({ id }) => (file ?? id) === id);
  if (own.length === 0) throw refusal('file', "Must be the id of one of this dossier's files.");
  if (locations.length === 0 && tag === undefined) {
    if ((image ?? imageHash) === undefined) return [];
    throw refusal('locations', 'An image needs a place. Give locations or a tag, or leave the image out.');
  }
  const pdfs = own.filter(({ format }) => !format);
  if (pdfs.length === 0) {
    const message = 'Only a PDF has a place for a stamp. Leave it out, and the file is stamped as a whole.';
    throw refusal(tag === undefined ? 'locations' : 'tag', message);
  }
  const place = { type: 'signature', locations, tag, tagRequired, maxLength: limits.textLength } as const;
  return pdfs.map(({ id }) => ({ id: newId(), inviteeId, request: { ...place, file: id }, path }));
}

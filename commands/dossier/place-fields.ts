import { readFile } from '../../backends/files/file-store.js';
import { type Field, placeFields, type Surface, type WantedField } from '../../domain/dossier/fields/layout.js';
import type { Upload } from '../../prisma/uploads.js';
import type { Context } from '../context.js';

/** Gives the whole layout: those that are `placed` already, then the `wanted` ones. */
export async function placeOnUploads(
  context: Context,
  uploads: Upload[],
  wanted: WantedField[],
  placed: Field[],
): Promise<Field[]> {
  const surfaces = new Map<string, Surface>();
  for (const upload of uploads)
    surfaces.set(upload.id, { pages: upload.pages, tags: await tagsIn(context, upload, wanted) });
  return placeFields(wanted, surfaces, placed);
}

async function tagsIn({ files, pdf }: Context, upload: Upload, wanted: WantedField[]): Promise<Surface['tags']> {
  const tags = wanted.flatMap(({ request: { file, tag } }) => (file === upload.id && tag !== undefined ? [tag] : []));
  if (tags.length === 0) return new Map();
  const input = { bytes: await readFile(files, upload), password: upload.password, tags: [...new Set(tags)] };
  return new Map(Object.entries(await pdf.run('findTags', input)));
}

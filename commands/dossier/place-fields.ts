import { readFile } from '../../backends/files/file-store.js';
import {
  type Field,
  fieldsOf,
  placeFields,
  type Surface,
  type WantedField,
} from '../../domain/dossier/fields/layout.js';
import type { FieldRequest, PdfField } from '../../domain/dossier/fields/schemas.js';
import type { InviteeTerms } from '../../domain/dossier/state.js';
import { invalid } from '../../domain/errors.js';
import { goesOn, type StampTerms } from '../../domain/stamp/state.js';
import type { Upload } from '../../prisma/uploads.js';
import type { Context } from '../context.js';
import { checkSignable } from './uploads.js';

export const stampsOn = (stamps: StampTerms[], { id }: Upload): number =>
  stamps.filter((stamp) => goesOn(stamp, id)).length;

/** Gives the whole layout: those that are `placed` already, then the `wanted` ones. */
export async function placeOnUploads(
  context: Context,
  uploads: Upload[],
  wanted: WantedField[],
  placed: Field[],
  signers?: number,
  stamps: StampTerms[] = [],
): Promise<Field[]> {
  const surfaces = new Map<string, Surface>();
  for (const upload of uploads) {
    surfaces.set(upload.id, { pages: [], tags: new Map() });
    if (upload.format) continue;
    const requests = wanted.map(({ request }) => request).filter(({ file }) => file === upload.id);
    const named = [...placed, ...wanted].filter(({ request }) => request.file === upload.id && request.name);
    // Each signature field that a signer names takes a signature.
    const signatures = named.filter(({ request }) => request.type === 'signature' || request.type === 'initials');
    const holders = new Set(signatures.map(({ inviteeId }) => inviteeId)).size;
    checkSignable(upload, (signers ?? holders) - holders + signatures.length + stampsOn(stamps, upload), 'files');
    surfaces.set(upload.id, {
      pages: upload.pages,
      tags: await tagsIn(context, upload, requests),
      form: named.length > 0 ? await formOf(context, upload) : [],
    });
  }
  return placeFields(wanted, surfaces, placed, signers === undefined ? undefined : signers + stamps.length);
}

/** One authorization cannot cover two signatures in one PDF: the second's hash follows from the first. */
export async function checkOneSignatureEach(
  context: Context,
  uploads: Upload[],
  layout: Field[],
  invitees: Pick<InviteeTerms, 'id' | 'name'>[],
): Promise<void> {
  for (const upload of uploads) {
    for (const { id, name } of invitees) {
      const requests = fieldsOf(layout, id).flatMap(({ request }) => (request.file === upload.id ? request : []));
      const own = requests.filter(({ name: field, type }) => field && (type === 'signature' || type === 'initials'));
      if (own.length === 0) continue;
      // In a PDF that came signed, whatever is placed by position is a signature field too.
      const isSigned = (await formOf(context, upload)).some(({ obstacle }) => obstacle === 'signed');
      if (own.length === 1 && !(isSigned && requests.some((request) => request.name === undefined))) continue;
      const cause = `The fields of ${name} need more than one signature in "${upload.name}", and at qes each signer makes one.`;
      const cure = `Give them one of its own signature fields${isSigned ? ' and nothing placed beside it' : ''}, or place all by locations.`;
      throw invalid([{ path: 'invitees', message: `${cause} ${cure}` }], 'field_invalid');
    }
  }
}

const ANSWERS_KEPT = 100;
const answers = new Map<string, unknown>();

/** Every dossier from one template asks the same of the same bytes. */
async function remembered<T>(question: unknown[], ask: () => Promise<T>): Promise<T> {
  const key = JSON.stringify(question);
  const answer = (answers.get(key) as T | undefined) ?? (await ask());
  // A map keeps its order of insertion, so the first is the one that was used longest ago.
  answers.delete(key);
  answers.set(key, answer);
  if (answers.size > ANSWERS_KEPT) answers.delete(answers.keys().next().value ?? '');
  return structuredClone(answer);
}

export function formOf({ files, pdf }: Context, upload: Upload): Promise<PdfField[]> {
  return remembered([upload.id], async () =>
    pdf.run('listFields', { bytes: await readFile(files, upload), password: upload.password }),
  );
}

async function tagsIn({ files, pdf }: Context, upload: Upload, requests: FieldRequest[]): Promise<Surface['tags']> {
  const tags = [...new Set(requests.flatMap(({ tag }) => tag ?? []))];
  if (tags.length === 0) return new Map();
  const find = async () =>
    pdf.run('findTags', { bytes: await readFile(files, upload), password: upload.password, tags });
  return new Map(Object.entries(await remembered([upload.id, tags], find)));
}

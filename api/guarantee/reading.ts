import { streamFile } from '../../backends/files/file-store.js';
import { notFound } from '../../domain/errors.js';
import { safeName } from '../../domain/file-names.js';
import { sizeOf } from '../../domain/stored-file.js';
import { COLLECTIONS } from '../../domain/guarantee/notifications.js';
import {
  presentAction,
  presentGuarantee,
  presentRequest,
  type Reading,
  type StoredFile,
} from '../../domain/guarantee/present.js';
import type { Action, Guarantee } from '../../domain/guarantee/state.js';
import { type Call, Download } from '../http/route.js';
import type { Visitor } from './sides.js';

/** One thing that a party reads: where it is, and how it is shown. */
export interface Resource {
  guarantee: Guarantee;
  path: string;
  present(this: void, reading: Reading): object;
}

const pathOf = ({ who }: Call<Visitor>, { id }: Guarantee): string =>
  'guarantee' in who ? `${who.path}/guarantee` : `/${who.role}/v0/guarantees/${id}`;

export const asRequest = ({ who }: Call<Visitor>, guarantee: Guarantee): Resource => ({
  guarantee,
  path: `/${who.role}/v0/guarantee-requests/${guarantee.id}`,
  present: presentRequest,
});

export const asGuarantee = (call: Call<Visitor>, guarantee: Guarantee): Resource => ({
  guarantee,
  path: pathOf(call, guarantee),
  present: presentGuarantee,
});

export const asAction = (call: Call<Visitor>, guarantee: Guarantee, action: Action): Resource => ({
  guarantee,
  path: `${pathOf(call, guarantee)}/${COLLECTIONS[action.ask.kind]}/${action.id}`,
  present: (reading) => presentAction(reading, action),
});

/** Several resources of one guarantee, with its papers read once. */
export async function showAll(
  call: Call<Visitor>,
  guarantee: Guarantee,
  resources: Resource[],
  shown: StoredFile[] = [],
): Promise<object[]> {
  const papers = await call.records.guarantees.papersOf(guarantee);
  return resources.map(({ path, present }) => {
    const urlOf = (file: StoredFile): string => {
      shown.push(file);
      return `${call.publicUrl}${path}/files/${file.id}`;
    };
    return present({ guarantee, papers, role: call.who.role, urlOf });
  });
}

export const show = async (call: Call<Visitor>, resource: Resource): Promise<object> =>
  (await showAll(call, resource.guarantee, [resource]))[0] ?? {};

/** Gives only a file that the resource shows to this party. */
export async function download(call: Call<Visitor>, resource: Resource): Promise<Download> {
  const shown: StoredFile[] = [];
  await showAll(call, resource.guarantee, [resource], shown);
  const file = shown.find(({ id }) => id === call.idOf('fileId'));
  if (!file) throw notFound('file');
  return new Download(streamFile(call.files, file), {
    type: file.contentType,
    name: safeName(file.name),
    size: sizeOf(file),
  });
}

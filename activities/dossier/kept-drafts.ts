/** Signatures in the making, in the file store, so that what a provider has signed outlives a worker and a TSA. */
import { buffer } from 'node:stream/consumers';
import { deserialize, serialize } from 'node:v8';
import { type FileStore, readFile } from '../../backends/files/file-store.js';
import type { Signature } from '../../domain/dossier/commands.js';
import type { DossierFile } from '../../domain/dossier/state.js';
import type { SignatureDraft } from '../../trust/index.js';

/** What a provider gave for one authorization. */
export interface Signed {
  chain: Uint8Array[];
  provider: NonNullable<Signature['provider']>;
  /** In the order of the round's files. `draft` is a hash in the file store. */
  files: { draft: string; value: Uint8Array }[];
}

// V8's format keeps bytes as bytes, and a later Node reads what an earlier one wrote.
const read = async (store: FileStore, hash: string): Promise<unknown> =>
  deserialize(await buffer(await store.open(hash)));

export const putSigned = (store: FileStore, signed: Signed): Promise<string> => store.put([serialize(signed)]);

export const getSigned = async (store: FileStore, hash: string): Promise<Signed> => (await read(store, hash)) as Signed;

/** A PDF's draft starts with its upload, which is not stored again. */
export function putDraft(store: FileStore, { size }: DossierFile, draft: SignatureDraft): Promise<string> {
  return store.put([serialize(draft.format === 'pades' ? { ...draft, bytes: draft.bytes.subarray(size) } : draft)]);
}

export async function getDraft(store: FileStore, { hash, size }: DossierFile, name: string): Promise<SignatureDraft> {
  const draft = (await read(store, name)) as SignatureDraft;
  if (draft.format !== 'pades') return draft;
  return { ...draft, bytes: Buffer.concat([await readFile(store, { hash, size }), draft.bytes]) };
}

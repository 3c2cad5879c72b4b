import { json } from 'node:stream/consumers';
import type { Values } from '../../domain/dossier/fields/values.js';
import { sha256 } from '../../domain/sha256.js';
import type { FileStore } from './file-store.js';

/** What a signer entered is kept as a file, and only its hash enters the workflow and the events. */
export function encodeValues(values: Values): { hash: string; bytes: Buffer } {
  const bytes = Buffer.from(JSON.stringify(values));
  return { hash: sha256(bytes), bytes };
}

export const getValues = async (store: FileStore, hash: string): Promise<Values> =>
  (await json(await store.open(hash))) as Values;

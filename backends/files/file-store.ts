import { Readable } from 'node:stream';
import type { DossierFile } from '../../domain/dossier/state.js';

/** Holds bytes under their SHA-256. What is stored never changes, so storing twice is harmless. */
export interface FileStore {
  /** Gives the hash once the bytes would survive a power cut. */
  put(chunks: Iterable<Uint8Array> | AsyncIterable<Uint8Array>): Promise<string>;
  open(hash: string): Promise<Readable>;
}

type StoredFile = Pick<DossierFile, 'hash' | 'size'> & Partial<Pick<DossierFile, 'signed'>>;

export const sizeOf = ({ size, signed }: StoredFile): number => signed?.size ?? size;

/** A file as it stands: its upload, then what signing has appended. */
export function streamFile(store: FileStore, { hash, signed }: StoredFile): Readable {
  async function* parts(): AsyncGenerator<Buffer> {
    for (const part of signed ? [hash, signed.tail] : [hash]) yield* await store.open(part);
  }
  return Readable.from(parts(), { objectMode: false });
}

export async function readFile(store: FileStore, file: StoredFile): Promise<Uint8Array<ArrayBuffer>> {
  const bytes = new Uint8Array(sizeOf(file));
  let length = 0;
  for await (const chunk of streamFile(store, file) as AsyncIterable<Buffer>) {
    bytes.set(chunk, length);
    length += chunk.length;
  }
  if (length !== bytes.length) throw new Error(`Stored file ${file.hash} has ${length} bytes, not ${bytes.length}`);
  return bytes;
}

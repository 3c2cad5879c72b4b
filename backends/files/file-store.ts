import { Readable } from 'node:stream';
import { latestOf, sizeOf, type StoredFile } from '../../domain/stored-file.js';

/** Holds bytes under their SHA-256. What is stored never changes, so storing twice is harmless. */
export interface FileStore {
  /** Gives the hash once the bytes would survive a power cut. */
  put(chunks: Iterable<Uint8Array> | AsyncIterable<Uint8Array>): Promise<string>;
  open(hash: string): Promise<Readable>;
  /** Only for what nobody needs, which the database knows. Removing twice is harmless. */
  remove(hash: string): Promise<void>;
}

/** A file as it stands: its upload, then what signing and renewing have appended. */
export function streamFile(store: FileStore, file: StoredFile): Readable {
  const latest = latestOf(file);
  const hashes = [...(latest?.isWhole ? [] : [file.hash]), ...(latest ? [latest.tail] : [])];
  async function* parts(): AsyncGenerator<Buffer> {
    for (const hash of hashes) yield* await store.open(hash);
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

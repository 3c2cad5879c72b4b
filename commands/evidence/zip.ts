import { Readable } from 'node:stream';
import { ZipFile } from 'yazl';
import { type FileStore, streamFile } from '../../backends/files/file-store.js';
import type { StoredFile } from '../../domain/stored-file.js';

/** A stored file whose size is not on record has the size 0. */
export type Content = [path: string, source: StoredFile | Buffer];

export const asJson = (value: unknown): Buffer => Buffer.from(JSON.stringify(value, null, 2));

/** Opens one file at a time. `open` may stand in for the store's own way. */
export function streamZip(store: FileStore, contents: Content[], mtime: Date, open = streamFile): Readable {
  const zip = new ZipFile();
  const output = zip.outputStream as Readable;
  let current: Readable | undefined;
  output.on('close', () => current?.destroy());
  zip.on('error', (error: Error) => output.destroy(error));
  // Not stored as they are: a reader that streams, such as Java's, cannot find the end of such an entry.
  const options = { mtime, compressionLevel: 1 };
  for (const [path, source] of contents) {
    zip.addReadStreamLazy(path, options, (give) => {
      if (output.destroyed) return;
      current = Buffer.isBuffer(source) ? Readable.from([source], { objectMode: false }) : open(store, source);
      give(
        null,
        current.on('error', (error) => output.destroy(error)),
      );
    });
  }
  zip.end();
  return output;
}

import { createHash, randomUUID } from 'node:crypto';
import { mkdir, open, readdir, rename, rm, stat, unlink } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import type { FileStore } from './file-store.js';

const ABANDONED_AFTER_MS = 86_400_000;

/** `claim` is awaited before a file gets its name, and keeps it from being removed from then on. */
export async function openFolderStore(root: string, claim: (hash: string) => Promise<void>): Promise<FileStore> {
  const staging = join(root, 'staging');
  const pathOf = (hash: string): string => join(root, hash.slice(0, 2), hash);
  await mkdir(staging, { recursive: true, mode: 0o700 });
  await removeAbandoned(staging);

  return {
    async put(chunks) {
      const temporary = join(staging, randomUUID());
      try {
        const hash = await write(temporary, chunks);
        await claim(hash);
        const folder = dirname(pathOf(hash));
        if (await mkdir(folder, { recursive: true, mode: 0o700 })) await syncFolder(root);
        await rename(temporary, pathOf(hash));
        await syncFolder(folder);
        return hash;
      } catch (error) {
        await rm(temporary, { force: true });
        throw error;
      }
    },
    open: async (hash) => (await open(pathOf(hash))).createReadStream({ highWaterMark: 256 * 1024 }),
    async remove(hash) {
      try {
        await unlink(pathOf(hash));
      } catch (error) {
        if ((error as NodeJS.ErrnoException).code === 'ENOENT') return;
        throw error;
      }
      await syncFolder(dirname(pathOf(hash)));
    },
  };
}

async function write(path: string, chunks: Iterable<Uint8Array> | AsyncIterable<Uint8Array>): Promise<string> {
  const hash = createHash('sha256');
  const file = await open(path, 'wx', 0o600);
  try {
    for await (const chunk of chunks) {
      hash.update(chunk);
      await file.appendFile(chunk);
    }
    await file.sync();
  } finally {
    await file.close();
  }
  return hash.digest('hex');
}

async function syncFolder(path: string): Promise<void> {
  const folder = await open(path);
  await folder.sync().finally(() => folder.close());
}

/** A killed process leaves its half-written files. Younger ones may belong to another that is running. */
async function removeAbandoned(staging: string): Promise<void> {
  for (const name of await readdir(staging)) {
    const path = join(staging, name);
    const facts = await stat(path).catch(() => null);
    if (facts && Date.now() - facts.mtimeMs > ABANDONED_AFTER_MS) await rm(path, { force: true });
  }
}

/**
 * Each signature stores a new tail, which begins with the one before. Records from before retention name only the last,
 * though the others hold signers' names and drawings too. So they are found by cutting it at each revision's end.
 */
import { createHash } from 'node:crypto';
import { buffer } from 'node:stream/consumers';
import type { FileStore } from '../../backends/files/file-store.js';
import type { Dossier } from '../../domain/dossier/state.js';

const END = '%%EOF\n';

function* beginningsOf(tail: Buffer): Generator<string> {
  const hash = createHash('sha256');
  for (let from = 0, at; (at = tail.indexOf(END, from)) !== -1; from = at + END.length) {
    yield hash
      .update(tail.subarray(from, at + END.length))
      .copy()
      .digest('hex');
  }
}

/** Some of these hashes name no stored file, which is harmless. */
export async function earlierTailsOf(store: FileStore, { round, earlierRounds }: Dossier): Promise<string[]> {
  const hashes: string[] = [];
  for (const { signed } of [...earlierRounds, round].flatMap(({ files }) => files)) {
    if (!signed || signed.isWhole) continue;
    const stream = await store.open(signed.tail).catch((error: unknown) => {
      // A file that was lost must not keep the rest from being erased.
      if ((error as NodeJS.ErrnoException).code !== 'ENOENT') throw error;
    });
    if (stream) hashes.push(...beginningsOf(await buffer(stream)));
  }
  return hashes;
}

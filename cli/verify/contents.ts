// Holds a ZIP's entries against the files that a seal says should be there.
import { createHash } from 'node:crypto';
import type { FileHandle } from 'node:fs/promises';
import { buffer } from 'node:stream/consumers';
import { inMegabytes } from '../../domain/limits.js';
import { contentOf, type Entry, listEntries } from './zip-reader.js';

export interface FileVerdict {
  name: string;
  status: 'intact' | 'changed' | 'missing' | 'extra';
}

/** For reports, manifests, events and renewed files, which are read into memory. */
export const MAX_HELD_BYTES = 128 * 2 ** 20;
const maxUnpacked = (zipSize: number) => 2 ** 31 + 20 * zipSize;

const FILE_PROBLEMS = {
  changed: 'was changed: it does not have the hash on record.',
  missing: 'is missing.',
  extra: 'is extra: it is no part of the sealed record.',
};

/** Throws when the ZIP cannot be read. */
export async function filesIn(file: FileHandle, zipSize: number): Promise<Entry[]> {
  const listed = (await listEntries(file, zipSize)).filter(({ name, size }) => !name.endsWith('/') || size > 0);
  if (listed.reduce((sum, { size }) => sum + size, 0) > maxUnpacked(zipSize)) {
    throw new Error('The ZIP unpacks to far more than any evidence of its size would. Do not unpack it.');
  }
  return listed;
}

async function hashOf(chunks: AsyncIterable<Buffer>): Promise<string> {
  const hash = createHash('sha256');
  for await (const chunk of chunks) hash.update(chunk);
  return hash.digest('hex');
}

/** Writes what it finds into `verdict`. Only entries that are asked for are unpacked. */
export class Contents {
  private readonly left: Set<Entry>;
  private readonly byName: Map<string, Entry>;

  constructor(
    private readonly file: FileHandle,
    entries: Entry[],
    private readonly verdict: { files: FileVerdict[]; problems: string[] },
  ) {
    this.left = new Set(entries);
    this.byName = new Map(entries.map((entry) => [entry.name.normalize('NFC'), entry]));
  }

  has(name: string): boolean {
    return this.byName.has(name.normalize('NFC'));
  }

  note(name: string, status: FileVerdict['status']): void {
    this.verdict.files.push({ name, status });
    if (status !== 'intact') this.verdict.problems.push(`${name} ${FILE_PROBLEMS[status]}`);
  }

  /** Gives its bytes, or notes why it cannot. */
  async hold(name: string): Promise<Buffer | undefined> {
    const entry = this.take(name);
    if (entry && entry.size > MAX_HELD_BYTES) throw new Error(`${name} has more than ${inMegabytes(MAX_HELD_BYTES)}.`);
    const bytes = entry && (await buffer(contentOf(this.file, entry)).catch(() => undefined));
    if (!bytes) this.note(name, entry ? 'changed' : 'missing');
    return bytes;
  }

  /** Gives its entry if it is intact. */
  async compare(name: string, hash: string): Promise<Entry | undefined> {
    const entry = this.take(name);
    const found = entry && (await hashOf(contentOf(this.file, entry)).catch(() => undefined));
    this.note(name, !entry ? 'missing' : found === hash ? 'intact' : 'changed');
    return found === hash ? entry : undefined;
  }

  noteExtras(): void {
    for (const { name } of this.left) this.note(name, 'extra');
  }

  private take(name: string): Entry | undefined {
    const entry = this.byName.get(name.normalize('NFC'));
    return entry && this.left.delete(entry) ? entry : undefined;
  }
}

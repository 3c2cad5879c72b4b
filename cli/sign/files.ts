// Reads and writes the user's files, with errors that name them.
import { randomUUID } from 'node:crypto';
import { open, readFile, realpath, rename, rm, stat } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { codeOf, messageOf, UsageError } from '../errors.js';

const FILE_FAULTS: Record<string, string> = {
  ENOENT: 'there is no such file or folder',
  EISDIR: 'it is a folder',
  ENOTDIR: 'a part of its path is not a folder',
  EACCES: 'permission is denied',
  ENOSPC: 'the disk is full',
};

const fileFault = (action: string, path: string, cause: unknown) =>
  new Error(`Cannot ${action} ${path}: ${FILE_FAULTS[codeOf(cause) ?? ''] ?? messageOf(cause)}.`, { cause });

export const read = (path: string) =>
  readFile(path).catch((error: unknown) => {
    throw fileFault('read', path, error);
  });

export const readIfGiven = async (path: string | undefined) => (path === undefined ? undefined : read(path));

/** The file holds either what it held before or all of the bytes. One that is replaced keeps its permissions. */
export async function writeAtomically(path: string, bytes: Uint8Array): Promise<void> {
  const target = await realpath(path).catch(() => path);
  const existing = await stat(target).catch(() => undefined);
  if (existing && !existing.isFile())
    throw new Error(`Cannot write ${path}: it is not a file. Give the name of a file.`);
  const temporary = join(dirname(target), `.countersign-${randomUUID()}.tmp`);
  try {
    const file = await open(temporary, 'wx', existing?.mode);
    await file
      .writeFile(bytes)
      .then(() => file.sync())
      .finally(() => file.close());
    await rename(temporary, target);
  } catch (error) {
    await rm(temporary, { force: true }).catch(() => {});
    throw fileFault('write', path, error);
  }
}

/** For a result that does not hold the file, and so must not take its place. */
export async function assertApart(input: string, output: string): Promise<void> {
  const [from, to] = await Promise.all([realpath(input), realpath(output).catch(() => output)]);
  if (from === to)
    throw new UsageError(`The result does not hold ${input}, which would be lost. Write to another file.`);
}

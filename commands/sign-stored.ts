/** What signing a stored file needs from the backends, and how its result is kept. */
import type { FileStore } from '../backends/files/file-store.js';
import type { Sources } from '../backends/pdf/sources.js';
import type { SignOutput } from '../backends/pdf/stored-jobs.js';
import type { Revision } from '../domain/stored-file.js';
import type { Instant } from '../domain/time.js';
import type { LevelOptions, Timestamper } from '../trust/index.js';
import type { Context } from './context.js';

export interface LongTerm {
  options: Pick<LevelOptions, 'trustAnchors' | 'allowMissingRevocation'>;
  sources: Sources & { timestamper: Timestamper };
}

/** An organization's own seal may come from a CA that publishes no revocation data. That must not stop its contracts. */
export async function longTermFor({ trust }: Pick<Context, 'trust'>, organizationId: string): Promise<LongTerm> {
  const [trustAnchors, timestamper] = await Promise.all([
    trust.trustAnchors(organizationId),
    trust.timestamperOf(organizationId),
  ]);
  return {
    options: { trustAnchors, allowMissingRevocation: true },
    sources: { timestamper, revocation: trust.revocation },
  };
}

export interface Kept {
  revision: Revision;
  hiddenFields: string[];
  /** When its archive timestamp stops protecting it. */
  protectedUntil: Instant | null;
}

export async function keep(files: FileStore, output: SignOutput): Promise<Kept> {
  const { hash, size, tail, isWhole, hiddenFields, protectedUntil } = output;
  const revision = { hash, size, tail: await files.put([tail]), ...(isWhole && { isWhole }) };
  return { revision, hiddenFields, protectedUntil };
}

export const firstToLapse = (kept: Kept[]): Instant | null =>
  kept.flatMap(({ protectedUntil }) => protectedUntil ?? []).toSorted()[0] ?? null;

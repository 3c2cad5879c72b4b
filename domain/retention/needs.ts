/** What a record needs of the things that records share: stored files, uploads and layouts. */
import type { Dossier } from '../dossier/state.js';
import { isObject } from '../is-object.js';

export const isHash = (text: string): boolean => /^[\da-f]{64}$/.test(text);

/** A caller may cite any file here, and that must not keep it. */
const CALLERS_OWN = new Set(['metadata', 'reference', 'applicantRef']);

/** Every hash, wherever it stands: one too many keeps bytes until the record goes, and one too few could lose them. */
export function hashesIn(value: unknown): string[] {
  if (typeof value === 'string') return isHash(value) ? [value] : [];
  if (Array.isArray(value)) return value.flatMap(hashesIn);
  if (!isObject(value)) return [];
  return Object.entries(value).flatMap(([key, item]) => (CALLERS_OWN.has(key) ? [] : hashesIn(item)));
}

export function needsOf(dossier: Dossier): string[] {
  const { layoutId, files, attachments } = dossier.round;
  return [layoutId, ...[...files, ...attachments].map(({ id }) => id), ...hashesIn(dossier)];
}

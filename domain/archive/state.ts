/** An archive of one period. It holds no name and no list: its plan is in the file store, its parts in its events. */
import type { Failure, NewEvent, Setback, Snapshot, Subject } from '../lifecycle.js';
import type { Instant } from '../time.js';

export interface Terms extends Subject {
  from: Instant;
  /** The first instant that is not in it. */
  to: Instant;
  partBytes: number;
  /** Null when the schedule asked for it. */
  keyId: string | null;
}

export interface Plan {
  /** Of a stored list, which has for each part the hash of a stored list of its items. */
  hash: string;
  parts: number;
  records: number;
}

export type Part = {
  number: number;
  hash: string;
  size: number;
  records: number;
  /** The fingerprint of the certificate that sealed it. */
  seal: string;
  protectedUntil: Instant | null;
};

export interface Archive extends Snapshot, Terms {
  version: 1;
  createdAt: Instant;
  plan: Plan | null;
  /** How many parts are stored, and under which seal. */
  packed: number;
  seal: string | null;
  setback: Setback | null;
  endedAt: Instant | null;
}

export type Report =
  { type: 'planned'; plan: Plan } | { type: 'packed'; part: Part } | { type: 'failed'; failure: Failure };

export type Command = { type: 'create'; terms: Terms } | Report;

export const archiveWorkflowId = (id: string): string => `archive/${id}`;

export const PART_SEALED = 'archive.partSealed';

/** In order. Of a part that was made twice, the later one counts. */
export function partsIn(events: NewEvent[]): Part[] {
  const parts = events.filter(({ type }) => type === PART_SEALED).map(({ data }) => data as Part);
  return [...new Map(parts.map((part) => [part.number, part])).values()];
}

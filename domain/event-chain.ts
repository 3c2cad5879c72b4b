import type { Json, NewEvent } from './lifecycle.js';
import { sha256 } from './sha256.js';

export interface ChainedEvent extends NewEvent {
  sequence: number;
  /** The chain covers the data through this hash, so it still verifies where the data is withheld. */
  dataHash: string;
  hash: string;
  /** Its data went with its record. */
  erased?: true;
}

/** RFC 8785: no white space, and keys in order of their UTF-16 code units. */
export function canonicalJson(value: Json): string {
  if (Array.isArray(value)) return `[${value.map(canonicalJson).join(',')}]`;
  if (value === null || typeof value !== 'object') return JSON.stringify(value);
  const entries = Object.entries(value).toSorted(([a], [b]) => (a < b ? -1 : 1));
  return `{${entries.map(([key, item]) => `${JSON.stringify(key)}:${canonicalJson(item)}`).join(',')}}`;
}

const hashOf = (value: Json): string => sha256(canonicalJson(value));

/** The first event follows on the subject's id, so a chain cannot be passed off as another's. */
export function extendChain(
  subjectId: string,
  head: Pick<ChainedEvent, 'sequence' | 'hash'> | null,
  events: NewEvent[],
): ChainedEvent[] {
  let { sequence, hash } = head ?? { sequence: 0, hash: subjectId };
  return events.map(({ type, at, data }) => {
    const dataHash = hashOf(data);
    sequence += 1;
    hash = hashOf({ previous: hash, sequence, type, at, dataHash });
    return { sequence, type, at, data, dataHash, hash };
  });
}

/** When a record may be erased, and whose word counts. */
import { Refusal } from '../errors.js';
import type { Problem, Subject } from '../lifecycle.js';
import { type Instant, plusSeconds } from '../time.js';

/** Each is also the start of its records' workflow ids. */
export const recordKinds = ['dossier', 'guarantee', 'consent', 'identification', 'archive'] as const;
export type RecordKind = (typeof recordKinds)[number];

/** A record to erase. Of a guarantee, `organizationId` is the guarantor's. */
export interface Target extends Subject {
  kind: RecordKind;
}

export interface Policy {
  periodSeconds: number | null;
  unusedUploadSeconds: number | null;
}

export const DEFAULT_POLICY: Policy = { periodSeconds: null, unusedUploadSeconds: 30 * 86_400 };

/** The organizations that can read a record, by their roles: its `owner`, or up to three for a guarantee. */
export type Parties = Record<string, string>;

/** `waiting`: nothing is deleted yet. `erasing`: the record is gone, and its files and histories follow. */
export const erasureStates = ['waiting', 'erasing', 'erased'] as const;

export interface Erasure extends Target {
  state: (typeof erasureStates)[number];
  parties: Parties;
  /** The key that asked, by its organization. */
  askedBy: Record<string, string>;
  problem: Problem | null;
  createdAt: Instant;
  erasedAt: Instant | null;
  completedAt: Instant | null;
}

/** What decides whether one party lets a record go. */
export interface Stance {
  role: string;
  hasAsked: boolean;
  periodSeconds: number | null;
  holds: boolean;
}

/**
 * The roles of those who still keep it. Each party lets go by asking or by its own period, so the longest period
 * counts, and anyone's hold.
 */
export function keepersOf(stances: Stance[], endedAt: Instant | null, now: Instant): string[] {
  const letsGo = ({ hasAsked, periodSeconds, holds }: Stance): boolean =>
    endedAt !== null && !holds && (hasAsked || (periodSeconds !== null && plusSeconds(endedAt, periodSeconds) <= now));
  return stances.filter((stance) => !letsGo(stance)).map(({ role }) => role);
}

/** Of one step of an erasure. `later`: try again by yourself. `stopped`: someone keeps it, so wait to be woken. */
export type Progress = 'done' | 'later' | 'stopped';

export const erasureWorkflowId = (id: string): string => `erasure/${id}`;

export const onHold = (): Refusal =>
  new Refusal('on_hold', 'A legal hold keeps this from being deleted. GET /sign/v1/holds lists the holds to lift.');

export const erased = (what: string): Refusal =>
  new Refusal('erased', `This ${what} was erased, for good. Only its chain of events is left.`);

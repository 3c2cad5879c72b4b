import type { Failure, Problem, Snapshot } from '../lifecycle.js';
import type { Instant } from '../time.js';

export const proofStates = ['submitting', 'pending', 'confirmed', 'abandoned'] as const;

export interface Block {
  height: number;
  merkleRoot: string;
}

/** The OpenTimestamps proof of one hash. */
export interface Proof extends Snapshot {
  version: 1;
  state: (typeof proofStates)[number];
  hash: string;
  /** The record whose file it is, if any. */
  subjectId: string | null;
  /** In hex. The file's holder may know it, and the calendars must not. */
  nonce: string;
  /** The .ots file in base64, of a few kilobytes. Null until a calendar has answered. */
  file: string | null;
  blocks: Block[];
  createdAt: Instant;
  /** When the calendars are next asked. Null once it has ended. */
  askAt: Instant | null;
  problem: Problem | null;
}

/** With `file`, a calendar had something new. */
export type Report = { type: 'asked'; file?: string; blocks?: Block[]; failure?: Failure };

export const proofWorkflowId = (id: string): string => `proof/${id}`;

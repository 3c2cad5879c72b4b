import type { Channel } from '../dossier/state.js';
import type { Failure, Setback, Snapshot } from '../lifecycle.js';
import type { Instant } from '../time.js';
import type { Impersonation } from '../organization/caller.js';

export const batchStates = ['running', 'cancelling', 'completed', 'cancelled'] as const;
export const rowStates = ['waiting', 'sent', 'failed', 'skipped', 'cancelled'] as const;

export type RowState = (typeof rowStates)[number];

/** This passes through the workflow's history, so it holds counts and nothing of any row. */
export interface Batch extends Snapshot {
  version: 1;
  name: string;
  templateId: string;
  channel: Channel | null;
  keyId: string;
  impersonation?: Impersonation | undefined;
  state: (typeof batchStates)[number];
  total: number;
  sent: number;
  failed: number;
  skipped: number;
  setback: Setback | null;
  createdAt: Instant;
  closedAt: Instant | null;
}

/** What a row adds to the template, as `POST /dossiers` would take it. */
export type RowRequest = {
  reference?: string;
  metadata: Record<string, string>;
  invitees: {
    role: string;
    name?: string;
    email?: string;
    phoneNumber?: string;
    locale?: string;
    values?: Record<string, string>;
  }[];
};

export interface RowResult {
  state: RowState;
  dossierId: string | null;
  error: Failure | null;
}

export interface Row extends RowResult {
  /** As the spreadsheet shows it. */
  number: number;
  cells: string[];
  request: RowRequest | null;
}

export const batchWorkflowId = (id: string): string => `batch/${id}`;

export const unsent = ({ total, sent, failed, skipped }: Batch): number => total - sent - failed - skipped;

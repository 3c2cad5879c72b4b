/** A consent record. What was shown and submitted lies in the file store, and only its hashes are here. */
import type { Visitor } from '../visitor.js';
import type { Failure, Setback, Snapshot } from '../lifecycle.js';
import type { Protected, RenewalReport } from '../protection.js';
import type { StoredFile } from '../stored-file.js';
import type { Instant } from '../time.js';

/** `given`: the signer has agreed, and the seal follows. */
export const consentStates = ['pending', 'given', 'completed', 'declined', 'expired', 'cancelled'] as const;
export type ConsentState = (typeof consentStates)[number];

export type Signer = { name: string; email: string | null; phoneNumber: string | null; reference: string | null };

export interface Terms {
  id: string;
  organizationId: string;
  name: string;
  kind: 'html' | 'payload';
  signer: Signer;
  reference: string | null;
  metadata: Record<string, string | number | boolean>;
  locale: string;
  timeZone: string;
  redirectUrl: string | null;
  cancelUrl: string | null;
  verificationCode: string;
  /** The caller's HTML or payload. */
  source: StoredFile;
  /** The document that the signer's browser is sent. */
  shown: StoredFile;
  paper: StoredFile;
}

export interface Answer extends Visitor {
  at: Instant;
  /** Null for a decline. */
  submitted: StoredFile | null;
  reason: string | null;
}

export interface Consent extends Snapshot, Terms, Protected {
  version: 1;
  state: ConsentState;
  createdAt: Instant;
  expiresAt: Instant;
  viewedAt: Instant | null;
  answer: Answer | null;
  /** What holds up the seal. */
  setback: Setback | null;
  /** The sealed PDF. */
  record: StoredFile | null;
  endedAt: Instant | null;
}

export type Report =
  | { type: 'sealed'; record: StoredFile; protectedUntil: Instant | null }
  | { type: 'sealingFailed'; failure: Failure }
  | { type: 'tick' }
  | RenewalReport;

export type Command =
  | { type: 'create'; terms: Terms; expiresIn: number; keyId: string }
  | { type: 'view'; visitor: Visitor }
  | { type: 'agree'; visitor: Visitor; submitted: StoredFile }
  | { type: 'decline'; visitor: Visitor; reason: string | null }
  | { type: 'cancel'; keyId: string }
  | Report;

export const consentWorkflowId = (id: string): string => `consent/${id}`;

/** The record of an expiry may be late, as after an outage. The expiry is not. */
export const stateAt = ({ state, expiresAt }: Consent, now: Instant): ConsentState =>
  state === 'pending' && expiresAt <= now ? 'expired' : state;

export function storedHashesOf({ source, shown, paper, answer, record }: Consent): string[] {
  const files = [source, shown, paper, answer?.submitted, record].flatMap((file) => file?.hash ?? []);
  return [...files, ...(record?.renewals ?? []).map(({ tail }) => tail)];
}

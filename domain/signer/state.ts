/**
 * An identification. It holds nothing that says who the person is: their data, images and all free text are encrypted
 * beside it, so they reach no workflow or event, and erasing them leaves the chain whole.
 */
import type { Problem, Setback, Snapshot } from '../lifecycle.js';
import type { Instant } from '../time.js';
import type { Method } from './identified.js';
import { identificationLimits } from './limits.js';

export const states = ['pending', 'submitted', 'returned', 'approved', 'rejected', 'expired', 'cancelled'] as const;
export const imageNames = ['document', 'documentBack', 'selfie'] as const;
export const documentTypes = ['passport', 'id_card', 'driving_licence', 'residence_permit'] as const;
export const decisions = ['approve', 'return', 'reject'] as const;
export const reasonCodes = [
  'document_unreadable',
  'document_incomplete',
  'document_expired',
  'document_not_accepted',
  'selfie_unclear',
  'person_differs',
  'data_differs',
  'not_verifiable',
  'other',
] as const;

export type ImageName = (typeof imageNames)[number];
export type ReasonCode = (typeof reasonCodes)[number];

export type Image = { name: ImageName; type: string; size: number; sha256: string };

export type Reviewer = { via: 'page' | 'api' | 'provider'; name: string; keyId: string | null };

export interface Verdict {
  /** Names its note. */
  id: string;
  decision: (typeof decisions)[number];
  reasons: ReasonCode[];
  by: Reviewer;
}

export interface Submission {
  /** Names its details and images. */
  id: string;
  at: Instant;
  images: Image[];
  verdict: (Verdict & { at: Instant }) | null;
}

export interface ReviewLink {
  id: string;
  reviewer: string;
  keyId: string;
  locale: string | null;
  /** Counts from 1. */
  submission: number;
  expiresAt: Instant;
}

export interface Message {
  id: string;
  channel: 'email';
  topic: 'pending' | 'returned' | 'approved' | 'rejected';
  setback: Setback | null;
}

export interface Terms {
  signerId: string;
  /** Of the signer's personal data. An approval says nothing of a later one. */
  edition: number;
  method: Method;
  review: 'staff' | 'provider' | null;
  channel: 'email' | null;
  /** How long the person has, each time that it is their turn. */
  expiresIn: number;
  keepImagesFor: number;
  vouchedBy: string | null;
}

/** `refer` sends the submission to the provider, and `tell` the approval to the dossiers that wait for it. */
export type Chore = 'refer' | 'tell' | 'deleteImages';

export interface Identification extends Snapshot, Terms {
  version: 1;
  state: (typeof states)[number];
  createdAt: Instant;
  updatedAt: Instant;
  /** Set for as long as it is open. */
  expiresAt: Instant | null;
  decidedAt: Instant | null;
  endedAt: Instant | null;
  submissions: Submission[];
  reviewLinks: ReviewLink[];
  chores: Partial<Record<Chore, { at: Instant; setback: Setback | null }>>;
  outbox: Message[];
  bounce: Problem | null;
  imagesDeletedAt: Instant | null;
  erasedAt: Instant | null;
}

export const isOpen = ({ expiresAt }: Identification): boolean => expiresAt !== null;

/** Its state, even where the timer has yet to fire. */
export const stateAt = ({ state, expiresAt }: Identification, now: Instant): Identification['state'] =>
  expiresAt !== null && expiresAt <= now ? 'expired' : state;

export const isUnderReview = (identification: Identification, submission: number, now: Instant): boolean =>
  stateAt(identification, now) === 'submitted' && identification.submissions.length === submission;

export const returnsLeft = ({ submissions }: Identification): number =>
  identificationLimits.returns - submissions.filter(({ verdict }) => verdict?.decision === 'return').length;

/** Whether the approval `id` is of the present data, and neither it nor a later one was taken back or outweighed. */
export function approvalStands(all: Identification[], id: string, presentId: string): boolean {
  const [cited, present] = [id, presentId].map((sought) => all.find((one) => one.id === sought));
  if (!cited?.decidedAt || cited.edition !== present?.edition) return false;
  const { edition, decidedAt: since } = cited;
  return all.every((one) => one.edition !== edition || (one.decidedAt ?? '') < since || one.state === 'approved');
}

export const workflowIdOf = (id: string): string => `identification/${id}`;

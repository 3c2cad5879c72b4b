import type { Failure, Subject } from '../lifecycle.js';
import type { Delivery } from '../outbox.js';
import type { Chore, ReviewLink, Submission, Terms, Verdict } from './state.js';

export type Evidence = Pick<Submission, 'id' | 'images'>;

/** What the workflow's own work comes to. `submission` is how many there were when the work began. */
export type Report =
  | { type: 'tick' }
  | { type: 'delivered'; deliveries: Delivery[] }
  | { type: 'done'; chore: Chore; submission: number }
  | { type: 'failed'; chore: Chore; submission: number; failure: Failure };

/** A `keyId` of null is the person, on their page. */
export type Command =
  | Report
  | { type: 'erase' }
  | { type: 'create'; subject: Subject; terms: Terms; evidence: Evidence | null; keyId: string }
  | { type: 'submit'; evidence: Evidence; keyId: string | null }
  | { type: 'openReview'; link: Omit<ReviewLink, 'submission' | 'expiresAt'>; expiresIn: number }
  | { type: 'judge'; submission: number; verdict: Verdict }
  | { type: 'cancel'; cause: 'requested' | 'data_changed'; keyId: string };

export type CommandOf<Type extends Command['type']> = Extract<Command, { type: Type }>;

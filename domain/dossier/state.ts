import type { Problem, Setback, Snapshot } from '../lifecycle.js';
import type { Instant } from '../time.js';

export const dossierStates = ['draft', 'pending', 'returned', 'completed', 'declined', 'expired', 'cancelled'] as const;
export type DossierState = (typeof dossierStates)[number];

export interface Person {
  name: string;
  email: string;
}

export interface Owner extends Person {
  id: string;
  /** Hears only of the completion. */
  cc: boolean;
}

export interface InviteeTerms {
  id: string;
  name: string;
  email: string | null;
  phoneNumber: string | null;
  reference: string | null;
  locale: string;
  /** Null: waits for nobody, and nobody waits for them. */
  position: number | null;
  readOnly: boolean;
  redirectUrl: string | null;
}

export interface Answer {
  state: 'approved' | 'declined' | 'returned';
  at: Instant;
  comment: string | null;
  /** The hash under which the file store holds what the signer entered. */
  values: string | null;
}

export interface Invitee extends InviteeTerms {
  viewedAt: Instant | null;
  answer: Answer | null;
}

export interface InviteTerms {
  id: string;
  inviteeId: string;
  channel: 'email' | null;
  message: string | null;
  expiresIn: number;
}

export interface Invite extends InviteTerms {
  state: 'held' | 'open' | 'expired' | 'revoked';
  createdAt: Instant;
  /** Counts from the invitee's turn. Null while the invite is held. */
  expiresAt: Instant | null;
  emailSentAt: Instant | null;
  remindAt: Instant | null;
  reminders: number;
}

/** A signed file is its upload followed by one stored tail, so a signature costs kilobytes, whatever the file's size. */
export interface Revision {
  hash: string;
  size: number;
  tail: string;
}

export interface FileTerms {
  id: string;
  name: string;
  hash: string;
  size: number;
  pages: number;
  certified: boolean;
  uploadedAt: Instant;
}

export interface DossierFile extends FileTerms {
  signed: Revision | null;
}

export interface Round {
  number: number;
  /** The fields are bulky, so they are a record of their own. */
  layoutId: string;
  files: DossierFile[];
}

/** A signer's recorded consent, waiting for its signature. */
export interface Signing {
  round: number;
  inviteeId: string;
  name: string;
  locale: string;
  at: Instant;
  values: string;
  setback: Setback | null;
}

export type Topic =
  | { kind: 'invite' | 'reminder'; inviteId: string }
  | { kind: 'approved'; by: string; readOnly: boolean; done: number; total: number }
  | { kind: 'declined' | 'returned'; by: string; reason: string }
  | { kind: 'completed'; inviteId: string | null }
  | { kind: 'cancelled' | 'expired' }
  | { kind: 'inviteExpired'; invitee: string }
  | { kind: 'undeliverable'; invitee: string; address: string };

export interface Message {
  id: string;
  to: Person & { locale: string; inviteeId: string | null };
  topic: Topic;
  setback: Setback | null;
}

/** An address that the mail server refused for good. */
export interface Bounce extends Problem {
  email: string;
}

export interface Details {
  name: string;
  reference: string | null;
  metadata: Record<string, string | number | boolean>;
  message: string | null;
  locale: string;
  timeZone: string;
  reminderIn: number | null;
  expiresIn: number;
  owners: Owner[];
}

export interface Dossier extends Snapshot, Details {
  version: 1;
  state: DossierState;
  createdAt: Instant;
  updatedAt: Instant;
  expiresAt: Instant;
  closedAt: Instant | null;
  round: Round;
  earlierRounds: Round[];
  invitees: Invitee[];
  /** Those of this round. */
  invites: Invite[];
  /** In the order of consent, which is the order of the signatures in each file. */
  signings: Signing[];
  outbox: Message[];
  bounces: Bounce[];
}

export const isClosed = (dossier: Dossier): boolean => dossier.closedAt !== null;

export const roundOf = (dossier: Dossier, number: number): Round | undefined =>
  number === dossier.round.number ? dossier.round : dossier.earlierRounds[number - 1];

export const sameAddress = (a: string | null, b: string | null): boolean =>
  a !== null && a.toLowerCase() === b?.toLowerCase();

export const dossierWorkflowId = (id: string): string => `dossier/${id}`;

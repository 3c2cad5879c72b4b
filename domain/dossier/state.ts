import type { Denial } from '../approval/schemas.js';
import type { Demand, Level } from '../assurance/methods.js';
import type { Json, Problem, Setback, Snapshot } from '../lifecycle.js';
import type { AuthenticationMethod, CodeHolder } from '../one-time-code.js';
import type { Protected } from '../protection.js';
import type { SigningCredential, SigningFault } from '../provider/credential.js';
import type { Identified, Method } from '../signer/identified.js';
import type { Stamp } from '../stamp/state.js';
import type { Revision, StoredFile } from '../stored-file.js';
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

export const channels = ['email', 'sms'] as const;
export type Channel = (typeof channels)[number];

export const signatureLevels = ['ses', 'aes', 'qes'] as const;

export interface Contact {
  name: string;
  email: string | null;
  /** E.164. */
  phoneNumber: string | null;
}

export interface InviteeTerms extends Contact, Demand {
  id: string;
  reference: string | null;
  locale: string;
  /** Null: waits for nobody, and nobody waits for them. */
  position: number | null;
  group: string | null;
  readOnly: boolean;
  allowDelegation: boolean;
  redirectUrl: string | null;
  cancelUrl: string | null;
  failureUrl: string | null;
  /** Whoever signs at `qes` has one. */
  credential?: SigningCredential;
  /** Set for one who must be identified, by any one of these. */
  identificationMethods?: Method[];
  /** Who they are in the directory. Without it, they are found by their address. */
  signerId?: string;
}

/** Any `required` of the invitees who name it will do. */
export interface Group {
  name: string;
  required: number;
}

export interface Answer {
  state: 'approved' | 'declined' | 'returned';
  at: Instant;
  comment: string | null;
  /** The hash under which the file store holds what the signer entered. */
  values: string | null;
}

/** A signer's tries at their provider. */
export interface Tries {
  count: number;
  /** Those that the provider judged and turned down. */
  wrong: number;
  codeAskedAt: Instant | null;
  /** Of the last one. */
  failure: { fault: SigningFault; detail: string; wasTry: boolean; at: Instant } | null;
}

export interface Invitee extends InviteeTerms, CodeHolder {
  viewedAt: Instant | null;
  answer: Answer | null;
  remindedByHand: Instant[];
  delegatedBy: Contact | null;
  tries?: Tries;
  /** Their last passcode: with a RADIUS server, or answered by a challenge that stands `until` then. */
  passcode?: { tryId: string; stage: 'asked' | 'answered'; until: Instant; challenges: number };
  denial?: Denial;
  /** A copy: what happens in the directory after they have signed changes nothing here. */
  identified?: Identified;
  /** Why the last look-up did not identify them. */
  unidentified?: Problem;
}

export interface InviteTerms {
  id: string;
  inviteeId: string;
  channel: Channel | null;
  message: string | null;
  expiresIn: number;
}

export interface Invite extends InviteTerms {
  state: 'held' | 'open' | 'expired' | 'revoked' | 'delegated';
  createdAt: Instant;
  /** Counts from the invitee's turn. Null while the invite is held. */
  expiresAt: Instant | null;
  sentAt: Instant | null;
  remindAt: Instant | null;
  reminders: number;
}

export interface FileTerms {
  id: string;
  name: string;
  hash: string;
  size: number;
  pages: number;
  certified: boolean;
  /** The upload that it was converted from. */
  derivativeOf: string | null;
  uploadedAt: Instant;
  /** Set for a file that is no PDF. It has no pages, and its name has its extension. */
  format?: 'xades' | 'cades';
  contentType?: string;
}

/** Shown to the invitees, and not signed. */
export interface Attachment {
  id: string;
  /** With its extension. */
  name: string;
  hash: string;
  size: number;
  contentType: string;
}

export interface DossierFile extends FileTerms, StoredFile {
  signed: Revision | null;
}

export interface Round {
  number: number;
  /** The fields are bulky, so they are a record of their own. */
  layoutId: string;
  files: DossierFile[];
  attachments: Attachment[];
  stamps?: Stamp[];
}

/** How a consent was given that is no answer yet. `id` names what it waits for. */
export interface WaitingConsent {
  id: string;
  inviteId: string;
  ip: string | null;
  userAgent: string | null;
  consents: string[];
}

export interface Approval extends WaitingConsent {
  authentication: Record<string, Json>;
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
  /** At `aes`: whom an identity provider vouched for, as the certificate is to name them. */
  certified?: { name: string; identifier: string };
  /** At `qes`, where the invitee has no answer until it is signed. `id` names the record of their PIN and code. */
  authorization?: WaitingConsent & { expiresAt: Instant };
  /** Until the organization's endpoint has allowed it. The invitee has no answer meanwhile. */
  approval?: Approval;
}

/** The kinds of message that a caller can turn off. */
export const notificationKinds = [
  'invite',
  'reminder',
  'approved',
  'declined',
  'returned',
  'delegated',
  'blocked',
  'inviteExpired',
  'undeliverable',
  'cancelled',
  'expired',
  'completed',
] as const;
export type NotificationKind = (typeof notificationKinds)[number];

export type Topic =
  | { kind: 'invite' | 'reminder'; inviteId: string }
  | { kind: 'code'; codeId: string }
  | { kind: 'approved'; by: string; readOnly: boolean; done: number; total: number }
  | { kind: 'declined' | 'returned'; by: string; reason: string; goesOn: boolean }
  | { kind: 'delegated'; by: string; invitee: string; reason: string | null }
  | { kind: 'completed'; inviteId: string | null }
  | { kind: 'cancelled' | 'expired' }
  | { kind: 'inviteExpired' | 'blocked'; invitee: string }
  | { kind: 'undeliverable'; invitee: string; address: string };

export interface Message {
  id: string;
  channel: Channel;
  to: { name: string; address: string; locale: string; inviteeId: string | null };
  topic: Topic;
  setback: Setback | null;
}

/** An address or a number that was refused for good. */
export interface Bounce extends Problem {
  address: string;
}

/** A checkbox of the owner's, beside the consent to sign. */
export interface Consent {
  id: string;
  text: string;
  required: boolean;
}

/** The time in which someone may place the fields on a page. */
export interface Preparation {
  id: string;
  returnUrl: string | null;
  expiresAt: Instant;
  done: boolean;
}

export interface Parent {
  guaranteeId: string;
  /** Names the attempt to issue it. */
  seed: string;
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
  signatureLevel: (typeof signatureLevels)[number];
  defaultCountry: string | null;
  consents: Consent[];
  silenced: NotificationKind[];
  /** For an invitee of whom it is not said. */
  allowDelegation: boolean;
  templateId: string | null;
  /** The least for each invitee. */
  assuranceLevel?: Level | undefined;
}

export interface Dossier extends Snapshot, Details, Protected {
  version: 1;
  state: DossierState;
  createdAt: Instant;
  updatedAt: Instant;
  expiresAt: Instant;
  closedAt: Instant | null;
  round: Round;
  earlierRounds: Round[];
  invitees: Invitee[];
  groups: Group[];
  preparation: Preparation | null;
  verificationCode: string;
  /** The guarantee whose signatures it collects, which is told once of the outcome. */
  parent: (Parent & { told: boolean; setback: Setback | null }) | null;
  /** The sealed audit report, which follows the end of a dossier that was sent. */
  report: StoredFile | null;
  reportDue: { setback: Setback | null } | null;
  /** Those of this round. */
  invites: Invite[];
  /** In the order of consent, or of its approval. That is the order of the signatures in each file. */
  signings: Signing[];
  /** The directory of signers is to be read. It is the revision that asked for that. */
  lookUp?: number;
  outbox: Message[];
  bounces: Bounce[];
}

export const isClosed = (dossier: Dossier): boolean => dossier.closedAt !== null;

export const roundOf = (dossier: Dossier, number: number): Round | undefined =>
  number === dossier.round.number ? dossier.round : dossier.earlierRounds[number - 1];

export const sameAddress = (a: string | null, b: string | null): boolean =>
  a !== null && a.toLowerCase() === b?.toLowerCase();

export const dossierWorkflowId = (id: string): string => `dossier/${id}`;

export const addressOf = ({ email, phoneNumber }: Contact, channel: Channel): string | null =>
  channel === 'email' ? email : phoneNumber;

export const channelOf = (method: AuthenticationMethod): Channel => (method === 'otp_email' ? 'email' : 'sms');

import type { Failure } from '../lifecycle.js';
import type { Details, FileTerms, InviteeTerms, InviteTerms, Revision } from './state.js';

/** What a round asks: who signs which files, and where. */
export interface RoundTerms {
  layoutId: string;
  files: FileTerms[];
  invitees: InviteeTerms[];
}

interface ByCaller {
  keyId: string;
}

interface BySigner {
  inviteId: string;
  ip: string | null;
  userAgent: string | null;
}

export type CallerCommand = ByCaller &
  (
    | { type: 'create'; id: string; organizationId: string; details: Details; terms: RoundTerms }
    | { type: 'update'; details: Details; terms: RoundTerms }
    | { type: 'invite'; invites: InviteTerms[] }
    | { type: 'revoke'; inviteId: string }
    | { type: 'resubmit'; after: number; terms: RoundTerms; invites: InviteTerms[]; message: string | null }
    | { type: 'cancel' }
  );

export type SignerCommand = BySigner &
  ({ type: 'view' } | { type: 'approve'; values: string } | { type: 'decline' | 'return'; reason: string });

export interface SignedFile {
  id: string;
  revision: Revision;
  /** The fields that a certification kept from being shown. */
  hiddenFields: string[];
}

export interface Signature {
  files: SignedFile[];
  certificate: { subject: string; fingerprint: string };
}

/** `deferred`: the address is refused for now. `failed`: the server is away or turns us away. */
export type Delivery = { id: string } & (
  { outcome: 'sent' } | { outcome: 'rejected' | 'deferred' | 'failed'; detail: string }
);

/** What the workflow reports of time and of its own work. */
export type Report =
  | { type: 'tick' }
  | { type: 'signed'; round: number; inviteeId: string; signature: Signature }
  | { type: 'signingFailed'; round: number; inviteeId: string; failure: Failure }
  | { type: 'mailed'; deliveries: Delivery[] };

export type Command = CallerCommand | SignerCommand | Report;

export type CommandOf<Type extends Command['type']> = Command & { type: Type };

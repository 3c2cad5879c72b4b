import type { Verdict } from '../approval/call.js';
import type { Carried } from '../assurance/carry.js';
import type { Identity } from '../identity/provider.js';
import type { Failure } from '../lifecycle.js';
import type { AuthenticationMethod, Covered, Session, Try } from '../one-time-code.js';
import type { Delivery } from '../outbox.js';
import type { RenewalReport } from '../protection.js';
import type { SigningCredential, SigningFault } from '../provider/credential.js';
import type { Identified } from '../signer/identified.js';
import type { StampTerms } from '../stamp/state.js';
import type { Revision } from '../stored-file.js';
import type { Instant } from '../time.js';
import type {
  Attachment,
  Contact,
  Details,
  FileTerms,
  Group,
  InviteeTerms,
  InviteTerms,
  Parent,
  Preparation,
} from './state.js';
import type { Visitor } from '../visitor.js';

/** What a round asks: who signs which files, and where. */
export interface RoundTerms {
  layoutId: string;
  files: FileTerms[];
  attachments: Attachment[];
  invitees: InviteeTerms[];
  groups: Group[];
  stamps?: StampTerms[];
}

export interface Draft {
  details: Details;
  terms: RoundTerms;
  preparation: Pick<Preparation, 'id' | 'returnUrl'> | null;
}

export type CallerCommand = { keyId: string } & (
  | ({ type: 'create'; id: string; organizationId: string; verificationCode: string; parent: Parent | null } & Draft)
  | ({ type: 'update' } & Draft)
  | { type: 'invite'; invites: InviteTerms[] }
  | { type: 'revoke'; inviteId: string }
  | { type: 'resubmit'; after: number; terms: RoundTerms; invites: InviteTerms[]; message: string | null }
  | { type: 'cancel' }
  /** The new layout was made from the one named `after`. */
  | { type: 'addInvitee'; invitee: InviteeTerms; after: string; layoutId: string }
  /** `inviteIds` has one for each way of being invited. */
  | {
      type: 'correct';
      inviteeId: string;
      changes: Partial<Contact & { locale: string; signerId: string }>;
      credential?: SigningCredential | undefined;
      inviteIds: string[];
    }
  | { type: 'remind' | 'unblock'; inviteeId: string }
  | { type: 'extend'; expiresAt: Instant }
);

export interface Signer extends Visitor {
  inviteId: string;
  /** The hash of the session's token that came with the request. */
  session: string | null;
}

export type SignerCommand = Signer &
  (
    | { type: 'view' | 'askProviderCode' }
    | {
        type: 'approve';
        values: string;
        statement: string;
        consents: string[];
        /** At `qes`. A try whose number is `attempt` has been made if that is not the next. */
        authorization?: { id: string; attempt: number | null } | undefined;
        /** Set where the organization has an endpoint that must allow the signature. */
        approvalId?: string | undefined;
      }
    | { type: 'decline' | 'return'; reason: string }
    | { type: 'delegate'; to: Contact; reason: string | null; newInviteId: string }
    | { type: 'sendCode'; codeId: string; covers: Covered[]; method?: AuthenticationMethod }
    | ({ type: 'tryCode' } & Try)
    | { type: 'shareSession'; shared: Session; fromDossierId: string }
    /** `answers` is the try whose challenge this one answers. */
    | { type: 'startPasscode'; tryId: string; answers: string | null }
    /** `name` is the invitee's when the match was made. `tryId` is that of a passcode. */
    | { type: 'signIn'; identity: Identity; name: string; newSession: string; tryId: string | null }
    | { type: 'resume'; carried: Carried[]; name: string; newSession: string }
    | {
        type: 'missSignIn';
        outcome: 'mismatch' | 'reject' | 'challenge' | 'silent';
        providerId: string;
        providerName: string;
        detail: string | null;
        tryId: string | null;
      }
  );

export type PrepareCommand = Visitor & { type: 'prepare'; preparationId: string; after: string; layoutId: string };

/** The directory has changed. `outdated` is an identification that holds no more. */
export type DirectoryCommand = { type: 'lookAgain'; outdated: string | null };

export interface SignedFile {
  id: string;
  revision: Revision;
  /** The fields that a certification kept from being shown. */
  hiddenFields: string[];
}

export interface Signature {
  files: SignedFile[];
  /** `chain` is the hash under which the file store holds the certificates, as PEM. */
  certificate: { subject: string; fingerprint: string; chain: string; issuer?: string };
  /** At `qes`: where the key is, and what the signer entered for it. */
  provider?: { id: string; name: string; credentialId: string; presented: ('pin' | 'code')[] };
  /** Set by the last signature, which adds the archive timestamp. */
  protectedUntil?: Instant | null;
}

export interface Stamping {
  /** Null for a seal that is no enrolled key. */
  key: { id: string; name: string } | null;
  signature: Signature;
}

/** Why a consent that waits is taken back. */
export interface SigningRefusal {
  fault: SigningFault | 'unneeded';
  detail: string;
  /** The provider judged it, so it counts as a wrong try. */
  wasTry: boolean;
}

export interface SealedReport {
  hash: string;
  size: number;
  protectedUntil?: Instant | null;
}

/** What the workflow reports of time and of its own work. */
export type Report =
  | { type: 'tick' }
  | { type: 'signed'; round: number; inviteeId: string; signature: Signature }
  | { type: 'signingFailed'; round: number; inviteeId: string; failure: Failure }
  | { type: 'signingRefused'; round: number; inviteeId: string; refusal: SigningRefusal }
  | ({ type: 'stamped'; stampId: string } & Stamping)
  | { type: 'stampFailed'; stampId: string; failure: Failure }
  | { type: 'judged'; approvalId: string; verdict: Verdict }
  | { type: 'approvalFailed'; approvalId: string; failure: Failure }
  /** By invitee. */
  | { type: 'lookedUp'; lookUp: number; found: Record<string, Identified> }
  | { type: 'delivered'; deliveries: Delivery[] }
  | { type: 'reportSealed'; report: SealedReport }
  | RenewalReport
  | { type: 'parentTold' }
  | { type: 'reportFailed' | 'parentNotTold'; failure: Failure };

export type Command = CallerCommand | SignerCommand | PrepareCommand | DirectoryCommand | Report;

export type CommandOf<Type extends Command['type']> = Command & { type: Type };

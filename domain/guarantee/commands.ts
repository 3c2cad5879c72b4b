import type { Day } from '../calendar.js';
import type { Visitor } from '../visitor.js';
import type { Failure } from '../lifecycle.js';
import type { Money } from '../money.js';
import type { Delivery } from '../outbox.js';
import type { RenewalReport } from '../protection.js';
import type { Revision } from '../stored-file.js';
import type { Instant } from '../time.js';
import type { Ask, Core, Document, Party, Role } from './state.js';

/** Who acts: an organization with its key, or an unregistered beneficiary through its link. */
export type Actor =
  | { role: Role; partyId: string; keyId: string }
  | ({ role: 'beneficiary'; linkId: string; /** The hash of its token. */ session: string | null } & Visitor);

export type LinkActor = Extract<Actor, { linkId: string }>;

export interface Application {
  paper: string;
  terms: Core;
  applicantRef: string | null;
  delivered: boolean;
}

export interface Decided {
  ref: string;
  date: Day;
  paper: string;
}

export interface FirstIssue extends Decided {
  document: Document;
  hasSignatories: boolean;
}

export interface Opening extends Application {
  id: string;
  applicant: Party;
  guarantor: Party;
  timeZone: string;
  customerId: string;
  verificationCode: string;
}

/** With no `actionId`, a command is about the request for the guarantee itself. `seed` names what it makes. */
export type PartyCommand = { by: Actor; seed: string } & (
  | ({ type: 'request'; issue: FirstIssue | null } & Opening)
  | ({ type: 'resubmit' } & Application)
  | { type: 'issue'; submission: number; issue: FirstIssue }
  | { type: 'return'; actionId: string | null; submission: number; reason: string; paper: string }
  | { type: 'withdraw'; actionId: string | null }
  | { type: 'deliver' | 'unblock' }
  /** From the guarantor it is in the name of `originator`, and comes with `issue` unless it is a claim to lodge. */
  | {
      type: 'ask';
      actionId: string;
      ask: Ask;
      paper: string;
      originator: Role;
      issue: Decided | null;
      presentedOn?: Day;
    }
  | { type: 'askAgain'; actionId: string; ask: Ask; paper: string }
  | { type: 'grant'; actionId: string; submission: number; issue: Decided; amount?: Money }
  | { type: 'sendCode'; by: LinkActor }
  | { type: 'tryCode'; by: LinkActor; codeId: string; isRight: boolean; newSession: string }
);

/** What the workflow reports of time and of its own work, and what the signatories' dossier reports of itself. */
export type Report =
  | { type: 'tick' }
  | { type: 'signatoriesInvited'; seed: string; dossierId: string }
  | { type: 'signatoriesDone'; seed: string; dossierId: string; outcome: string; document: Document | null }
  | {
      type: 'sealed';
      seed: string;
      revision: Revision;
      certificate: { subject: string; fingerprint: string };
      protectedUntil?: Instant | null;
    }
  | RenewalReport
  | { type: 'issuingFailed'; seed: string; failure: Failure }
  | { type: 'delivered'; deliveries: Delivery[] };

export type Command = PartyCommand | Report;

export type CommandOf<Type extends Command['type']> = Command & { type: Type };

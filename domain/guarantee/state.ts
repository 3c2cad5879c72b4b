import type { Day } from '../calendar.js';
import type { DossierFile } from '../dossier/state.js';
import type { Problem, Setback, Snapshot } from '../lifecycle.js';
import type { Money } from '../money.js';
import type { CodeHolder } from '../one-time-code.js';
import type { Protected } from '../protection.js';
import type { Instant } from '../time.js';

export const roles = ['applicant', 'guarantor', 'beneficiary'] as const;
export type Role = (typeof roles)[number];

export const requestStatuses = ['REQUESTED', 'RETURNED', 'RESUBMITTED', 'SIGNING', 'ISSUED', 'WITHDRAWN'] as const;
export type RequestStatus = (typeof requestStatuses)[number];

export const guaranteeStatuses = ['SIGNING', 'ISSUED', 'EXPIRED', 'RELEASED', 'CLOSED'] as const;
export type GuaranteeStatus = (typeof guaranteeStatuses)[number];

export const actionKinds = ['amendment', 'release', 'claim', 'close'] as const;
export type ActionKind = (typeof actionKinds)[number];

export type Address = string | Record<string, string | undefined>;

export interface Party {
  /** An organization's id or, when it is not registered, that of an entry in an address book. */
  uuid: string;
  name: string;
  registered: boolean;
  email: string | null;
  address: Address | null;
  locale: string | null;
}

/** The terms that rules depend on. The rest, with its long texts, is in papers. */
export interface Core {
  beneficiary: Party;
  nominalAmount: Money;
  /** Null: unlimited. */
  expiryDate: Day | null;
  demandIndicator: 'NMLT' | 'NPRT' | 'NMPT' | null;
  underUrdg: boolean;
}

/** What goes to and fro between whoever asks and the guarantor. A paper is named by its hash. */
export interface Request {
  status: RequestStatus;
  /** In whose name it is made, and whether the guarantor made it for them. */
  originator: Role;
  direct: boolean;
  paper: string;
  /** 1, and one more each time that it is resubmitted. */
  submission: number;
  sentAt: Instant;
  returned: { at: Instant; paper: string } | null;
  issuance: Issuance | null;
  remindAt: Instant | null;
  reminders: number;
}

export interface Issuance {
  ref: string;
  date: Day;
  paper: string;
  at: Instant;
}

export type Ask =
  /** `repeats` names the fields of its paper that said what the terms said already. It does not change those. */
  | { kind: 'amendment'; changes: Partial<Core>; repeats: string[] }
  /** With no amount, all that is left. */
  | { kind: 'release'; amount: Money | null }
  | { kind: 'claim'; amount: Money; extendTo: Day | null }
  | { kind: 'close' };

/** Something that the guarantor must hear of before it is too late. */
export interface Warning {
  about: 'expiry' | 'examination' | 'extendOrPay';
  at: Instant;
  daysLeft: number;
}

/** A request after issue. */
export interface Action extends Request {
  id: string;
  ask: Ask;
  /** The beneficiary when it was last sent or, once it is issued, at its issue. */
  beneficiaryId: string;
  /** The guarantee when it was last sent. The revision orders requests, which may share an instant. */
  sentOn: { revision: number; nominalAmount: Money };
  /** The day on which it reached the guarantor. */
  presentedOn: Day;
  /** Whether it is an extend-or-pay that got its extension. */
  extended: boolean;
  /** What it took off the guarantee. */
  settled: Money | null;
  /** Under URDG, for a claim. */
  examineBy: Day | null;
  suspendUntil: Day | null;
  warnings: Warning[];
}

export type Document = Pick<DossierFile, 'id' | 'name' | 'hash' | 'size' | 'signed' | 'renewals'>;

/** From the guarantor's decision until its seal is on the document. */
export interface Issuing {
  /** `start`: the bank's signatories are still to be invited. `wait`: they are signing. */
  step: 'start' | 'wait' | 'seal';
  /** Of the dossier that collects their signatures. */
  seed: string;
  keyId: string;
  dossierId: string | null;
  /** What the request goes back to if they do not sign. */
  statusBefore: RequestStatus;
  setback: Setback | null;
}

/** An unregistered beneficiary's way in. */
export interface Link extends CodeHolder {
  id: string;
}

export type Topic = { kind: 'available' } | { kind: 'code'; codeId: string } | { kind: 'news'; event: string };

export interface Message {
  id: string;
  channel: 'email';
  to: { name: string; address: string; locale: string | null };
  /** Null for someone who is no longer the beneficiary. */
  linkId: string | null;
  topic: Topic;
  setback: Setback | null;
}

/** One record from the request to the end. `organizationId` is the guarantor's. */
export interface Guarantee extends Snapshot, Protected {
  version: 1;
  createdAt: Instant;
  updatedAt: Instant;
  /** When each party last heard of it. `updatedAt` would tell them of what is not theirs to know. */
  heardAt: Record<Role, Instant>;
  applicant: Party;
  guarantor: Party;
  /** The guarantor's, in which a day ends. */
  timeZone: string;
  customerId: string;
  applicantRef: string | null;
  request: Request;
  /** Null until the guarantor decides to issue. */
  status: GuaranteeStatus | null;
  terms: Core;
  /** Whether the beneficiary is to have it, once it is issued. */
  delivered: boolean;
  document: Document | null;
  issuing: Issuing | null;
  /** Why the signatories did not sign, the last time. */
  unsigned: { at: Instant; outcome: string; dossierId: string } | null;
  issuedAt: Instant | null;
  expiresAt: Instant | null;
  endedAt: Instant | null;
  warnings: Warning[];
  /** In the order in which they were made. */
  actions: Action[];
  /** The ids of the issued amendments, in the order of their issue. Each makes a version of the terms. */
  amendments: string[];
  link: Link | null;
  outbox: Message[];
  bounce: Problem | null;
  verificationCode: string;
}

export const guaranteeWorkflowId = (id: string): string => `guarantee/${id}`;

/** It waits for the guarantor's answer. */
export const isOpen = ({ status }: Request): boolean => status === 'REQUESTED' || status === 'RESUBMITTED';

export const partyOf = (guarantee: Guarantee, role: Role): Party =>
  role === 'beneficiary' ? guarantee.terms.beneficiary : guarantee[role];

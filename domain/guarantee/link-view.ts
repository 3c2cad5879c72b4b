/** What the beneficiary's page reads of the answers of the link's routes. */
import type { Day } from '../calendar.js';
import type { Money } from '../money.js';
import type { Instant } from '../time.js';
import type { ActionKind, Core, Guarantee, RequestStatus } from './state.js';

export interface ShownFile {
  id: string;
  name: string;
  url: string;
  size: number;
}

type Text = 'guaranteeType' | 'guaranteeTypeOther' | 'expiryCondition' | 'applicableRule' | 'applicableRuleOther';
type Law = 'governingLaw' | 'governingLawOther' | 'governingLawSubdivision' | 'placeOfJurisdiction';

export interface ShownTerms
  extends
    Record<Text | Law | 'contractNumber' | 'instrumentPurpose' | 'guaranteeText', string | null>,
    Pick<Core, 'beneficiary' | 'nominalAmount' | 'expiryDate' | 'demandIndicator'> {
  contractAmount: Money | null;
  obligor: { name?: string } | null;
}

export interface ShownGuarantee
  extends
    ShownTerms,
    Pick<Guarantee, 'applicant' | 'guarantor' | 'timeZone' | 'verificationCode'>,
    Record<'availableAmount' | 'paidAmount' | 'releasedAmount', Money> {
  status: 'ISSUED' | 'EXPIRED' | 'RELEASED' | 'CLOSED';
  guaranteeFiles: ShownFile[];
  instrument: 'BANK_GTEE' | 'SURETY_BOND' | 'STANDBY_LC';
  issuance: { ref: string; date: Day; files: ShownFile[]; additionalAttachments: ShownFile[] };
}

/** A request after issue, of any kind. */
export interface ShownRequest
  extends
    Partial<Record<'extendTo' | 'examinationDeadline' | 'extendOrPayDeadline', Day | null>>,
    Partial<Record<'claimFiles' | 'attachments' | 'supportingDocuments' | 'guaranteeFiles', ShownFile[]>> {
  requestId: string;
  status: Exclude<RequestStatus, 'SIGNING'>;
  sender: 'APPLICANT' | 'BENEFICIARY' | 'GUARANTOR';
  sent: { date: Instant };
  declined: { reason: string } | null;
  issuance: { ref: string; date: Day; files: ShownFile[] } | null;
  amount?: Money | null;
  paidAmount?: Money | null;
  text?: string | null;
  reason?: string | null;
  details?: string | Record<string, string | boolean> | null;
  kind: ActionKind;
  path: string;
  /** The number of the version of the terms that it made. */
  version: number | null;
  mayResubmit: boolean;
  mayWithdraw: boolean;
}

export interface LinkPage {
  path: string;
  guarantee: ShownGuarantee;
  versions: (ShownTerms & { version: number; since: Instant })[];
  /** Newest first. */
  requests: ShownRequest[];
  offers: Record<ActionKind, boolean>;
}

/** The verdict on a file of any format. It is plain JSON: times are ISO 8601, and bytes are base64. */
import type { Level, Packaging } from '../types.js';
import type { CertificateDescription } from '../x509/certificate.js';
import type { Changes, Findings, FoundTimestamp, Integrity } from './findings.js';

export const certificateStatuses = [
  'GOOD',
  'EXPIRED',
  'NOT_YET_VALID',
  'INVALID_SIGNATURE',
  'SELF_SIGNED',
  'INVALID_PATH',
  'CRL_STATUS_REVOKED',
  'CRL_MISSING',
  'CRL_ERROR',
  'OCSP_STATUS_REVOKED',
  'OCSP_STATUS_UNKNOWN',
  'OCSP_MISSING',
  'OCSP_ERROR',
  'INTERNAL_ERROR',
] as const;
export type CertificateStatus = (typeof certificateStatuses)[number];

export interface CertificateReport extends Omit<CertificateDescription, 'notBefore' | 'notAfter'> {
  notBefore: string;
  notAfter: string;
}

/** What a certificate says of itself (ETSI EN 319 412-5). Anyone can write it. */
export interface QualifiedStatements {
  /** It calls itself an EU qualified certificate. */
  qualified: boolean;
  /** It says that its key is in a qualified signature or seal creation device. */
  qscd: boolean;
  types: ('signature' | 'seal' | 'website')[];
  /** The countries under whose law it is qualified, if that is not the EU's. */
  legislation: string[];
  /** The largest transaction that it is meant for. */
  limit: { currency: string; amount: string } | null;
  retentionYears: number | null;
  disclosureUrls: string[];
}

export interface QualifiedReport {
  claimed: QualifiedStatements;
  /** It holds, and a trusted list gave its issuer or timestamp service the qualified status at the time. */
  confirmed: boolean;
}

/** What was learned of one certificate's revocation. */
export interface RevocationReport {
  source: 'ocsp' | 'crl';
  /** When the status was known to be correct. */
  asOf: string;
  revokedAt: string | null;
  /** As RFC 5280 names it: `keyCompromise`, `certificateHold`. */
  reason: string | null;
}

export interface PathEntry extends CertificateReport {
  /** Null for the trust anchor, and where nothing answered. */
  revocation: RevocationReport | null;
}

export interface CertificateValidation {
  status: CertificateStatus;
  /** The status, as a sentence. */
  detail: string;
  warnings: string[];
  certificate: CertificateReport;
  /** From the certificate to its trust anchor. Empty when it leads to none. */
  path: PathEntry[];
  qualified: QualifiedReport;
}

/** What signatures and timestamps share. */
export interface Verdict {
  valid: boolean;
  integrity: Integrity;
  certificateStatus: CertificateStatus;
  /** It is intact, and its certificate holds. Null without trust anchors. */
  trusted: boolean | null;
  certificate: CertificateReport | null;
  /** From the certificate to its trust anchor. Empty when it leads to none. */
  path: PathEntry[];
  qualified: QualifiedReport | null;
  algorithm: string | null;
  /** Why it is not valid, as sentences. */
  problems: string[];
  /** What a careful reader should know, valid or not. */
  warnings: string[];
}

export interface CoverageReport {
  /** `content` is given for XML: the very bytes that were digested. */
  covers: { what: string; sha256: string; content?: string }[];
  /** Nothing in the file but signatures and their validation data lies outside it. */
  coversFile: boolean;
  changesAfter: Changes;
  changes: string[];
  /** The name of its PDF field, or its XML `Id`. */
  field: string | null;
}

export interface TimestampReport extends Verdict {
  kind: FoundTimestamp['kind'];
  /** As the token states it. It is proven only if `valid`. */
  time: string | null;
  /** The name in its certificate. */
  authority: string | null;
}

export interface SignatureReport extends Verdict, CoverageReport {
  /** As the signature states it, or else the name in its certificate. */
  signerName: string | null;
  /** As the signer claims it, or else `provenAt`. */
  signedAt: string | null;
  /** The earliest time at which a valid timestamp shows that the signature existed. */
  provenAt: string | null;
  /** What the material in the file amounts to, whether or not it is trusted. */
  level: Level;
  packaging: Packaging;
  reason: string | null;
  location: string | null;
  /** The OID of its signature policy. */
  policy: string | null;
  profile: string | null;
  /** The DocMDP level, if it certifies a PDF. */
  certification: 1 | 2 | 3 | null;
  /** Its own and, in a PDF, each later document timestamp. Innermost first. */
  timestamps: TimestampReport[];
  countersignatures: SignatureReport[];
}

export interface Validation {
  /** There is a signature (in a timestamp file, a token), and everything holds. */
  valid: boolean;
  format: Findings['format'];
  /** In signing order. */
  signatures: SignatureReport[];
  documentTimestamps: (TimestampReport & CoverageReport)[];
  /** Every reason why it is not valid, those of its signatures too. */
  problems: string[];
}

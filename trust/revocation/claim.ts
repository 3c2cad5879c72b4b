import type { Extensions, Signed } from '../x509/parts.js';

/** The reasons for revocation, as the bits of ReasonFlags. A CRL may cover only some. */
export const ALL_REASONS = 0x7f80;

/** By their codes in RFC 5280, 5.3.1. */
export const REASONS = [
  'unspecified',
  'keyCompromise',
  'cACompromise',
  'affiliationChanged',
  'superseded',
  'cessationOfOperation',
  'certificateHold',
  undefined,
  'removeFromCRL',
  'privilegeWithdrawn',
  'aACompromise',
] as const;

export interface Revoked {
  at: Date;
  reason: (typeof REASONS)[number];
}

/** What a CRL or an OCSP response says of one certificate, before anyone has checked who signed it. */
export interface Claim {
  source: 'ocsp' | 'crl';
  /** One, or a complete CRL and its delta. */
  documents: { der: Uint8Array; signed: Signed; extensions: Extensions }[];
  /** The key of the signer's name, where it is given. */
  signerName: string | undefined;
  /** Those that an OCSP response brings. */
  certificates: Uint8Array[];
  signedAt: Date;
  thisUpdate: Date;
  nextUpdate: Date | undefined;
  /** Certificates that expired at this time or later are still kept track of. */
  keepsSince: Date | undefined;
  reasons: number;
  status: 'good' | 'unknown' | Revoked;
  /** Why it cannot be used, whoever signed it. */
  flaw: string | undefined;
}

/** How long an answer that names no next update is taken to be current. */
const DEFAULT_LIFE_MS = 3_600_000;

/** Two clocks may differ by this much. */
export const SKEW_MS = 5 * 60_000;

export const isCurrent = ({ thisUpdate, nextUpdate }: Pick<Claim, 'thisUpdate' | 'nextUpdate'>, at: Date): boolean =>
  at.getTime() <= (nextUpdate?.getTime() ?? thisUpdate.getTime() + DEFAULT_LIFE_MS) || at <= thisUpdate;

/** Revocation data tells the time in whole seconds. */
export const isIssuedAfter = ({ thisUpdate }: Pick<Claim, 'thisUpdate'>, at: Date): boolean =>
  thisUpdate.getTime() + 1000 > at.getTime();

export const earliest = (first: Date, ...others: (Date | undefined)[]): Date =>
  others.reduce<Date>((best, other) => (other && other < best ? other : best), first);

export const latest = (first: Date, ...others: (Date | undefined)[]): Date =>
  others.reduce<Date>((best, other) => (other && other > best ? other : best), first);

/** What anyone may learn who holds a sealed guarantee, or the code on its certificate. */
import { z } from 'zod';
import { available, inCurrency, settled } from '../guarantee/balance.js';
import { day } from '../guarantee/requests.js';
import type { Guarantee } from '../guarantee/state.js';
import { money } from '../money.js';
import { instant } from '../schemas.js';
import type { Instant } from '../time.js';
import type { Proof } from './verification.js';

const amount = z.object(money.shape);
const status = z.enum(['ISSUED', 'EXPIRED', 'RELEASED', 'CLOSED']);

const particulars = z.object({
  applicant: z.string(),
  beneficiary: z.string(),
  nominalAmount: amount,
  paidAmount: amount,
  releasedAmount: amount,
  availableAmount: amount,
});

export const guaranteeVerificationAnswer = z
  .object({
    match: z.enum(['guaranteeCode', 'guaranteeFile']).describe('What was recognized.'),
    guarantor: z.string(),
    ref: z.string(),
    date: day.describe('Of its issue.'),
    inForce: z.boolean(),
    expiryDate: day.nullable().describe('It lasts to the end of this day in `timeZone`. Null: unlimited.'),
    timeZone: z.string(),
    version: z.int().describe('Of the terms. Above 1, the sealed document has been amended.'),
    documentHash: z.string(),
    checkedAt: instant,
    particulars: particulars.extend({ status }).nullable().describe('Only for who holds the code.'),
  })
  .meta({ id: 'GuaranteeVerification' });

export type GuaranteeVerification = z.infer<typeof guaranteeVerificationAnswer>;
export type Particulars = NonNullable<GuaranteeVerification['particulars']>;

/** The record of an expiry may be late, as after an outage. The expiry is not. */
export function asOf(guarantee: Guarantee, now: Instant): Guarantee {
  const { expiresAt } = guarantee;
  const isOver = guarantee.status === 'ISSUED' && expiresAt !== null && expiresAt <= now;
  return isOver ? { ...guarantee, status: 'EXPIRED', endedAt: expiresAt } : guarantee;
}

/** The certificate prints these and the code shows them, so the two can be compared. */
export const particularsOf = (guarantee: Guarantee): Particulars => ({
  status: status.parse(guarantee.status),
  applicant: guarantee.applicant.name,
  beneficiary: guarantee.terms.beneficiary.name,
  nominalAmount: guarantee.terms.nominalAmount,
  paidAmount: inCurrency(guarantee, settled(guarantee, 'claim')),
  releasedAmount: inCurrency(guarantee, settled(guarantee, 'release')),
  availableAmount: inCurrency(guarantee, available(guarantee)),
});

export function verifyGuarantee(stored: Guarantee, proof: Proof, now: Instant): GuaranteeVerification | null {
  const guarantee = asOf(stored, now);
  const { request, document, issuedAt } = guarantee;
  if (issuedAt === null || !request.issuance || !document?.signed) return null;
  return {
    match: 'code' in proof ? 'guaranteeCode' : 'guaranteeFile',
    guarantor: guarantee.guarantor.name,
    ref: request.issuance.ref,
    date: request.issuance.date,
    inForce: guarantee.status === 'ISSUED',
    expiryDate: guarantee.terms.expiryDate,
    timeZone: guarantee.timeZone,
    version: guarantee.amendments.length + 1,
    documentHash: document.signed.hash,
    checkedAt: now,
    particulars: 'code' in proof ? particularsOf(guarantee) : null,
  };
}

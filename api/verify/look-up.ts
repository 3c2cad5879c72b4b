import { z } from 'zod';
import { verifyConsent } from '../../domain/consent/present.js';
import { consentVerification } from '../../domain/consent/schemas.js';
import { guaranteeVerificationAnswer, verifyGuarantee } from '../../domain/evidence/guarantee-verification.js';
import { presentVerification, type Proof, verificationAnswer } from '../../domain/evidence/verification.js';
import type { Records } from '../../prisma/records.js';

export const foundAnswer = z.union([verificationAnswer, guaranteeVerificationAnswer, consentVerification]);
export type Found = z.infer<typeof foundAnswer>;

export async function lookUp(records: Records, proof: Proof): Promise<Found | null> {
  // First, so that sending a sealed guarantee through a dossier cannot hide how it stands.
  const guarantee = await records.guarantees.findSealed(proof);
  if (guarantee) return verifyGuarantee(guarantee, proof, new Date().toISOString());
  const consent = await records.consents.findSealed(proof);
  const sender = consent && (await records.organizations.find(consent.organizationId));
  if (sender) return verifyConsent(consent, sender.name, proof);
  const dossier = await records.dossiers.findSealed(proof);
  const organization = dossier && (await records.organizations.find(dossier.organizationId));
  return organization && presentVerification(dossier, organization.name, proof);
}

import { presentVerification, type Proof, type Verification } from '../../domain/evidence/verification.js';
import type { Records } from '../../prisma/records.js';

export async function lookUp(records: Records, proof: Proof): Promise<Verification | null> {
  const dossier = await records.dossiers.findSealed(proof);
  const organization = dossier && (await records.organizations.find(dossier.organizationId));
  return organization && presentVerification(dossier, organization.name, proof);
}

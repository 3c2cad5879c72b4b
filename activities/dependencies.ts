import type { Mailer } from '../backends/mail/mailer.js';
import type { Context } from '../commands/context.js';
import type { Dossier } from '../domain/dossier/state.js';
import type { Subject } from '../domain/lifecycle.js';
import type { Organization } from '../domain/organization/schemas.js';
import type { Records } from '../prisma/records.js';

export interface Dependencies extends Context {
  mailer: Mailer;
}

/** Activities are given ids and read the rest, which keeps it out of the workflow's history. */
export async function readDossier(
  records: Records,
  subject: Subject,
): Promise<{ dossier: Dossier; organization: Organization }> {
  const [dossier, organization] = await Promise.all([
    records.dossiers.find(subject),
    records.organizations.find(subject.organizationId),
  ]);
  if (!dossier || !organization) throw new Error(`Dossier ${subject.id} is not on record`);
  return { dossier, organization };
}

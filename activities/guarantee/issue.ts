import { readFile } from '../../backends/files/file-store.js';
import type { CallerAttempt } from '../../commands/context.js';
import { createDossier } from '../../commands/dossier/drafts.js';
import { invite } from '../../commands/dossier/invite.js';
import { signatoriesDossier } from '../../commands/guarantee/signatories.js';
import { keep, longTermFor } from '../../commands/sign-stored.js';
import { derivedId } from '../../domain/derived-id.js';
import type { CommandOf } from '../../domain/guarantee/commands.js';
import { issueRequest } from '../../domain/guarantee/requests.js';
import type { Document, Guarantee, Issuance, Issuing } from '../../domain/guarantee/state.js';
import type { Subject } from '../../domain/lifecycle.js';
import type { Organization } from '../../domain/organization/schemas.js';
import { assertUsable, describeCertificate } from '../../trust/index.js';
import type { Dependencies } from '../dependencies.js';

interface Step {
  guarantee: Guarantee;
  organization: Organization;
  issuing: Issuing;
  issuance: Issuance;
  document: Document;
}

async function readStep(
  { records }: Dependencies,
  subject: Subject,
  seed: string,
  step: Issuing['step'],
): Promise<Step | null> {
  const [guarantee, organization] = await Promise.all([
    records.guarantees.find(subject),
    records.organizations.find(subject.organizationId),
  ]);
  if (!guarantee || !organization) throw new Error(`Guarantee ${subject.id} is not on record`);
  const { issuing, document } = guarantee;
  const { issuance } = guarantee.request;
  return issuing?.seed === seed && issuing.step === step && document && issuance
    ? { guarantee, organization, issuing, issuance, document }
    : null;
}

/** The ids follow from the seed, so running twice makes one dossier and sends each invite once. */
export async function inviteSignatories(
  dependencies: Dependencies,
  subject: Subject,
  seed: string,
): Promise<CommandOf<'signatoriesInvited'> | null> {
  const step = await readStep(dependencies, subject, seed, 'start');
  if (!step) return null;
  const { guarantee, organization, issuing, issuance, document } = step;
  const papers = await dependencies.records.guarantees.papersOf(guarantee);
  const request = signatoriesDossier(guarantee.id, document.id, issueRequest.parse(papers(issuance.paper).fields));
  const as = (label: string): CallerAttempt => ({
    ...dependencies,
    who: { organization, keyId: issuing.keyId, scopes: null },
    seed: derivedId(seed, label),
  });

  const dossier = await createDossier(as('create'), request, { guaranteeId: guarantee.id, seed });
  if (dossier.state === 'draft') {
    const invites = dossier.invitees.map(({ id }) => ({
      inviteeId: id,
      channel: 'email' as const,
      expiresIn: request.expiresIn,
    }));
    await invite(as('invite'), dossier, invites);
  }
  return { type: 'signatoriesInvited', seed, dossierId: dossier.id };
}

export async function sealGuarantee(
  dependencies: Dependencies,
  subject: Subject,
  seed: string,
): Promise<CommandOf<'sealed'> | null> {
  const { files, keys, pdf } = dependencies;
  const step = await readStep(dependencies, subject, seed, 'seal');
  if (!step) return null;
  const { organization, issuance, document } = step;
  const { signer } = await keys.sealOf(organization);
  const time = new Date();
  assertUsable([...signer.chain], time);
  const statement = {
    name: organization.name,
    reason: `Guarantee ${issuance.ref}, issued by ${organization.name}`,
    time,
  };
  const { options, sources } = await longTermFor(dependencies, organization.id);
  const stored = { bytes: await readFile(files, document), uploadSize: document.size };
  const input = { ...statement, ...options, ...stored, format: 'pades', level: 'LTA' } as const;
  const { revision, protectedUntil } = await keep(files, await pdf.run('sign', input, { ...sources, signer }));
  const { subject: holder, fingerprint } = describeCertificate(signer.chain[0] ?? new Uint8Array());
  return { type: 'sealed', seed, revision, certificate: { subject: holder, fingerprint }, protectedUntil };
}

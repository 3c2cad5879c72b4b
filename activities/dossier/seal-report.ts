import { renderSealed } from '../../commands/evidence/render-sealed.js';
import { signerAttachmentsOf } from '../../commands/evidence/signer-attachments.js';
import type { SealedReport } from '../../domain/dossier/commands.js';
import { SEAL_REASON } from '../../domain/evidence/sealed.js';
import { storyOf } from '../../domain/evidence/story.js';
import type { Subject } from '../../domain/lifecycle.js';
import { type Dependencies, readDossier } from '../dependencies.js';
import { auditReport } from '../evidence/audit-report.js';
import { explained } from '../explained.js';

/** The report ends with the dossier's ending, so a second run seals the same head. */
export async function sealReport(dependencies: Dependencies, subject: Subject): Promise<SealedReport> {
  const { records, files, publicUrl } = dependencies;
  const { dossier, organization } = await readDossier(records, subject);
  const story = storyOf(await records.events.of(dossier));
  const signerAttachments = await signerAttachmentsOf(files, story);

  return explained('The audit report is held up.', async () => {
    const report = auditReport({ dossier, organization: organization.name, publicUrl, story, signerAttachments });
    const { bytes, protectedUntil } = await renderSealed(dependencies, organization, report, SEAL_REASON, new Date());
    return { hash: await files.put([bytes]), size: bytes.length, protectedUntil };
  });
}

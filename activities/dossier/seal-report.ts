import { signerAttachmentsOf } from '../../commands/evidence/signer-attachments.js';
import { SEAL_REASON } from '../../domain/evidence/sealed.js';
import { storyOf } from '../../domain/evidence/story.js';
import type { Subject } from '../../domain/lifecycle.js';
import { assertUsable } from '../../trust/index.js';
import { type Dependencies, readDossier } from '../dependencies.js';
import { auditReport } from '../evidence/audit-report.js';
import { explained } from '../explained.js';

/** The report ends with the dossier's ending, so a second run seals the same head. */
export async function sealReport(
  { records, files, keys, pdf, publicUrl }: Dependencies,
  subject: Subject,
): Promise<{ hash: string; size: number }> {
  const { dossier, organization } = await readDossier(records, subject);
  const story = storyOf(await records.events.of(dossier));
  const signerAttachments = await signerAttachmentsOf(files, story);

  return explained('The audit report is held up.', async () => {
    const { name } = organization;
    const { signer } = await keys.sealOf(organization);
    const time = new Date();
    assertUsable(signer.chain, time);
    const bytes = await pdf.render(auditReport({ dossier, organization: name, publicUrl, story, signerAttachments }));
    const { tail } = await pdf.sign({ bytes, prepare: [], uploadSize: 0, name, reason: SEAL_REASON, time }, signer);
    return { hash: await files.put([tail]), size: tail.length };
  });
}

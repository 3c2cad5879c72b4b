import type { Dossier } from '../../domain/dossier/state.js';
import { type Story, storyOf } from '../../domain/evidence/story.js';
import { EVENTS_ENTRY, RENEWED_FOLDER, REPORT_ENTRY, zipEntriesOf } from '../../domain/evidence/zip-entries.js';
import type { StoredFile } from '../../domain/stored-file.js';
import type { Context } from '../context.js';
import { signerAttachmentsOf } from './signer-attachments.js';
import { asJson, type Content } from './zip.js';

/** All the evidence of a dossier that has ended, for its own ZIP or an archive. */
export async function dossierContents(
  { files, records }: Pick<Context, 'files' | 'records'>,
  dossier: Dossier,
  report: StoredFile,
): Promise<{ story: Story; contents: Content[] }> {
  const events = await records.events.of(dossier);
  const story = storyOf(events);
  const entries = zipEntriesOf(story, await signerAttachmentsOf(files, story));
  const documents = [dossier.round, ...dossier.earlierRounds].flatMap((round) => round.files);
  const contents = entries.flatMap(({ path, hash }): Content[] => {
    const document = documents.find((file) => file.signed?.hash === hash);
    const asSealed: Content = [path, document ? { ...document, renewals: [] } : { hash, size: 0 }];
    return document?.renewals ? [asSealed, [RENEWED_FOLDER + path, document]] : [asSealed];
  });
  return { story, contents: [...contents, [REPORT_ENTRY, report], [EVENTS_ENTRY, asJson(events)]] };
}

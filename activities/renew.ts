import { readFile } from '../backends/files/file-store.js';
import { firstToLapse, keep, type Kept, longTermFor } from '../commands/sign-stored.js';
import type { FileTerms } from '../domain/dossier/state.js';
import type { Subject } from '../domain/lifecycle.js';
import type { Protected, RenewalReport } from '../domain/protection.js';
import type { StoredFile } from '../domain/stored-file.js';
import type { Dependencies } from './dependencies.js';
import { explained } from './explained.js';

type File = StoredFile & Partial<Pick<FileTerms, 'id' | 'format'>>;

/** Gives each file a new archive timestamp. Nothing is kept unless all of them last longer than before. */
export function renewFiles(
  dependencies: Dependencies,
  { organizationId, protection }: Subject & Protected,
  files: File[],
): Promise<RenewalReport | null> {
  const { records, files: store, pdf } = dependencies;
  return explained('The archive timestamp is not renewed yet.', async () => {
    if (!protection) return null;
    const { options, sources } = await longTermFor(dependencies, organizationId);
    const uploads = await records.uploads.find(
      organizationId,
      files.flatMap(({ id }) => id ?? []),
    );
    const kept: Kept[] = [];
    for (const file of files) {
      const input = {
        bytes: await readFile(store, file),
        format: file.format ?? ('pades' as const),
        password: uploads.get(file.id ?? '')?.password,
        uploadSize: file.size,
      };
      const output = await pdf.run('renew', { ...input, ...options }, sources);
      if ((output.protectedUntil ?? '') <= protection.until) {
        const detail = `The archive timestamp protects the files until ${protection.until}, and the TSA's certificate lasts no longer. Set a TSA whose certificate does.`;
        return { type: 'renewalFailed', failure: { code: 'timestamp_not_renewed', detail } };
      }
      kept.push(await keep(store, output));
    }
    const until = firstToLapse(kept) ?? protection.until;
    return { type: 'renewed', after: protection.until, until, revisions: kept.map(({ revision }) => revision) };
  });
}

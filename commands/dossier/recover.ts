import { DOSSIER_WORKFLOW, dossierStart } from '../../workflows/dossier/messages.js';
import type { Recoverable } from '../recoverable.js';

export const unfinishedDossiers: Recoverable = async function* ({ records, taskQueue }, dueBy) {
  for await (const dossier of records.dossiers.unfinished(dueBy)) {
    yield { type: DOSSIER_WORKFLOW, start: dossierStart(dossier, taskQueue) };
  }
};

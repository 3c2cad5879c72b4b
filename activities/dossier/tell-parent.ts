import { submit } from '../../commands/guarantee/submit.js';
import { derivedId } from '../../domain/derived-id.js';
import type { Subject } from '../../domain/lifecycle.js';
import { type Dependencies, readDossier } from '../dependencies.js';

/** By a command and not as a child workflow's result, so that either can be started again from its record. */
export async function tellParent(dependencies: Dependencies, subject: Subject): Promise<void> {
  const { dossier } = await readDossier(dependencies.records, subject);
  const { id: dossierId, organizationId, parent, state: outcome, round } = dossier;
  if (!parent) return;
  const guarantee = await dependencies.records.guarantees.find({ id: parent.guaranteeId, organizationId });
  const file = outcome === 'completed' ? round.files.find(({ id }) => id === guarantee?.document?.id) : undefined;
  const document = file
    ? { id: file.id, name: file.name, hash: file.hash, size: file.size, signed: file.signed }
    : null;
  const attempt = { ...dependencies, seed: derivedId(dossierId, 'outcome') };
  await submit(attempt, guarantee, { type: 'signatoriesDone', seed: parent.seed, dossierId, outcome, document });
}

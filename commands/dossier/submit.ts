import { derivedId } from '../../domain/derived-id.js';
import type { Command, Report } from '../../domain/dossier/commands.js';
import { decide } from '../../domain/dossier/decide.js';
import type { Dossier } from '../../domain/dossier/state.js';
import { notFound, Refusal } from '../../domain/errors.js';
import type { Subject } from '../../domain/lifecycle.js';
import { DOSSIER_WORKFLOW, dossierStart } from '../../workflows/dossier/messages.js';
import type { Attempt, Context } from '../context.js';
import { sendCommand } from '../send-command.js';

export async function findDossier({ records }: Context, subject: Subject): Promise<Dossier> {
  const dossier = await records.dossiers.find(subject);
  if (!dossier) throw notFound('dossier');
  return dossier;
}

const commandIdOf = ({ seed }: Attempt): string => derivedId(seed, 'command');

export const wasApplied = (attempt: Attempt, dossier: Dossier): Promise<boolean> =>
  attempt.records.dossiers.hasApplied(dossier, commandIdOf(attempt));

/**
 * Has the workflow apply a command, and gives the record as it then stands. The rules are tried on the record first:
 * what is refused or changes nothing needs no workflow, and `store` writes nothing for it.
 */
export async function submit(
  attempt: Attempt,
  dossier: Dossier | null,
  command: Exclude<Command, Report>,
  store?: () => Promise<unknown>,
): Promise<Dossier> {
  try {
    const next = decide(dossier, command, new Date().toISOString())?.state;
    if (!next) return dossier as Dossier;
    await store?.();
    const envelope = { id: commandIdOf(attempt), command, seen: dossier?.revision ?? 0 };
    await sendCommand(attempt, DOSSIER_WORKFLOW, dossierStart(next, attempt.taskQueue), envelope);
    return await findDossier(attempt, next);
  } catch (error) {
    // A repeat of a command that took effect is refused by the very state that it brought about.
    if (error instanceof Refusal && dossier && (await wasApplied(attempt, dossier)))
      return findDossier(attempt, dossier);
    throw error;
  }
}

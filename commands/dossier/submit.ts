import type { Command, Report } from '../../domain/dossier/commands.js';
import { decide } from '../../domain/dossier/decide.js';
import type { Dossier } from '../../domain/dossier/state.js';
import { notFound } from '../../domain/errors.js';
import type { Subject } from '../../domain/lifecycle.js';
import { DOSSIER_WORKFLOW, dossierStart } from '../../workflows/dossier/messages.js';
import type { Context } from '../context.js';
import { submitterOf } from '../submit.js';

export async function findDossier({ records }: Context, subject: Subject): Promise<Dossier> {
  const dossier = await records.dossiers.find(subject);
  if (!dossier) throw notFound('dossier');
  return dossier;
}

export const submit = submitterOf<Dossier, Exclude<Command, Report>>({
  name: DOSSIER_WORKFLOW,
  decide,
  find: (records, subject) => records.dossiers.find(subject),
  start: dossierStart,
});

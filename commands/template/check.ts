import { Refusal } from '../../domain/errors.js';
import type { TemplateTerms } from '../../domain/template/schemas.js';
import { aboutTemplate, checkNames, specimenOf } from '../../domain/template/specimen.js';
import type { CallerAttempt } from '../context.js';
import { planDraft } from '../dossier/drafts.js';

/** Finds whatever would stop a dossier, short of who is in it. */
export async function checkTemplate(attempt: CallerAttempt, template: TemplateTerms): Promise<void> {
  checkNames(template);
  try {
    await planDraft(attempt, specimenOf(template), null, { isSpecimen: true });
  } catch (error) {
    throw error instanceof Refusal ? aboutTemplate(error) : error;
  }
}

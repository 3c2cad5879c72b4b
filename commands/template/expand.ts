import { invalid } from '../../domain/errors.js';
import { id } from '../../domain/schemas.js';
import { isObject } from '../../domain/is-object.js';
import { expand } from '../../domain/template/expand.js';
import type { TemplateTerms } from '../../domain/template/schemas.js';
import type { CallerAttempt } from '../context.js';
import { withOwnTerms } from './own-terms.js';

/** For a request's `templateId`. Another organization's is not found. */
export async function termsNamed(
  { records, who }: Omit<CallerAttempt, 'seed'>,
  templateId: unknown,
): Promise<TemplateTerms> {
  const { data } = id.safeParse(templateId);
  const template = data === undefined ? null : await records.templates.find(who.organization.id, data);
  if (template) return template.terms;
  const message = 'There is no such template. Use an id from GET /sign/v1/templates.';
  throw invalid([{ path: 'templateId', message }], data === undefined ? 'invalid_request' : 'not_found');
}

/** Makes a whole dossier request of one that names a template. Any other is given back as it is. */
export async function expandTemplate(attempt: Omit<CallerAttempt, 'seed'>, json: unknown): Promise<unknown> {
  if (!isObject(json) || json.templateId == null || json.templateId === '') return json;
  const template = await termsNamed(attempt, json.templateId);
  return expand(json.files == null ? await withOwnTerms(attempt, template) : template, json);
}

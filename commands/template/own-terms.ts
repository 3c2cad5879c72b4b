import { adopt } from '../../domain/dossier/fields/by-name.js';
import type { FieldRequest, PdfField } from '../../domain/dossier/fields/schemas.js';
import type { TemplateTerms } from '../../domain/template/schemas.js';
import type { CallerAttempt } from '../context.js';
import { formOf } from '../dossier/place-fields.js';

/** Gives each field that is placed by name the PDF's own options and length, which a prefilled value must meet. */
export async function withOwnTerms(
  attempt: Omit<CallerAttempt, 'seed'>,
  template: TemplateTerms,
): Promise<TemplateTerms> {
  const fileIds = template.roles.flatMap(({ fields }) => fields.flatMap(({ name, file }) => (name && file) ?? []));
  if (fileIds.length === 0) return template;
  const forms = new Map<string | undefined, PdfField[]>();
  for (const [id, upload] of await attempt.records.uploads.find(attempt.who.organization.id, [...new Set(fileIds)])) {
    forms.set(id, await formOf(attempt, upload));
  }
  function completed(field: FieldRequest): FieldRequest {
    const found = field.name === undefined ? null : adopt(field, forms.get(field.file) ?? []);
    if (!found || !('adopted' in found)) return field;
    const { options = field.options, maxLength = field.maxLength } = found.adopted;
    return { ...field, options, maxLength };
  }
  return { ...template, roles: template.roles.map((role) => ({ ...role, fields: role.fields.map(completed) })) };
}

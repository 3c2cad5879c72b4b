/** A template is a dossier request whose people are roles. Its schemas derive from the dossier's, and so follow it. */
import { z } from 'zod';
import { dossierRequest, inviteeRequest } from '../dossier/requests.js';
import { limits } from '../limits.js';
import { id, instant, line } from '../schemas.js';

export const personProperties = { name: true, email: true, phoneNumber: true } as const;

const roleRequest = inviteeRequest
  .omit({ id: true, signerId: true, ...personProperties })
  .extend({
    name: line(100).describe('Of the role, such as Tenant.'),
    person: inviteeRequest
      .pick({ ...personProperties, signerId: true })
      .optional()
      .describe('Has this role in every dossier.'),
  })
  .meta({ id: 'Role' });

export const templateRequest = dossierRequest
  // These concern one dossier, and can be sent with it.
  .omit({ invitees: true, templateId: true, prepare: true, prepareReturnUrl: true, rejectDuplicates: true })
  .extend({
    roles: z
      .array(roleRequest)
      .min(1, 'Needs at least one role.')
      .max(limits.invitees, `A template has at most ${limits.invitees} roles.`),
    mandatoryMetadata: z
      .array(line(100))
      .max(limits.metadataKeys, `Has at most ${limits.metadataKeys} keys.`)
      .default([])
      .describe('Keys that the metadata of each dossier must have.'),
  })
  .meta({ id: 'TemplateRequest' });

export const templateAnswer = templateRequest
  .extend({ id, createdAt: instant, updatedAt: instant })
  .meta({ id: 'Template' });

/** What is left out comes from the template, so no default of the dossier's holds here. */
const overridesOf = ({ shape }: z.ZodObject<Record<string, z.ZodType>>): z.ZodObject =>
  z.object(
    Object.fromEntries(
      Object.entries(shape).map(([key, schema]) => [
        key,
        z.optional(schema instanceof z.ZodDefault ? schema.unwrap() : schema),
      ]),
    ),
  );

/** Describes `POST /dossiers` with a template. What it expands to is checked as any dossier is. */
export const dossierFromTemplateRequest = overridesOf(dossierRequest)
  .extend({
    templateId: id,
    invitees: z
      .array(
        overridesOf(inviteeRequest).extend({
          role: line(100),
          values: z.record(line(), z.string()).optional().describe("Prefills the role's fields, by label."),
        }),
      )
      .optional(),
  })
  .meta({ id: 'DossierFromTemplateRequest' });

export type Role = z.infer<typeof roleRequest>;
export type TemplateTerms = z.infer<typeof templateRequest>;
export type Template = z.infer<typeof templateAnswer>;

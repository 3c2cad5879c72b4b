import { z } from 'zod';
import { fieldRequest, fieldView, size } from '../dossier/fields/schemas.js';
import { limits } from '../limits.js';
import { id, instant } from '../schemas.js';

const placedField = z.object({
  id,
  request: fieldRequest.describe('As it was asked for. Send it back to keep the field as it is.'),
  fromPdf: fieldRequest
    .pick({ label: true, options: true, defaultValue: true })
    .describe('What a field that is placed by `name` takes from the PDF, unless its request says otherwise.'),
  boxes: fieldView.shape.boxes,
});

export const prepareView = z
  .object({
    status: z.enum(['open', 'done', 'expired', 'revoked']),
    organization: z.object({ name: z.string() }),
    returnUrl: z.string().nullable().describe('The `prepareReturnUrl`, once the fields are saved.'),
    draft: z
      .object({
        name: z.string(),
        timeZone: z.string(),
        expiresAt: instant.describe('Of this link.'),
        files: z.array(
          z.object({ id, name: z.string(), url: z.string(), password: z.string().nullable(), pages: z.array(size) }),
        ),
        invitees: z.array(z.object({ id, name: z.string(), readOnly: z.boolean(), fields: z.array(placedField) })),
      })
      .nullable()
      .describe('Only while the link is open.'),
  })
  .meta({ id: 'PrepareView' });

const savedField = fieldRequest.extend({ id: id.optional().describe('Of a field that is there already, to keep it.') });

export const prepareRequest = z
  .object({
    invitees: z
      .array(z.object({ id, fields: z.array(savedField).max(limits.placedFields) }))
      .max(limits.invitees)
      .describe('Each gets exactly these fields. An invitee who is left out keeps theirs.'),
  })
  .meta({ id: 'PrepareRequest' });

export type PrepareView = z.infer<typeof prepareView>;
export type OpenDraft = NonNullable<PrepareView['draft']>;
export type PlacedField = z.infer<typeof placedField>;
export type PrepareRequest = z.infer<typeof prepareRequest>;

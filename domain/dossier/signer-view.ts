import { z } from 'zod';
import { instant } from '../schemas.js';
import { fieldTypes } from './requests.js';

const size = z.object({ width: z.number(), height: z.number() });

/** What a signer's link shows: the answer of `GET /s/{token}/dossier`, and of each act on the link. */
export const signerView = z
  .object({
    status: z
      .enum(['open', 'waiting', 'signed', 'completed', 'declined', 'returned', 'cancelled', 'expired', 'revoked'])
      .describe('`open`: their turn. `waiting`: not yet. `signed`: they have, and the dossier is not yet complete.'),
    name: z.string(),
    organization: z.object({ name: z.string() }),
    message: z.string().nullable(),
    locale: z.string(),
    timeZone: z.string(),
    expiresAt: instant,
    today: z.string().describe('The text that a `signatureDate` field gets if they sign now.'),
    invitee: z.object({
      id: z.string(),
      name: z.string(),
      initials: z.string(),
      readOnly: z.boolean(),
      state: z.enum(['approved', 'declined', 'returned']).nullable(),
      stateChanged: instant.nullable(),
      redirectUrl: z.string().nullable(),
    }),
    progress: z.object({ done: z.int(), total: z.int() }).describe('How many invitees have approved, and must.'),
    files: z
      .array(
        z.object({
          id: z.string(),
          name: z.string(),
          url: z.string(),
          password: z.string().nullable(),
          pages: z.array(size),
        }),
      )
      .describe('Empty unless the status is `open`, `signed` or `completed`.'),
    fields: z
      .array(
        z.object({
          id: z.string(),
          type: z.enum(fieldTypes),
          file: z.string(),
          label: z.string().nullable(),
          required: z.boolean(),
          defaultValue: z.string().nullable(),
          maxLength: z.int(),
          boxes: z
            .array(size.extend({ page: z.int(), x: z.number(), y: z.number() }))
            .describe('Points from the top left of the displayed page. Pages count from 1.'),
        }),
      )
      .describe('Empty unless the status is `open`.'),
  })
  .meta({ id: 'SignerView' });

export type SignerView = z.infer<typeof signerView>;

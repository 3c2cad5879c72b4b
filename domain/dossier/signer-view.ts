import { z } from 'zod';
import { denialAnswer } from '../approval/schemas.js';
import { assuranceLevel } from '../assurance/methods.js';
import { wayView } from '../assurance/schemas.js';
import { certificateFacts, demands, signingFaults } from '../provider/credential.js';
import { instant, signatureFormats } from '../schemas.js';
import { fieldView, size } from './fields/schemas.js';
import { authenticationMethods } from '../one-time-code.js';

/** What a signer's link shows: the answer of `GET /s/{token}/dossier`, and of each act on the link. */
export const signerView = z
  .object({
    status: z
      .enum([
        'open',
        'waiting',
        'signed',
        'completed',
        'declined',
        'returned',
        'cancelled',
        'expired',
        'revoked',
        'delegated',
        'unneeded',
        'signing',
        'blocked',
        'unidentified',
      ])
      .describe(
        '`open`: their turn. `waiting`: not yet. `signed`: they have, and the dossier is not yet complete. `unneeded`: enough of their group have. `unidentified`: their identification is awaited. `signing`: their consent waits for the approval of the organization or, at `qes`, for their provider. `blocked`: after too many wrong tries there.',
      ),
    authentication: z
      .object({
        method: z
          .enum([...authenticationMethods, 'provider'])
          .describe('Of the code that is out, or the first of `ways`.'),
        destination: z.string().describe('Where the code goes, partly hidden.'),
        step: z.int(),
        steps: z.int(),
        blocked: z.boolean(),
        code: z.object({ resendAt: instant, expiresAt: instant }).nullable().describe('The one that is out.'),
        ways: z
          .array(wayView)
          .optional()
          .describe('Any one takes this step. Given where a level or a provider is asked for.'),
        assuranceLevel: assuranceLevel.nullable().optional(),
      })
      .nullable()
      .describe('What must be passed before any document is shown. Null when nothing is.'),
    pass: z
      .object({ token: z.string(), expiresAt: instant })
      .nullable()
      .describe("Stands for what this session has passed, in `POST .../resume` on the same signer's other links."),
    qualified: z
      .object({
        provider: z.string(),
        certificate: certificateFacts,
        demands,
        attempt: z.int().describe('The number of their next try, for `authorization.attempt`.'),
        triesLeft: z.int(),
        codeResendAt: instant.nullable().describe('When `POST .../provider-code` may be called again.'),
        failure: z
          .object({ fault: z.enum(signingFaults), at: instant, counted: z.boolean() })
          .nullable()
          .describe('Why their last try made no signature.'),
      })
      .nullable()
      .describe('For a signer at `qes`, once the documents are shown.'),
    awaitsApproval: z.boolean().describe('While `signing`: the organization has yet to allow the signature.'),
    denial: denialAnswer,
    othersWaiting: z.int().describe('How many other dossiers the same code covered. `POST .../waiting` lists them.'),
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
      inGroup: z.boolean(),
      state: z.enum(['approved', 'declined', 'returned']).nullable(),
      stateChanged: instant.nullable(),
      redirectUrl: z.string().nullable(),
      cancelUrl: z.string().nullable(),
      failureUrl: z.string().nullable(),
      delegatedBy: z.string().nullable(),
      delegation: z.object({ needsPhoneNumber: z.boolean() }).nullable().describe('Null where it is not allowed.'),
    }),
    progress: z.object({ done: z.int(), total: z.int() }).describe('How many invitees have approved, and must.'),
    files: z
      .array(
        z.object({
          id: z.string(),
          name: z.string(),
          url: z.string(),
          format: z.enum(signatureFormats).describe('Only `pades`, a PDF, has pages.'),
          contentType: z.string(),
          size: z.int().describe('As it was uploaded.'),
          password: z.string().nullable(),
          pages: z.array(size),
        }),
      )
      .describe('Empty unless the status is `open`, `signing`, `signed` or `completed`, and `authentication` is null.'),
    attachments: z.array(z.object({ id: z.string(), name: z.string(), size: z.int(), url: z.string() })),
    consents: z.array(z.object({ id: z.string(), text: z.string(), required: z.boolean() })),
    fields: z.array(fieldView).describe('Empty unless the status is `open`.'),
  })
  .meta({ id: 'SignerView' });

export type SignerView = z.infer<typeof signerView>;

export const waitingAnswer = z.array(
  z.object({
    name: z.string(),
    status: signerView.shape.status,
    url: z.string().describe('Its link, on which the same session now works.'),
    current: z.boolean(),
    readOnly: z.boolean(),
    files: z.int(),
    expiresAt: instant,
  }),
);

export type WaitingAnswer = z.infer<typeof waitingAnswer>;

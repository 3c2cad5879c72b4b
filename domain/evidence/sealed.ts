/** What an audit report holds for programs, under its seal. */
import { z } from 'zod';

export const SEALED_NAME = 'sealed.json';

/** No dossier's file is signed with this reason, so none can pass for a report. */
export const SEAL_REASON = 'Seals this audit report';

export const sealed = z.object({
  version: z.literal(1),
  dossierId: z.string(),
  /** The last event that the report covers. */
  head: z.object({ sequence: z.int().min(1), hash: z.string() }),
  /** The events hold only one hash for all that a signer entered. */
  signerAttachments: z.array(z.object({ round: z.int(), inviteeId: z.string(), name: z.string(), hash: z.string() })),
});

export type Sealed = z.infer<typeof sealed>;
export type SignerAttachment = Sealed['signerAttachments'][number];

/** A paper is what one party sent in one request: its fields and files. It never changes, and is named by its hash. */
import type { Attachment } from '../dossier/state.js';
import type { Json } from '../lifecycle.js';
import type { ActionKind, Guarantee } from './state.js';

export interface Paper {
  version: 1;
  fields: Record<string, Json>;
  /** By the name of the part in which they came. */
  files: Record<string, Attachment[]>;
}

export type Papers = (hash: string) => Paper;

export function papersOf({ request, actions }: Guarantee): string[] {
  return [request, ...actions].flatMap(({ paper, returned, issuance }) =>
    [paper, returned?.paper ?? [], issuance?.paper ?? []].flat(),
  );
}

/** The file parts of a request, and of its issue: the first for both other parties, the second for the applicant. */
export const PARTS = {
  request: {
    asked: ['guaranteeFiles', 'otherAttachments'],
    issued: ['additionalAttachments', 'additionalAttachmentsApplicant'],
  },
  amendment: {
    asked: ['guaranteeFiles', 'attachments'],
    issued: ['issuedGuaranteeFiles', 'issuedGuaranteeFilesApplicant'],
  },
  release: { asked: ['supportingDocuments'], issued: ['issuedReleaseFiles', 'issuedReleaseFilesApplicant'] },
  claim: { asked: ['claimFiles', 'attachments'], issued: ['claimAttachments', 'claimAttachmentsApplicant'] },
  close: { asked: [], issued: ['issuedCloseFiles', 'issuedCloseFilesApplicant'] },
} as const satisfies Record<ActionKind | 'request', { asked: string[]; issued: [string, string] }>;

/** The part that holds the guarantee itself, at its first issue. */
export const DOCUMENT_PART = 'issuedGuaranteeFiles';

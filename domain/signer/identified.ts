import type { Instant } from '../time.js';

/** How the evidence came: with the caller's request, from the person on our page, or as the organization's word. */
export const methods = ['api', 'hosted', 'vouched'] as const;

export type Method = (typeof methods)[number];

/** What a dossier keeps of an identified signer, as it was on approval. No image, and no document number. */
export interface Identified {
  signerId: string;
  identificationId: string;
  name: string;
  email: string | null;
  phoneNumber: string | null;
  method: Method;
  identifiedAt: Instant;
  /** The reviewer, the provider, or whoever vouched. */
  approvedBy: string;
}

import type { Organization } from './schemas.js';

/** A platform acts for one of its sub-accounts. */
export type Impersonation = { platformId: string; user: string };

/** Whose key a request came with. */
export interface Caller {
  organization: Organization;
  keyId: string;
  /** Null: all. */
  scopes: string[] | null;
  /** With it, `organization` is the sub-account, and the key is the platform's. */
  impersonation?: Impersonation | undefined;
  /** It came with the secret from before a rotation. */
  hasOldSecret?: boolean;
}

import type { Organization } from './schemas.js';

/** Whose key a request came with. */
export interface Caller {
  organization: Organization;
  keyId: string;
  /** Null: all. */
  scopes: string[] | null;
  /** It came with the secret from before a rotation. */
  hasOldSecret?: boolean;
}

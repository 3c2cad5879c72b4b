import type { Place } from '../paging.js';

/** One signature that a key gave out. */
export interface KeyUse extends Place {
  /** Null for a seal that is no enrolled key. */
  keyId: string | null;
  thumbprint: string;
  /** The API key or service account that asked. Null where the service sealed something of its own accord. */
  apiKeyId: string | null;
  /** `pades`, `cades`, `xades`, `hash`, or `seal` for a dossier, a guarantee or a report. */
  kind: string;
  /** In hex: of the file as it was sent, or the very hash that was signed. */
  hash: string;
  digest: string;
  reason: string | null;
  /** As `name/version`. */
  profile: string | null;
}

import type { Authority } from './authority/authority.js';
import type { FileStore } from './files/file-store.js';
import type { HttpClient } from './http/client.js';
import type { Keys, KeyStores } from './keys/keys.js';
import type { Looks } from './look/looks.js';
import type { PdfThreads } from './pdf/threads.js';
import type { Calendars } from './proof/calendars.js';
import type { SmsSender } from './sms/sms.js';
import type { TrustServices } from './trust/services.js';

/** What both the API and the worker reach the world through. */
export interface Backends {
  files: FileStore;
  keys: Keys;
  keyStores: KeyStores;
  /** The built-in CA. */
  authority: Authority;
  trust: TrustServices;
  pdf: PdfThreads;
  looks: Looks;
  /** For every address that a caller or a file supplies. */
  http: HttpClient;
  calendars: Calendars;
  /** Null where the operator has set none up. */
  sms: SmsSender | null;
}

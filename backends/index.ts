import type { FileStore } from './files/file-store.js';
import type { Keys } from './keys/keys.js';
import type { PdfThreads } from './pdf/threads.js';

/** What both the API and the worker reach the world through. */
export interface Backends {
  files: FileStore;
  keys: Keys;
  pdf: PdfThreads;
}

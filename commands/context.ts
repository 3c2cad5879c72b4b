import type { Client } from '@temporalio/client';
import type { Logger } from 'pino';
import type { Backends } from '../backends/index.js';
import type { Caller } from '../domain/organization/caller.js';
import type { Records } from '../prisma/records.js';

/** What both the API and the worker have. */
export interface Context extends Backends {
  records: Records;
  temporal: Client;
  taskQueue: string;
  publicUrl: string;
  log: Logger;
}

export interface Attempt extends Context {
  /** The same for each repeat of a request. Every new id is derived from it. */
  seed: string;
}

export interface CallerAttempt extends Attempt {
  who: Caller;
}

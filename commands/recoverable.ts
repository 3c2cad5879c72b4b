import type { StartOptions } from '../workflows/messages.js';
import type { Context } from './context.js';

/** Gives each workflow whose record has something left to do or, with `dueBy`, had by then. */
export type Recoverable = (
  context: Pick<Context, 'records' | 'taskQueue'>,
  dueBy?: Date,
) => AsyncIterable<{ type: string; start: StartOptions }>;

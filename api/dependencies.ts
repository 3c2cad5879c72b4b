import type { Context } from '../commands/context.js';

export interface Dependencies extends Context {
  operatorKey: string;
  /** Requests a minute. 0 is no limit. */
  rateLimits: { key: number; link: number };
}

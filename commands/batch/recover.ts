import type { Recoverable } from '../recoverable.js';

export const unfinishedBatches: Recoverable = async function* () {};

import type { Recoverable } from '../recoverable.js';

export const unfinishedErasures: Recoverable = async function* () {};

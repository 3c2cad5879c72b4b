import type { Recoverable } from '../recoverable.js';

export const unfinishedConsents: Recoverable = async function* () {};

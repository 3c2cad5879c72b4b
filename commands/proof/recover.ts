import type { Recoverable } from '../recoverable.js';

export const unfinishedProofs: Recoverable = async function* () {};

import type { Recoverable } from '../recoverable.js';

export const unfinishedIdentifications: Recoverable = async function* () {};

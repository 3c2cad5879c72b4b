import type { Recoverable } from '../recoverable.js';

export const unfinishedArchives: Recoverable = async function* () {};

import type { Recoverable } from '../recoverable.js';

export const unfinishedWebhooks: Recoverable = async function* () {};

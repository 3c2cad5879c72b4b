import { ERASURE_WORKFLOW, erasureStart } from '../../workflows/retention/messages.js';
import type { Recoverable } from '../recoverable.js';

export const unfinishedErasures: Recoverable = async function* ({ records, taskQueue }, dueBy) {
  for (const erasure of await records.erasures.unfinished(dueBy)) {
    yield { type: ERASURE_WORKFLOW, start: erasureStart(erasure, taskQueue) };
  }
};

import { BATCH_WORKFLOW, batchStart } from '../../workflows/batch/messages.js';
import type { Recoverable } from '../recoverable.js';

export const unfinishedBatches: Recoverable = async function* ({ records, taskQueue }, dueBy) {
  for (const batch of await records.batches.unfinished(dueBy)) {
    yield { type: BATCH_WORKFLOW, start: batchStart(batch, taskQueue) };
  }
};

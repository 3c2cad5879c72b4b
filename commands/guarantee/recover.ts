import { GUARANTEE_WORKFLOW, guaranteeStart } from '../../workflows/guarantee/messages.js';
import type { Recoverable } from '../recoverable.js';

export const unfinishedGuarantees: Recoverable = async function* ({ records, taskQueue }, dueBy) {
  for await (const guarantee of records.guarantees.unfinished(dueBy)) {
    yield { type: GUARANTEE_WORKFLOW, start: guaranteeStart(guarantee, taskQueue) };
  }
};

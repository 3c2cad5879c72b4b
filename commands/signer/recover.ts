import { IDENTIFICATION_WORKFLOW, identificationStart } from '../../workflows/signer/messages.js';
import type { Recoverable } from '../recoverable.js';

export const unfinishedIdentifications: Recoverable = async function* ({ records, taskQueue }, dueBy) {
  for await (const identification of records.identifications.unfinished(dueBy)) {
    yield { type: IDENTIFICATION_WORKFLOW, start: identificationStart(identification, taskQueue) };
  }
};

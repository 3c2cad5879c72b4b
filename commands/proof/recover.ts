import { PROOF_WORKFLOW, proofStart } from '../../workflows/proof/messages.js';
import type { Recoverable } from '../recoverable.js';

export const unfinishedProofs: Recoverable = async function* ({ records, taskQueue }, dueBy) {
  for await (const proof of records.proofs.unfinished(dueBy)) {
    yield { type: PROOF_WORKFLOW, start: proofStart(proof, taskQueue) };
  }
};

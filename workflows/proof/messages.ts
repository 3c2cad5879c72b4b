import { type Proof, proofWorkflowId } from '../../domain/proof/state.js';
import type { StartOptions } from '../messages.js';

export const PROOF_WORKFLOW = 'proof';

export const proofStart = ({ id, organizationId, hash }: Proof, taskQueue: string): StartOptions => ({
  workflowId: proofWorkflowId(id),
  taskQueue,
  args: [{ id, organizationId }],
  staticSummary: `OpenTimestamps for ${hash.slice(0, 16)}`,
});

import { type Identification, workflowIdOf } from '../../domain/signer/state.js';
import type { StartOptions } from '../messages.js';

export const IDENTIFICATION_WORKFLOW = 'identification';

export const identificationStart = (
  { id, organizationId, signerId }: Identification,
  taskQueue: string,
): StartOptions => ({
  workflowId: workflowIdOf(id),
  taskQueue,
  args: [{ id, organizationId }],
  staticSummary: `Identify signer ${signerId}`,
});

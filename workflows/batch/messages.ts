import { type Batch, batchWorkflowId } from '../../domain/batch/state.js';
import { summarize } from '../../domain/operator-view.js';
import type { StartOptions } from '../messages.js';

export const BATCH_WORKFLOW = 'batch';

export const batchStart = ({ id, organizationId, name, total }: Batch, taskQueue: string): StartOptions => ({
  workflowId: batchWorkflowId(id),
  taskQueue,
  args: [{ id, organizationId }],
  staticSummary: summarize(`${total} rows: ${name}`),
});

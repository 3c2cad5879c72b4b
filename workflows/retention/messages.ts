import { erasureWorkflowId, type Target } from '../../domain/retention/rules.js';
import type { StartOptions } from '../messages.js';

export const ERASURE_WORKFLOW = 'erasure';

export function erasureStart({ id, organizationId, kind }: Target, taskQueue: string): StartOptions {
  const target: Target = { id, organizationId, kind };
  return { workflowId: erasureWorkflowId(id), taskQueue, args: [target], staticSummary: `Erase ${kind} ${id}` };
}

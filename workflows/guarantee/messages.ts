import { type Guarantee, guaranteeWorkflowId } from '../../domain/guarantee/state.js';
import { summarize } from '../../domain/operator-view.js';
import type { StartOptions } from '../messages.js';

export const GUARANTEE_WORKFLOW = 'guarantee';

export function guaranteeStart(
  { id, organizationId, applicant, guarantor }: Guarantee,
  taskQueue: string,
): StartOptions {
  const staticSummary = summarize(`For ${applicant.name}, by ${guarantor.name}`);
  return { workflowId: guaranteeWorkflowId(id), taskQueue, args: [{ id, organizationId }], staticSummary };
}

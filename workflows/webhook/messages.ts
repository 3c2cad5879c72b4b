import type { Subject } from '../../domain/lifecycle.js';
import { summarize } from '../../domain/operator-view.js';
import { webhookWorkflowId } from '../../domain/webhook/backlog.js';
import type { StartOptions } from '../messages.js';

export const WEBHOOK_WORKFLOW = 'webhook';

export function webhookStart({ id, organizationId, url }: Subject & { url: string }, taskQueue: string): StartOptions {
  return {
    workflowId: webhookWorkflowId(id),
    taskQueue,
    args: [{ id, organizationId }],
    staticSummary: summarize(`Webhook to ${new URL(url).host}`),
  };
}

import { WEBHOOK_WORKFLOW, webhookStart } from '../../workflows/webhook/messages.js';
import type { Recoverable } from '../recoverable.js';

export const unfinishedWebhooks: Recoverable = async function* ({ records, taskQueue }, dueBy) {
  for (const webhook of await records.webhooks.queue.unfinished(dueBy)) {
    yield { type: WEBHOOK_WORKFLOW, start: webhookStart(webhook, taskQueue) };
  }
};

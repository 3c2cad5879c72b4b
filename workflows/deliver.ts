import { workflowInfo } from '@temporalio/workflow';
import type { Delivery } from '../domain/outbox.js';
import { failureOf } from './activity-options.js';
import { outboundQueueOf } from './messages.js';

/** Has messages sent from the outbound queue, and gives the command that reports on each. */
export async function deliver(
  messageIds: string[],
  send: (taskQueue: string) => Promise<Delivery[]>,
): Promise<{ type: 'delivered'; deliveries: Delivery[] } | null> {
  try {
    const deliveries = await send(outboundQueueOf(workflowInfo().taskQueue));
    return deliveries.length > 0 ? { type: 'delivered', deliveries } : null;
  } catch (error) {
    const unknown = "Messages could not be sent yet. They are tried again; the worker's log has the cause.";
    const { detail } = failureOf(error, { code: 'sending_failed', detail: unknown });
    return { type: 'delivered', deliveries: messageIds.map((id) => ({ id, outcome: 'failed', detail })) };
  }
}

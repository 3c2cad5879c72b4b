import type { Subject } from '../../domain/lifecycle.js';
import type { Instant } from '../../domain/time.js';
import type { Backlog } from '../../domain/webhook/backlog.js';
import type { Dependencies } from '../dependencies.js';
import { withHeartbeat } from '../heartbeat.js';
import { deliverDue } from './deliver-due.js';

export interface WebhookActivities {
  loadBacklog(this: void, webhook: Subject, now: Instant): Promise<Backlog | null>;
  /** Gives the number of attempts that it made. */
  deliverDue(this: void, webhook: Subject, now: Instant): Promise<number>;
}

export function createWebhookActivities(dependencies: Dependencies): WebhookActivities {
  return {
    loadBacklog: (webhook, now) => dependencies.records.webhooks.queue.backlogOf(webhook, now),
    deliverDue: (webhook, now) => withHeartbeat(() => deliverDue(dependencies, webhook, now)),
  };
}

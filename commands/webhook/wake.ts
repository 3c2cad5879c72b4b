import { setTimeout as pause } from 'node:timers/promises';
import type { CommitResult } from '../../domain/lifecycle.js';
import type { Committed } from '../../prisma/commit.js';
import type { Addressee } from '../../prisma/webhook/queue.js';
import { wakeSignal } from '../../workflows/messages.js';
import { WEBHOOK_WORKFLOW, webhookStart } from '../../workflows/webhook/messages.js';
import type { Context } from '../context.js';

/** A burst of events costs a few signals, not one each. */
const GAP_MS = 250;

/** By webhook, while this process is signalling it: whether there has been news since the last signal left. */
const hasNews = new Map<string, boolean>();

async function signal({ temporal, taskQueue, log }: Context, webhook: Addressee): Promise<void> {
  const options = { ...webhookStart(webhook, taskQueue), signal: wakeSignal };
  try {
    do {
      hasNews.set(webhook.id, false);
      await temporal.withDeadline(Date.now() + 10_000, () =>
        temporal.workflow.signalWithStart(WEBHOOK_WORKFLOW, options),
      );
      await pause(GAP_MS, undefined, { ref: false });
    } while (hasNews.get(webhook.id));
  } catch (error) {
    log.warn({ err: error, workflowId: options.workflowId }, 'Could not wake a webhook. It is woken once overdue');
  }
  hasNews.delete(webhook.id);
}

/** Neither waits nor fails: the work is on record, and the watch on overdue records makes up for a lost signal. */
export function wakeWebhook(context: Context, webhook: Addressee): void {
  if (hasNews.has(webhook.id)) hasNews.set(webhook.id, true);
  else void signal(context, webhook);
}

/** Wakes the webhooks that a commit gave something to deliver, and gives the rest of its result. */
export function announced<State>(context: Context, { toWake = [], ...result }: Committed<State>): CommitResult<State> {
  for (const webhook of toWake) wakeWebhook(context, webhook);
  return result;
}

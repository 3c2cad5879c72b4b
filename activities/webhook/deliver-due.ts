import { setTimeout as pause } from 'node:timers/promises';
import { cancellationSignal } from '@temporalio/activity';
import type { Subject } from '../../domain/lifecycle.js';
import { type Instant, plusSeconds } from '../../domain/time.js';
import { webhookLimits } from '../../domain/webhook/limits.js';
import type { Due } from '../../prisma/webhook/queue.js';
import type { Dependencies } from '../dependencies.js';
import { attempt } from './attempt.js';

/** After so long it starts no more requests, and leaves its slot to whoever waits for one. */
const TURN_MS = 20_000;
/** How often it looks for news while a request is slow. */
const LOOK_MS = 500;

/** Makes the attempts that are due, several at a time, but the first attempts for one subject in turn. */
export async function deliverDue(dependencies: Dependencies, webhook: Subject, startedAt: Instant): Promise<number> {
  const { webhooks } = dependencies.records;
  const cancelled = cancellationSignal();
  const began = Date.now();
  // Due times are on the workflow's clock, which may be ahead of this one.
  const lead = Math.max(Date.parse(startedAt) - began, 0);
  const now = (): Instant => new Date(Date.now() + lead).toISOString();

  // First attempts by their subject's id, and retries by their own.
  const [firsts, retries] = [new Map<string, Promise<void>>(), new Map<string, Promise<void>>()];
  const running = (): Promise<void>[] => [...firsts.values(), ...retries.values()];
  const faults: unknown[] = [];
  let [started, ended] = [0, 0];

  async function startDue(): Promise<void> {
    // Taken first, so that whatever a finished attempt has recorded is seen by all that is read below.
    const [subjects, retried] = [[...firsts.keys()], [...retries.keys()]];
    const endpoint = await webhooks.endpointOf(webhook);
    if (!endpoint?.enabled || (endpoint.pausedUntil?.toISOString() ?? '') > now()) return;
    const start = (lanes: typeof firsts, lane: string, due: Due): void => {
      started += 1;
      const made = attempt(dependencies, endpoint, due, now())
        .catch((error: unknown) => void faults.push(error))
        .finally(() => {
          lanes.delete(lane);
          ended += 1;
        });
      lanes.set(lane, made);
    };
    const [fresh, again] = await Promise.all([
      webhooks.queue.firstAttempts(webhook.id, subjects, webhookLimits.firstAttempts - subjects.length),
      webhooks.queue.retries(webhook.id, retried, webhookLimits.retries - retried.length, now()),
    ]);
    for (const due of fresh) start(firsts, due.subjectId, due);
    for (const due of again) start(retries, due.id, due);
  }

  do {
    const endedBefore = ended;
    await startDue().catch((error: unknown) => faults.push(error));
    if (ended > endedBefore) continue;
    if (started === ended) break;
    await Promise.race([...running(), pause(LOOK_MS)]);
  } while (Date.now() - began < TURN_MS && faults.length === 0 && !cancelled.aborted);

  await Promise.all(running());
  if (faults.length > 0) throw faults[0];
  await webhooks.log.forgetBefore(webhook, new Date(plusSeconds(now(), -webhookLimits.loggedDays * 86_400)));
  return started;
}

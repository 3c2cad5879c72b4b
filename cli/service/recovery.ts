/** The database is the record, so any workflow can be started or set right from it. */
import { setTimeout as pause } from 'node:timers/promises';
import { type Client, WorkflowExecutionAlreadyStartedError } from '@temporalio/client';
import type { Logger } from 'pino';
import type { Records } from '../../prisma/records.js';
import { DOSSIER_WORKFLOW, dossierStart } from '../../workflows/dossier/messages.js';
import { wakeSignal } from '../../workflows/messages.js';

export interface Recovery {
  records: Records;
  temporal: Client;
  taskQueue: string;
}

const WATCH_EVERY_MS = 30_000;
const KEEP_IDEMPOTENCY_KEYS_MS = 7 * 86_400_000;

export async function startMissing({
  records,
  temporal,
  taskQueue,
}: Recovery): Promise<{ open: number; started: number }> {
  const counts = { open: 0, started: 0 };
  for await (const dossier of records.dossiers.unfinished()) {
    counts.open += 1;
    try {
      await temporal.workflow.start(DOSSIER_WORKFLOW, dossierStart(dossier, taskQueue));
      counts.started += 1;
    } catch (error) {
      if (!(error instanceof WorkflowExecutionAlreadyStartedError)) throw error;
    }
  }
  return counts;
}

/**
 * Wakes each workflow that is behind its record's `dueAt`. A crash between Postgres's commit and Temporal's can leave
 * one asleep on work that it never heard of. Gives a function that stops the watch.
 */
export function watchOverdue({ records, temporal, taskQueue }: Recovery, log: Logger): () => Promise<void> {
  const stop = new AbortController();
  const { signal } = stop;

  async function wake(dueBy: Date): Promise<void> {
    for await (const dossier of records.dossiers.unfinished(dueBy)) {
      const options = { ...dossierStart(dossier, taskQueue), signal: wakeSignal };
      await temporal.withAbortSignal(signal, () => temporal.workflow.signalWithStart(DOSSIER_WORKFLOW, options));
    }
  }

  async function watch(): Promise<void> {
    for (let grace = 0; !signal.aborted; grace = WATCH_EVERY_MS) {
      try {
        await wake(new Date(Date.now() - grace));
        await records.idempotencyKeys.forgetBefore(new Date(Date.now() - KEEP_IDEMPOTENCY_KEYS_MS));
      } catch (error) {
        if (!signal.aborted) log.warn({ err: error }, 'Could not look for overdue workflows');
      }
      await pause(WATCH_EVERY_MS, undefined, { signal }).catch(() => {});
    }
  }

  const watching = watch();
  return () => {
    stop.abort();
    return watching;
  };
}

/** The database is the record, so any workflow can be started or set right from it. */
import { setTimeout as pause } from 'node:timers/promises';
import { type Client, WorkflowExecutionAlreadyStartedError } from '@temporalio/client';
import type { Logger } from 'pino';
import { unfinishedBatches } from '../../commands/batch/recover.js';
import { unfinishedDossiers } from '../../commands/dossier/recover.js';
import { unfinishedGuarantees } from '../../commands/guarantee/recover.js';
import type { Recoverable } from '../../commands/recoverable.js';
import { unfinishedWebhooks } from '../../commands/webhook/recover.js';
import type { Records } from '../../prisma/records.js';
import { wakeSignal } from '../../workflows/messages.js';
import { unfinishedIdentifications } from '../../commands/signer/recover.js';
import { unfinishedConsents } from '../../commands/consent/recover.js';
import { unfinishedProofs } from '../../commands/proof/recover.js';
import { unfinishedErasures } from '../../commands/retention/recover.js';
import { unfinishedArchives } from '../../commands/archive/recover.js';

export interface Recovery {
  records: Records;
  temporal: Client;
  taskQueue: string;
}

const WATCH_EVERY_MS = 30_000;

const KINDS = [
  unfinishedDossiers,
  unfinishedGuarantees,
  unfinishedBatches,
  unfinishedWebhooks,
  unfinishedIdentifications,
  unfinishedConsents,
  unfinishedProofs,
  unfinishedErasures,
  unfinishedArchives,
];

const unfinished: Recoverable = async function* (context, dueBy) {
  for (const kind of KINDS) yield* kind(context, dueBy);
};

export async function startMissing({
  records,
  temporal,
  taskQueue,
}: Recovery): Promise<{ open: number; started: number }> {
  const counts = { open: 0, started: 0 };
  for await (const { type, start } of unfinished({ records, taskQueue })) {
    counts.open += 1;
    try {
      await temporal.workflow.start(type, start);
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
    for await (const { type, start } of unfinished({ records, taskQueue }, dueBy)) {
      const options = { ...start, signal: wakeSignal };
      await temporal.withAbortSignal(signal, () => temporal.workflow.signalWithStart(type, options));
    }
  }

  async function watch(): Promise<void> {
    for (let grace = 0; !signal.aborted; grace = WATCH_EVERY_MS) {
      try {
        // Signers' PINs may be kept only for minutes, so this cannot wait for the hourly upkeep.
        await records.providerAuthorizations.forgetLapsed();
        await wake(new Date(Date.now() - grace));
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

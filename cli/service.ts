/** Chooses the adapters and starts the API, the worker or both. */
import type { Router } from 'express';
import { pino } from 'pino';
import { openFolderStore } from '../backends/files/folder.js';
import { openLocalKeys } from '../backends/keys/local.js';
import { createSmtpMailer } from '../backends/mail/smtp.js';
import { PdfThreads } from '../backends/pdf/threads.js';
import { WrongMasterKey } from '../prisma/cipher.js';
import { openRecords } from '../prisma/records.js';
import { listen } from './service/listen.js';
import { type Recovery, startMissing, watchOverdue } from './service/recovery.js';
import { connectTemporal, prepareNamespace } from './service/temporal.js';
import type { Settings } from './settings.js';

export interface Service {
  /** The address listened on, when the API runs. */
  url: string | undefined;
  stop(): Promise<void>;
}

/** Closes what was opened, last first. */
class Closers {
  private readonly closers: (() => unknown)[] = [];

  add(closer: () => unknown): void {
    this.closers.unshift(closer);
  }

  async close(): Promise<void> {
    for (const closer of this.closers.splice(0)) await closer();
  }
}

function blame(setting: string): (error: unknown) => never {
  return (error) => {
    const { message, code } = error as NodeJS.ErrnoException;
    throw new Error(`${setting} cannot be used: ${message || code}.`, { cause: error });
  };
}

async function connect(settings: Settings, closers: Closers): Promise<Recovery> {
  const records = await openRecords(settings.databaseUrl, settings.masterKey).catch(
    blame('The database at DATABASE_URL'),
  );
  closers.add(() => records.close());
  const temporal = await connectTemporal(settings.temporal).catch(blame('Temporal at TEMPORAL_ADDRESS'));
  closers.add(() => temporal.connection.close());
  await prepareNamespace(temporal, pino({ level: settings.logLevel })).catch(blame('TEMPORAL_NAMESPACE'));
  return { records, temporal, taskQueue: settings.temporal.taskQueue };
}

async function start(
  settings: Settings,
  options: Parameters<typeof startService>[1],
  closers: Closers,
): Promise<Service> {
  const log = pino({ level: settings.logLevel });
  const listener = options.api ? await listen(settings.host, settings.port) : undefined;
  if (listener) closers.add(() => listener.close());
  const publicUrl = settings.publicUrl ?? listener?.url;
  if (publicUrl === undefined) throw new Error('COUNTERSIGN_PUBLIC_URL is not set. The worker puts it in mail.');

  const stores = await connect(settings, closers);
  const files = await openFolderStore(settings.filesDir).catch(blame('The folder at COUNTERSIGN_FILES_DIR'));
  const keys = await openLocalKeys(stores.records.signingKeys).catch((error: unknown) => {
    if (!(error instanceof WrongMasterKey)) throw error;
    throw new Error('COUNTERSIGN_MASTER_KEY is not the key that this database was set up with.');
  });
  const pdf = new PdfThreads();
  closers.add(() => pdf.close());
  const shared = { ...stores, files, keys, pdf, publicUrl };

  if (options.worker) {
    const [{ startWorker }, { installRuntime }] = await Promise.all([
      import('../worker.js'),
      import('./service/temporal-log.js'),
    ]);
    installRuntime(log);
    const mailer = createSmtpMailer(settings.smtpUrl, settings.mailFrom);
    closers.add(() => mailer.close());
    const worker = await startWorker(settings.temporal, { ...shared, mailer });
    closers.add(() => worker.stop());
    closers.add(watchOverdue(stores, log));
  }
  if (listener) {
    const { createApp } = await import('../api/app.js');
    listener.serve(
      createApp({ ...shared, operatorKey: settings.operatorKey, log }, settings.trustProxy, options.routes),
    );
    // Again, so that requests are answered to their end before the worker and the database go.
    closers.add(() => listener.close());
  }
  return { url: listener?.url, stop: () => closers.close() };
}

export async function startService(
  settings: Settings,
  options: { api: boolean; worker: boolean; routes?: Router },
): Promise<Service> {
  const closers = new Closers();
  return start(settings, options, closers).catch(async (error: unknown) => {
    await closers.close();
    throw error;
  });
}

/** Starts a workflow for every open record that has none. */
export async function recoverWorkflows(settings: Settings): Promise<{ open: number; started: number }> {
  const closers = new Closers();
  try {
    return await startMissing(await connect(settings, closers));
  } finally {
    await closers.close();
  }
}

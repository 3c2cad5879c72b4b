/** Chooses the adapters and starts the API, the worker or both. */
import type { Router } from 'express';
import { pino } from 'pino';
import { openFolderStore } from '../backends/files/folder.js';
import { addressGuard } from '../backends/http/addresses.js';
import { createHttpClient } from '../backends/http/client.js';
import { openLooks } from '../backends/look/looks.js';
import { createSmtpMailer } from '../backends/mail/smtp.js';
import { PdfThreads } from '../backends/pdf/threads.js';
import { Calendars } from '../backends/proof/calendars.js';
import { createGatewaySender } from '../backends/sms/gateway.js';
import type { SmsSender } from '../backends/sms/sms.js';
import { createTwilioSender } from '../backends/sms/twilio.js';
import { openRecords } from '../prisma/records.js';
import { Lifetime } from './lifetime.js';
import { blame } from './service/blame.js';
import { listen } from './service/listen.js';
import { type Recovery, startMissing, watchOverdue } from './service/recovery.js';
import { connectTemporal, prepareNamespace } from './service/temporal.js';
import { openTrust } from './service/trust.js';
import { scheduleUpkeep } from './service/upkeep.js';
import type { Settings } from './settings.js';

export interface Service {
  /** The address listened on, when the API runs. */
  url: string | undefined;
  stop(): Promise<void>;
}

async function connect(settings: Settings, lifetime: Lifetime): Promise<Recovery> {
  const records = await openRecords(settings.databaseUrl, settings.masterKey).catch(
    blame('The database at DATABASE_URL'),
  );
  lifetime.defer(() => records.close());
  const temporal = await connectTemporal(settings.temporal).catch(blame('Temporal at TEMPORAL_ADDRESS'));
  lifetime.defer(() => temporal.connection.close());
  await prepareNamespace(temporal, pino({ level: settings.logLevel })).catch(blame('TEMPORAL_NAMESPACE'));
  return { records, temporal, taskQueue: settings.temporal.taskQueue };
}

function openSms({ sms }: Settings, lifetime: Lifetime): SmsSender | null {
  if (!sms) return null;
  // The operator chose this address, so it may be a private one.
  const http = createHttpClient(() => true);
  lifetime.defer(() => http.close());
  return sms.kind === 'twilio' ? createTwilioSender(sms, http) : createGatewaySender(sms, http);
}

async function start(
  settings: Settings,
  options: Parameters<typeof startService>[1],
  lifetime: Lifetime,
): Promise<Service> {
  const log = pino({ level: settings.logLevel });
  const listener = options.api ? await listen(settings.host, settings.port, 'COUNTERSIGN_PORT') : undefined;
  if (listener) lifetime.defer(() => listener.close());
  const publicUrl = settings.publicUrl ?? listener?.url;
  if (publicUrl === undefined) throw new Error('COUNTERSIGN_PUBLIC_URL is not set. The worker puts it in mail.');

  const stores = await connect(settings, lifetime);
  const files = await openFolderStore(settings.filesDir, (hash) => stores.records.needs.claim([hash])).catch(
    blame('The folder at COUNTERSIGN_FILES_DIR'),
  );
  const pdf = new PdfThreads();
  lifetime.defer(() => pdf.close());
  const looks = await openLooks(stores.records.brandings, settings.overlayDir, (message) => log.warn(message)).catch(
    blame('The folder at COUNTERSIGN_OVERLAY_DIR'),
  );
  const http = createHttpClient(addressGuard(settings.outboundAllow));
  lifetime.defer(() => http.close());
  const trust = await openTrust(settings, { ...stores, http, publicUrl, log }, lifetime);
  const [sms, calendars] = [openSms(settings, lifetime), new Calendars(http, settings.calendars)];
  const shared = { ...stores, ...trust, files, pdf, looks, http, sms, calendars, publicUrl, log };

  if (options.worker) {
    const [{ startWorker }, { installRuntime }] = await Promise.all([
      import('../worker.js'),
      import('./service/temporal-log.js'),
    ]);
    installRuntime(log);
    const mailer = createSmtpMailer(settings.smtpUrl, settings.mailFrom);
    lifetime.defer(() => mailer.close());
    const worker = await startWorker(settings.temporal, { ...shared, mailer });
    lifetime.defer(() => worker.stop());
    lifetime.defer(watchOverdue(stores, log));
    lifetime.defer(scheduleUpkeep(stores, log));
  }
  if (!listener && settings.workerPort !== undefined) {
    const probes = await listen(settings.host, settings.workerPort, 'COUNTERSIGN_WORKER_PORT');
    lifetime.defer(() => probes.close());
    probes.serve((await import('../api/service-routes.js')).createProbeApp({ ...stores, log }));
  }
  if (listener) {
    const { createApp } = await import('../api/app.js');
    listener.serve(
      createApp(
        { ...shared, operatorKey: settings.operatorKey, rateLimits: settings.rateLimits },
        settings.trustProxy,
        options.routes,
      ),
    );
    // Again, so that requests are answered to their end before the worker and the database go.
    lifetime.defer(() => listener.close());
  }
  return { url: listener?.url, stop: () => lifetime.stop() };
}

export async function startService(
  settings: Settings,
  options: { api: boolean; worker: boolean; routes?: Router },
): Promise<Service> {
  const lifetime = new Lifetime();
  return start(settings, options, lifetime).catch(async (error: unknown) => {
    await lifetime.stop();
    throw error;
  });
}

/** Starts a workflow for every open record that has none. */
export async function recoverWorkflows(settings: Settings): Promise<{ open: number; started: number }> {
  const lifetime = new Lifetime();
  try {
    return await startMissing(await connect(settings, lifetime));
  } finally {
    await lifetime.stop();
  }
}

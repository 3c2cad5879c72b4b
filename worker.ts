/** Puts workflows, activities and backends together. */
import { fileURLToPath } from 'node:url';
import { NativeConnection, Worker, type WorkerOptions } from '@temporalio/worker';
import { createBatchActivities } from './activities/batch/index.js';
import type { Dependencies } from './activities/dependencies.js';
import { createDossierActivities } from './activities/dossier/index.js';
import { createGuaranteeActivities } from './activities/guarantee/index.js';
import { createTrustActivities } from './activities/trust/index.js';
import { createUpkeepActivities } from './activities/upkeep/index.js';
import { createWebhookActivities } from './activities/webhook/index.js';
import type { Settings } from './cli/settings.js';
import { outboundQueueOf } from './workflows/messages.js';
import { createSignerActivities } from './activities/signer/index.js';
import { createConsentActivities } from './activities/consent/index.js';
import { createProofActivities } from './activities/proof/index.js';
import { forItsRecord } from './activities/retention/for-record.js';
import { createRetentionActivities } from './activities/retention/index.js';
import { createArchiveActivities } from './activities/archive/index.js';

export interface RunningWorker {
  /** Lets running activities finish first. */
  stop(): Promise<void>;
}

export async function startWorker(
  { address, namespace, apiKey, tls, taskQueue }: Settings['temporal'],
  dependencies: Dependencies,
): Promise<RunningWorker> {
  const connection = await NativeConnection.connect({ address, apiKey, tls });
  const activities = {
    ...createDossierActivities(dependencies),
    ...createGuaranteeActivities(dependencies),
    ...createBatchActivities(dependencies),
    ...createWebhookActivities(dependencies),
    ...createTrustActivities(dependencies),
    ...createSignerActivities(dependencies),
    ...createConsentActivities(dependencies),
    ...createProofActivities(dependencies),
    ...createRetentionActivities(dependencies),
    ...createArchiveActivities(dependencies),
    ...createUpkeepActivities(dependencies),
  };
  const common = {
    connection,
    namespace,
    activities,
    interceptors: { activity: [forItsRecord(dependencies)] },
    maxHeartbeatThrottleInterval: '3 seconds',
    shutdownGraceTime: '10 seconds',
  } satisfies Partial<WorkerOptions>;
  const workers = await Promise.all([
    Worker.create({
      ...common,
      taskQueue,
      workflowBundle: { codePath: fileURLToPath(new URL('workflow-bundle.js', import.meta.url)) },
      // A waiting dossier that has left this cache costs no memory.
      maxCachedWorkflows: 500,
      // Each signature holds its file in memory.
      maxConcurrentActivityTaskExecutions: 16,
      // How long a workflow waits for a worker that has died before another takes it.
      stickyQueueScheduleToStartTimeout: '2 seconds',
    }),
    Worker.create({ ...common, taskQueue: outboundQueueOf(taskQueue), maxConcurrentActivityTaskExecutions: 100 }),
  ]);
  // Left unhandled on purpose: a process whose worker has failed must end, not look healthy.
  const stopped = Promise.all(workers.map((worker) => worker.run()));
  return {
    async stop() {
      for (const worker of workers) worker.shutdown();
      await stopped;
      await connection.close();
    },
  };
}

/** Puts workflows, activities and backends together. */
import { fileURLToPath } from 'node:url';
import { NativeConnection, Worker } from '@temporalio/worker';
import type { Dependencies } from './activities/dependencies.js';
import { createDossierActivities } from './activities/dossier/index.js';
import type { Settings } from './cli/settings.js';

export interface RunningWorker {
  /** Lets running activities finish first. */
  stop(): Promise<void>;
}

export async function startWorker(
  { address, namespace, apiKey, tls, taskQueue }: Settings['temporal'],
  dependencies: Dependencies,
): Promise<RunningWorker> {
  const connection = await NativeConnection.connect({ address, apiKey, tls });
  const worker = await Worker.create({
    connection,
    namespace,
    taskQueue,
    workflowBundle: { codePath: fileURLToPath(new URL('workflow-bundle.js', import.meta.url)) },
    activities: createDossierActivities(dependencies),
    // A waiting dossier that has left this cache costs no memory.
    maxCachedWorkflows: 500,
    // Each signature holds its file in memory.
    maxConcurrentActivityTaskExecutions: 16,
    // How long a workflow waits for a worker that has died before another takes it.
    stickyQueueScheduleToStartTimeout: '2 seconds',
    maxHeartbeatThrottleInterval: '3 seconds',
    shutdownGraceTime: '10 seconds',
  });
  // Left unhandled on purpose: a process whose worker has failed must end, not look healthy.
  const stopped = worker.run();
  return {
    async stop() {
      worker.shutdown();
      await stopped;
      await connection.close();
    },
  };
}

import type { Progress } from '../../domain/batch/rules.js';
import type { Batch } from '../../domain/batch/state.js';
import type { Commit, CommitResult, Subject } from '../../domain/lifecycle.js';
import type { Dependencies } from '../dependencies.js';
import { withHeartbeat } from '../heartbeat.js';
import { sendRows } from './send-rows.js';

export interface BatchActivities {
  loadBatch(this: void, subject: Subject): Promise<Batch | null>;
  recordBatch(this: void, commit: Commit<Batch>): Promise<CommitResult<Batch>>;
  sendRows(this: void, subject: Subject): Promise<Progress>;
}

export function createBatchActivities(dependencies: Dependencies): BatchActivities {
  const { batches } = dependencies.records;
  return {
    loadBatch: async (subject) => (await batches.find(subject))?.batch ?? null,
    recordBatch: (commit) => batches.commit(commit),
    sendRows: (subject) => withHeartbeat(() => sendRows(dependencies, subject)),
  };
}

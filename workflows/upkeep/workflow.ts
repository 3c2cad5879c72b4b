import { ApplicationFailure, isCancellation, proxyActivities } from '@temporalio/workflow';
import type { UpkeepActivities } from '../../activities/upkeep/index.js';
import { WORKING } from '../activity-options.js';

/** Keeps a run's history short. What is still due then waits for the next run. */
const MAX_RENEWAL_ROUNDS = 500;

const task = (summary: string): UpkeepActivities =>
  proxyActivities<UpkeepActivities>({ ...WORKING, retry: { maximumAttempts: 2 }, summary });

const now = (): string => new Date().toISOString();

async function renewTimestamps(): Promise<void> {
  const { renewDueTimestamps } = task('Renew archive timestamps');
  for (let round = 0; round < MAX_RENEWAL_ROUNDS; round++) if (!(await renewDueTimestamps(now()))) return;
}

/** The chores that belong to no one dossier. A Schedule starts it every hour, so a chore that fails is tried again. */
export async function upkeep(): Promise<void> {
  const authority = task("Renew the CA's certificates").renewAuthority(now());
  // A new issuer needs a CRL, and a new timestamp should come from the newest TSA. Neither needs it to have worked.
  const afterAuthority = authority.catch(() => {});
  const chores = {
    renewAuthority: authority,
    refreshCrls: afterAuthority.then(() => task('Refresh the CRLs').refreshCrls(now())),
    renewDueTimestamps: afterAuthority.then(renewTimestamps),
    warnOfExpiry: task('Warn of keys that expire').warnOfExpiry(now()),
    pruneRecords: task('Forget old rows').pruneRecords(now()),
    startDueErasures: task('Erase what has outlived its period').startDueErasures(now()),
    removeUnused: task('Remove unused uploads').removeUnused(now()),
  };
  const outcomes = await Promise.allSettled(Object.values(chores));
  for (const outcome of outcomes) {
    if (outcome.status === 'rejected' && isCancellation(outcome.reason)) throw outcome.reason;
  }
  const failed = Object.keys(chores).filter((_, index) => outcomes[index]?.status === 'rejected');
  if (failed.length > 0) throw ApplicationFailure.nonRetryable(`These chores failed: ${failed.join(', ')}`);
}

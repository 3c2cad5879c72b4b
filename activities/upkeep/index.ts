import { renewDueTimestamps } from '../../commands/renew-timestamps.js';
import { warnOfExpiry } from '../../commands/trust/warn-of-expiry.js';
import type { Instant } from '../../domain/time.js';
import type { Records } from '../../prisma/records.js';
import type { Dependencies } from '../dependencies.js';
import { withHeartbeat } from '../heartbeat.js';
import { removeUnused, startDueErasures } from '../retention/apply-policies.js';

export interface UpkeepActivities {
  /** Gives the names of the new keys. */
  renewAuthority(this: void, now: Instant): Promise<string[]>;
  refreshCrls(this: void, now: Instant): Promise<void>;
  pruneRecords(this: void, now: Instant): Promise<void>;
  warnOfExpiry(this: void, now: Instant): Promise<number>;
  /** Gives how many. */
  startDueErasures(this: void, now: Instant): Promise<number>;
  removeUnused(this: void, now: Instant): Promise<void>;
  /** True while more is due. */
  renewDueTimestamps(this: void, now: Instant): Promise<boolean>;
}

async function prune(records: Records, now: Date): Promise<void> {
  // These rows are dated by the real clock, and one that goes early could let a request run twice.
  const daysAgo = (days: number): Date => new Date(Math.min(now.getTime(), Date.now()) - days * 86_400_000);
  await records.idempotencyKeys.forgetBefore(daysAgo(7));
  await records.oneTimeCodes.forgetBefore(daysAgo(1));
  await records.signIns.forgetBefore(daysAgo(0));
  await records.counters.forgetBefore(daysAgo(1));
  await records.serviceAccounts.forgetAssertionsBefore(daysAgo(1));
  await records.grants.forgetBefore(daysAgo(1));
  await records.identificationParts.forgetOrphans(daysAgo(1));
}

const chore =
  <Result>(work: (now: Date) => Promise<Result>) =>
  (now: Instant): Promise<Result> =>
    withHeartbeat(() => work(new Date(now)));

export function createUpkeepActivities(dependencies: Dependencies): UpkeepActivities {
  const { authority, records, log } = dependencies;
  return {
    renewAuthority: chore(async (now) => {
      const renewed = await authority.renewDue(now);
      if (renewed.some(({ role }) => role === 'root'))
        log.warn('The CA has a new root. Give /pki/root.pem again to whoever verifies its signatures');
      return renewed.map(({ name }) => name);
    }),
    refreshCrls: chore((now) => authority.refreshCrls(now)),
    pruneRecords: chore((now) => prune(records, now)),
    warnOfExpiry: chore((now) => warnOfExpiry(dependencies, now)),
    startDueErasures: chore((now) => startDueErasures(dependencies, now)),
    removeUnused: chore((now) => removeUnused(dependencies, now)),
    renewDueTimestamps: chore((now) => renewDueTimestamps(dependencies, now)),
  };
}

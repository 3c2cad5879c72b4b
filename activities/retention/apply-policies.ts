/** The hourly share of forgetting. */
import { setTimeout as pause } from 'node:timers/promises';
import { resumeErasures, wakeErasure } from '../../commands/retention/wake.js';
import { recordKinds } from '../../domain/retention/rules.js';
import type { Dependencies } from '../dependencies.js';

/** Paced, so that today's signatures do not queue behind ten years of records. The rest waits for the next hour. */
const GAP_MS = 200;
const AN_HOURS_SHARE = 5000;
const WORK_MS = 30 * 60_000;

const before = (now: Date, seconds: number): Date => new Date(now.getTime() - seconds * 1000);

export async function startDueErasures(dependencies: Dependencies, now: Date): Promise<number> {
  const { retentionPolicies, overdueRecords } = dependencies.records;
  const end = Date.now() + WORK_MS;
  let started = 0;
  await resumeErasures(dependencies);
  for (const [organizationId, { periodSeconds }] of await retentionPolicies.all()) {
    if (periodSeconds === null) continue;
    const endedBy = before(now, periodSeconds);
    await overdueRecords.forgetUnsentRows(organizationId, endedBy);
    for (const kind of recordKinds) {
      for (const target of await overdueRecords.of(organizationId, kind, endedBy, now, AN_HOURS_SHARE)) {
        if (Date.now() > end) return started;
        if (started++ > 0) await pause(GAP_MS);
        await wakeErasure(dependencies, target);
      }
    }
  }
  return started;
}

export async function removeUnused({ records, files }: Dependencies, now: Date): Promise<void> {
  const { retentionPolicies, needs, discards } = records;
  for (const [organizationId, { unusedUploadSeconds }] of await retentionPolicies.all()) {
    if (unusedUploadSeconds !== null) await discards.unusedUploads(organizationId, before(now, unusedUploadSeconds));
  }
  await needs.abandon();
  // Where the holder is an organization, its hold counts.
  for (const holder of await discards.unattended())
    await discards.sweep(holder, [holder], (hash) => files.remove(hash));
}

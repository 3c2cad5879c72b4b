import { wakeErasure } from '../../commands/retention/wake.js';
import { wakeWebhook } from '../../commands/webhook/wake.js';
import type { Failure } from '../../domain/lifecycle.js';
import type { Progress, Target } from '../../domain/retention/rules.js';
import type { Instant } from '../../domain/time.js';
import type { Dependencies } from '../dependencies.js';
import { withHeartbeat } from '../heartbeat.js';
import { earlierTailsOf } from './earlier-tails.js';
import { deleteHistories } from './histories.js';

export interface RetentionActivities {
  eraseRecord(this: void, target: Target, now: Instant): Promise<Progress>;
  eraseRemains(this: void, target: Target): Promise<Progress>;
}

const BUSY: Failure = {
  code: 'record_busy',
  detail: 'The record still has work to do, such as its report or a message. It is erased after that.',
};
const IN_USE: Failure = {
  code: 'file_in_use',
  detail: 'A request that has not ended uses one of its files. It is removed after that, if nothing has kept it.',
};
const FAILED: Failure = {
  code: 'erasure_failed',
  detail:
    "The database, the file store or Temporal refused a deletion. It is tried again; the worker's log has the cause.",
};

async function eraseRecord(dependencies: Dependencies, target: Target, now: Instant): Promise<Progress> {
  const { erasures, idempotencyKeys, dossiers, needs } = dependencies.records;
  await idempotencyKeys.indexOldAnswers();
  for (const id of await erasures.dossiersIn(target)) {
    const dossier = await dossiers.find({ ...target, id });
    if (dossier) await needs.keep(id, await earlierTailsOf(dependencies.files, dossier));
  }
  const { progress, parts = [], toWake = [] } = await erasures.begin(target, now, dependencies.publicUrl);
  if (progress === 'later') await erasures.postpone(target, BUSY);
  for (const webhook of toWake) wakeWebhook(dependencies, webhook);
  for (const part of parts) await wakeErasure(dependencies, part);
  return progress;
}

async function eraseRemains({ records, files, temporal }: Dependencies, target: Target): Promise<Progress> {
  const { erasures, discards } = records;
  const erasure = await erasures.find(target);
  if (!erasure) throw new Error(`The ${target.kind} ${target.id} is not erased`);
  await erasures.discardFiles(erasure);
  const swept = await discards.sweep(erasure.id, Object.values(erasure.parties), (hash) => files.remove(hash));
  if (await erasures.stopIfHeld(erasure)) return 'stopped';
  if ((await deleteHistories(temporal, `${erasure.kind}/${erasure.id}`)) && swept === 'done') {
    await erasures.complete(erasure);
    return 'done';
  }
  await erasures.postpone(erasure, swept === 'later' ? IN_USE : null);
  return 'later';
}

export function createRetentionActivities(dependencies: Dependencies): RetentionActivities {
  const { records, log } = dependencies;
  const attempt = (target: Target, step: () => Promise<Progress>): Promise<Progress> =>
    withHeartbeat(step).catch(async (error: unknown): Promise<Progress> => {
      log.error({ err: error, recordId: target.id }, 'An erasure is held up');
      await records.erasures.postpone(target, FAILED);
      return 'later';
    });
  return {
    eraseRecord: (target, now) => attempt(target, () => eraseRecord(dependencies, target, now)),
    eraseRemains: (target) => attempt(target, () => eraseRemains(dependencies, target)),
  };
}

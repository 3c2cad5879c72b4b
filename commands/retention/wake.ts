import type { Target } from '../../domain/retention/rules.js';
import { wakeSignal } from '../../workflows/messages.js';
import { ERASURE_WORKFLOW, erasureStart } from '../../workflows/retention/messages.js';
import type { Context } from '../context.js';

/** Never fails: what is due is on record, and the watch on overdue records or the next upkeep finds it. */
export async function wakeErasure({ temporal, taskQueue, log }: Context, target: Target): Promise<void> {
  const options = { ...erasureStart(target, taskQueue), signal: wakeSignal };
  await temporal
    .withDeadline(Date.now() + 10_000, () => temporal.workflow.signalWithStart(ERASURE_WORKFLOW, options))
    .catch((error: unknown) => log.warn({ err: error, workflowId: options.workflowId }, 'Could not start an erasure'));
}

/** Goes on with the erasures that were stopped, and that nobody holds up any more. */
export async function resumeErasures(context: Context, organizationId?: string): Promise<void> {
  const { erasures } = context.records;
  for (const erasure of await erasures.stopped(organizationId)) {
    if ((await erasures.keepersOf(erasure)).length > 0) continue;
    await erasures.resume(erasure);
    await wakeErasure(context, erasure);
  }
}

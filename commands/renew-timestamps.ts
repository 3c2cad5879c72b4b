import { setTimeout as pause } from 'node:timers/promises';
import type { Instant } from '../domain/time.js';
import { CONSENT_WORKFLOW, consentStart } from '../workflows/consent/messages.js';
import { DOSSIER_WORKFLOW, dossierStart } from '../workflows/dossier/messages.js';
import { GUARANTEE_WORKFLOW, guaranteeStart } from '../workflows/guarantee/messages.js';
import { type StartOptions, wakeSignal } from '../workflows/messages.js';
import type { Context } from './context.js';

/** Few at a time, so that today's signatures do not queue behind a year's renewals. */
const AT_ONCE = 8;
const PATIENCE_MS = 20_000;

async function due({ records, taskQueue }: Context, now: Date): Promise<{ type: string; start: StartOptions }[]> {
  const dossiers = await records.dossiers.toRenew(now, AT_ONCE);
  const guarantees = await records.guarantees.toRenew(now, AT_ONCE);
  const consents = await records.consents.toRenew(now, AT_ONCE);
  return [
    ...dossiers.map((dossier) => ({ type: DOSSIER_WORKFLOW, start: dossierStart(dossier, taskQueue) })),
    ...guarantees.map((guarantee) => ({ type: GUARANTEE_WORKFLOW, start: guaranteeStart(guarantee, taskQueue) })),
    ...consents.map((consent) => ({ type: CONSENT_WORKFLOW, start: consentStart(consent, taskQueue) })),
  ];
}

/** Wakes some records whose archive timestamps are due. Each one's own workflow renews them. True while more are due. */
export async function renewDueTimestamps(context: Context, now: Date | Instant): Promise<boolean> {
  const woken = await due(context, new Date(now));
  for (const { type, start } of woken) {
    await context.temporal.workflow.signalWithStart(type, { ...start, signal: wakeSignal });
  }
  const ids = new Set(woken.map(({ start }) => start.workflowId));
  for (const end = Date.now() + PATIENCE_MS; ids.size > 0; await pause(200)) {
    const left = await due(context, new Date(now));
    const busy = left.filter(({ start }) => ids.has(start.workflowId)).length;
    if (busy === 0 || Date.now() > end) return busy < ids.size && left.length > busy;
  }
  return false;
}

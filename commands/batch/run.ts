import { batchLimits } from '../../domain/batch/limits.js';
import { decide } from '../../domain/batch/rules.js';
import type { BatchRequest } from '../../domain/batch/schemas.js';
import { explainFault, type Sheet } from '../../domain/batch/sheet.js';
import type { Batch } from '../../domain/batch/state.js';
import { derivedId } from '../../domain/derived-id.js';
import { notFound, Refusal } from '../../domain/errors.js';
import type { Subject } from '../../domain/lifecycle.js';
import type { StoredBatch } from '../../prisma/batches.js';
import { BATCH_WORKFLOW, batchStart } from '../../workflows/batch/messages.js';
import { wakeSignal } from '../../workflows/messages.js';
import type { Attempt, CallerAttempt, Context } from '../context.js';
import { sendCommand } from '../send-command.js';
import { commandIdOf } from '../submit.js';
import { checkBatch } from './check.js';

const PATIENCE_MS = 5000;

export async function findBatch({ records }: Context, subject: Subject): Promise<StoredBatch> {
  const stored = await records.batches.find(subject);
  if (!stored) throw notFound('batch');
  return stored;
}

/** Unlike other refusals it lists every fault, so that the file can be mended in one go. */
function badRows({ rows, faults }: Sheet, count: number): Refusal {
  const told = faults.slice(0, 3).map((fault) => `Row ${fault.row}: ${explainFault(fault)}`);
  const cure = count < rows.length ? 'Mend them, or send skipInvalid=true to leave them out.' : 'Mend them.';
  const errors = faults.map((fault) => ({
    path: `rows[${fault.row}]${fault.column ? `.${fault.column}` : ''}`,
    ...fault,
  }));
  const headline = `Nothing was sent. Rows with a fault: ${count} of ${rows.length}. ${cure}`;
  return new Refusal('csv_invalid', [headline, ...told].join(' '), errors);
}

export async function startBatch(
  attempt: CallerAttempt,
  request: BatchRequest,
  bytes: Uint8Array,
): Promise<StoredBatch> {
  const { records, who, seed } = attempt;
  const subject = { id: derivedId(seed, 'batch'), organizationId: who.organization.id };
  const made = await records.batches.find(subject);
  if (made) return made;
  if ((await records.batches.countRunning(subject.organizationId)) >= batchLimits.running) {
    const rule = `An organization runs at most ${batchLimits.running} batches at once. Wait for one, or cancel it.`;
    throw new Refusal('too_many', rule);
  }
  const checked = await checkBatch(attempt, request, bytes);
  const { template, channel, file, rows } = checked;
  const skipped = rows.filter(({ state }) => state === 'skipped').length;
  if (skipped === rows.length || (skipped > 0 && !request.skipInvalid)) throw badRows(checked, skipped);

  const batch: Batch = {
    version: 1,
    revision: 1,
    ...subject,
    name: template.name,
    templateId: request.templateId,
    channel,
    keyId: who.keyId,
    impersonation: who.impersonation,
    state: 'running',
    total: rows.length,
    sent: 0,
    failed: 0,
    skipped,
    setback: null,
    createdAt: new Date().toISOString(),
    closedAt: null,
  };
  await records.batches.create({ batch, file }, template, rows);
  await wake(attempt, batch);
  return { batch, file };
}

/** The batch is on record and will be sent whatever happens here. An error would have its caller send it again. */
async function wake({ temporal, taskQueue, log }: Context, batch: Batch): Promise<void> {
  const start = { ...batchStart(batch, taskQueue), signal: wakeSignal };
  await temporal
    .withDeadline(Date.now() + PATIENCE_MS, () => temporal.workflow.signalWithStart(BATCH_WORKFLOW, start))
    .catch((error: unknown) => {
      log.warn({ err: error, workflowId: start.workflowId }, 'A batch will start once a worker finds it overdue');
    });
}

export async function cancelBatch(attempt: Attempt, batch: Batch): Promise<StoredBatch> {
  const command = { type: 'cancel' } as const;
  if (decide(batch, command, new Date().toISOString())) {
    const envelope = { id: commandIdOf(attempt), command, seen: batch.revision };
    await sendCommand(attempt, BATCH_WORKFLOW, batchStart(batch, attempt.taskQueue), envelope);
  }
  return findBatch(attempt, batch);
}

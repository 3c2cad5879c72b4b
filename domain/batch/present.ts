import type { BatchAnswer, DryRunAnswer, FileReading, RowAnswer } from './schemas.js';
import type { Sheet } from './sheet.js';
import { type Batch, batchWorkflowId, type Row, unsent } from './state.js';

export function presentBatch({ batch, file }: { batch: Batch; file: FileReading }): BatchAnswer {
  const { id, name, templateId, state, channel, total, sent, failed, skipped, setback, createdAt, closedAt } = batch;
  const [waiting, cancelled] = state === 'cancelled' ? [0, unsent(batch)] : [unsent(batch), 0];
  return {
    id,
    name,
    templateId,
    state,
    channel: channel ?? 'none',
    total,
    progress: { waiting, sent, failed, skipped, cancelled },
    problems: setback ? [{ code: setback.code, detail: setback.detail, since: setback.since }] : [],
    file,
    workflowId: batchWorkflowId(id),
    createdAt,
    closedAt,
  };
}

export function presentRow({ number, state, dossierId, error, cells }: Row, { columns }: FileReading): RowAnswer {
  const values = Object.fromEntries(columns.map((heading, index) => [heading, cells[index] ?? '']));
  return { row: number, state, dossierId, error, values };
}

export function presentDryRun({ file, rows, faults }: Sheet): DryRunAnswer {
  const good = rows.flatMap(({ number, request }) => (request ? [{ row: number, request }] : []));
  const counts = { total: rows.length, valid: good.length, invalid: rows.length - good.length };
  return { dryRun: true, file, ...counts, errors: faults, preview: good.slice(0, 5) };
}

import { notFound, Refusal } from '../errors.js';
import { type Decision, type Failure, isDue, type Pending, setBack } from '../lifecycle.js';
import { escapeMarkdown, type OperatorView } from '../operator-view.js';
import type { Instant } from '../time.js';
import { type Batch, unsent } from './state.js';

/** Counts are totals, read from the rows, so a report that is lost or repeated does no harm. */
export interface Progress {
  sent: number;
  failed: number;
  /** The cancellation was seen, and no row is left half sent. */
  stopped: boolean;
  /** What would stop every row alike. */
  failure: Failure | null;
}

export type Command = { type: 'cancel' } | ({ type: 'progressed' } & Progress) | { type: 'failed'; failure: Failure };

export function decide(batch: Batch | null, command: Command, now: Instant): Decision<Batch> | null {
  if (!batch) throw notFound('batch');
  const next = { ...batch, ...changeOf(batch, command, now) };
  if (JSON.stringify(next) === JSON.stringify(batch)) return null;
  return { state: { ...next, revision: batch.revision + 1 }, events: [] };
}

function changeOf(batch: Batch, command: Command, now: Instant): Partial<Batch> {
  if (command.type === 'cancel') {
    if (batch.state === 'completed') {
      throw new Refusal(
        'wrong_state',
        'The batch is completed. Cancel its dossiers with DELETE /sign/v1/dossiers/{id}.',
      );
    }
    return batch.state === 'running' ? { state: 'cancelling', setback: null } : {};
  }
  if (batch.closedAt !== null) return {};
  if (command.type === 'failed') return { setback: setBack(batch.setback, command.failure, now) };

  const { sent, failed, stopped, failure } = command;
  const isDone = unsent({ ...batch, sent, failed }) === 0;
  if (isDone || stopped) {
    return { sent, failed, state: batch.state === 'running' ? 'completed' : 'cancelled', setback: null, closedAt: now };
  }
  const hasMoved = sent + failed > batch.sent + batch.failed;
  return { sent, failed, setback: failure && setBack(hasMoved ? null : batch.setback, failure, now) };
}

export function pending({ closedAt, setback }: Batch, now: Instant): Pending<{ kind: 'rows' }> {
  if (closedAt !== null) return { work: [], deadline: null };
  if (setback && !isDue(setback, now))
    return { work: [], deadline: { at: setback.retryAt, reason: 'Try the row again' } };
  return { work: [{ kind: 'rows' }], deadline: null };
}

export function describe(batch: Batch): OperatorView {
  const { organizationId, state, total, sent, failed, skipped, setback } = batch;
  const details = [
    `**Sent ${sent} of ${total} rows** (${state}): ${failed} failed, ${skipped} skipped, ${unsent(batch)} not sent`,
    ...(setback ? [`**Problem** since ${setback.since}: ${escapeMarkdown(setback.detail)}`] : []),
  ].join('\n\n');
  return { organization: organizationId, reference: null, state, deadline: null, waitingFor: [], details };
}

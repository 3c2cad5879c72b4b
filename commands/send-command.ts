import { setTimeout as pause } from 'node:timers/promises';
import {
  ApplicationFailure,
  isGrpcServiceError,
  WithStartWorkflowOperation,
  type Workflow,
  WorkflowUpdateFailedError,
} from '@temporalio/client';
import { type InputError, isErrorCode, Refusal, unavailable } from '../domain/errors.js';
import type { Envelope, StartOptions } from '../workflows/messages.js';
import type { Context } from './context.js';
import { inTurn } from './in-turn.js';

const GRPC_UNAVAILABLE = 14;

/** Starts the workflow if it is not running, and answers once the command is recorded or refused. */
export async function sendCommand(
  context: Pick<Context, 'temporal' | 'log'>,
  workflowType: string,
  start: StartOptions,
  envelope: Envelope<{ type: string }>,
): Promise<void> {
  const refusal = await inTurn(start.workflowId, (deadline) =>
    update(context, workflowType, start, envelope, deadline),
  );
  if (refusal) throw refusal;
}

async function update(
  { temporal, log }: Pick<Context, 'temporal' | 'log'>,
  workflowType: string,
  start: StartOptions,
  envelope: Envelope<{ type: string }>,
  deadline: number,
): Promise<Refusal | null> {
  for (let longestPause = 200; ; longestPause *= 2) {
    try {
      const startWorkflowOperation = new WithStartWorkflowOperation(workflowType, {
        ...start,
        workflowIdConflictPolicy: 'USE_EXISTING',
      });
      await temporal.withDeadline(deadline, () =>
        temporal.workflow.executeUpdateWithStart<Workflow, void, [typeof envelope]>(envelope.command.type, {
          args: [envelope],
          // A refusal is remembered under its id, and must not answer for a later state.
          updateId: `${envelope.id}/${envelope.seen}`,
          startWorkflowOperation,
        }),
      );
      return null;
    } catch (error) {
      const { cause } = error as Error;
      if (error instanceof WorkflowUpdateFailedError && cause instanceof ApplicationFailure) {
        const code = cause.type ?? '';
        const [errors, retryAfter] = (cause.details ?? []) as [InputError[], number | undefined];
        if (isErrorCode(code)) return new Refusal(code, cause.message, errors, retryAfter);
      }
      // Too many Updates in flight from other processes, or a run that is just closing, passes in moments.
      // The id makes a repeat safe.
      const isAway = isGrpcServiceError(cause) && Number(cause.code) === GRPC_UNAVAILABLE;
      if (isAway || Date.now() > deadline - 500) {
        log.warn({ err: error, workflowId: start.workflowId }, 'A command got no answer');
        throw unavailable('Temporal or its worker');
      }
      await pause(Math.min(50 + Math.random() * longestPause, 2000, deadline - 400 - Date.now()));
    }
  }
}

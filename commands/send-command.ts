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

const PATIENCE_MS = 15_000;
const GRPC_UNAVAILABLE = 14;

/** Starts the workflow if it is not running, and answers once the command is recorded or refused. */
export async function sendCommand(
  { temporal, log }: Pick<Context, 'temporal' | 'log'>,
  workflowType: string,
  start: StartOptions,
  envelope: Envelope<{ type: string }>,
): Promise<void> {
  const deadline = Date.now() + PATIENCE_MS;
  for (;;) {
    try {
      const startWorkflowOperation = new WithStartWorkflowOperation(workflowType, {
        ...start,
        workflowIdConflictPolicy: 'USE_EXISTING',
      });
      return await temporal.withDeadline(deadline, () =>
        temporal.workflow.executeUpdateWithStart<Workflow, void, [typeof envelope]>(envelope.command.type, {
          args: [envelope],
          // A refusal is remembered under its id, and must not answer for a later state.
          updateId: `${envelope.id}/${envelope.seen}`,
          startWorkflowOperation,
        }),
      );
    } catch (error) {
      const { cause } = error as Error;
      if (error instanceof WorkflowUpdateFailedError && cause instanceof ApplicationFailure) {
        const code = cause.type ?? '';
        const [errors, retryAfter] = (cause.details ?? []) as [InputError[], number | undefined];
        if (isErrorCode(code)) throw new Refusal(code, cause.message, errors, retryAfter);
      }
      // Too many Updates in flight, or a run that is just closing, passes in moments. The id makes a repeat safe.
      const isAway = isGrpcServiceError(cause) && Number(cause.code) === GRPC_UNAVAILABLE;
      if (isAway || Date.now() > deadline - 500) {
        log.warn({ err: error, workflowId: start.workflowId }, 'A command got no answer');
        throw unavailable('Temporal or its worker');
      }
      await pause(50 + Math.random() * 200);
    }
  }
}

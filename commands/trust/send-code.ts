import { WorkflowExecutionAlreadyStartedError } from '@temporalio/client';
import { derivedId } from '../../domain/derived-id.js';
import { unavailable, wait } from '../../domain/errors.js';
import { limits } from '../../domain/limits.js';
import { type Code, startCode } from '../../domain/one-time-code.js';
import { summarize } from '../../domain/operator-view.js';
import { assertUnlocked } from '../../domain/trust/guards.js';
import { type EnrolledKey, wrongState } from '../../domain/trust/key.js';
import { KEY_CODE_WORKFLOW, type KeyCode } from '../../workflows/trust/messages.js';
import type { CallerAttempt } from '../context.js';

async function startSending({ temporal, taskQueue, log }: CallerAttempt, key: EnrolledKey, codeId: string) {
  const input: KeyCode = { id: key.id, organizationId: key.organizationId, codeId };
  const workflowId = `key-code/${codeId}`;
  const options = { workflowId, taskQueue, args: [input], staticSummary: summarize(`Code for the key ${key.name}`) };
  try {
    await temporal.withDeadline(Date.now() + 10_000, () => temporal.workflow.start(KEY_CODE_WORKFLOW, options));
  } catch (error) {
    if (error instanceof WorkflowExecutionAlreadyStartedError) return;
    log.warn({ err: error, workflowId }, 'A code could not be sent');
    throw unavailable('Temporal');
  }
}

/** Answers once the code is on record and its workflow has started. The worker sends it. */
export async function sendCode(call: CallerAttempt, key: EnrolledKey): Promise<Code> {
  const { enrolledKeys, counters } = call.records;
  const to = key.guards.code;
  if (!to) throw wrongState(`The key "${key.name}" needs no code. Sign without one.`);
  const id = derivedId(call.seed, 'code');
  // Shared with dossiers, or a flood would only need more keys.
  const counter = to.method === 'otp_sms' ? `sms-codes/${key.organizationId}/${to.address}` : null;
  const sms = counter === null ? null : await counters.hit(counter, 3600);
  let code: Code | null = null;
  try {
    if (sms && sms.count > limits.smsPerHour) {
      throw wait('too_many_sms', `This number has had ${limits.smsPerHour} codes in an hour.`, sms.secondsLeft);
    }
    ({ code } = await enrolledKeys.change(key, (latest) => {
      assertUnlocked(latest);
      if (latest.code?.id === id) return;
      startCode(latest, { id, method: to.method, covers: [] }, new Date().toISOString());
      latest.codeProblem = null;
    }));
    if (!code) throw new Error('The code was not recorded');
    await startSending(call, key, id);
    return code;
  } catch (error) {
    // A code that may never leave must not make its caller wait for the next.
    if (code) {
      await enrolledKeys.change(key, (latest) => {
        if (latest.code?.id === id) latest.code = null;
      });
    }
    if (counter !== null) await counters.refund(counter);
    throw error;
  }
}

/** The loop that every lifecycle runs: take commands, do the work that the state calls for, or sleep. */
import {
  allHandlersFinished,
  ApplicationFailure,
  condition,
  setDefaultUpdateHandler,
  setHandler,
  workflowInfo,
} from '@temporalio/workflow';
import { Refusal } from '../domain/errors.js';
import type { Snapshot } from '../domain/lifecycle.js';
import type { OperatorView } from '../domain/operator-view.js';
import { LONG_HISTORY } from './activity-options.js';
import { Alarm } from './alarm.js';
import { Ledger, now, type Recording } from './ledger.js';
import { type Envelope, wakeSignal } from './messages.js';
import { operatorDisplay } from './operator-view.js';

export interface Lifecycle<State extends Snapshot, Command, Work extends { kind: string }> extends Recording<
  State,
  Command,
  Work
> {
  describe(state: State): OperatorView;
  /** Gives the command that reports the outcome, or null when the record no longer called for this work. */
  perform(work: Work): Promise<Command | null>;
}

/** A long run waits for a quiet moment, so that slow work of one kind holds up no other. A very long one makes one. */
function shouldContinue(isBusy: boolean): boolean {
  const { historyLength, continueAsNewSuggested } = workflowInfo();
  return continueAsNewSuggested || (historyLength > LONG_HISTORY && !isBusy);
}

/** Ends when nothing is left to do, or with `done: false` when the workflow should continue as new. */
export async function live<State extends Snapshot, Command, Work extends { kind: string }>(
  lifecycle: Lifecycle<State, Command, Work>,
): Promise<{ done: boolean; state: State | null }> {
  const ledger = new Ledger(lifecycle);
  const running = new Set<string>();
  const show = operatorDisplay();
  let stirred = false;
  let crash: { error: unknown } | undefined;
  const stir = (): void => void (stirred = true);
  const alarm = new Alarm(stir);

  const loaded = ledger.reload();
  setHandler(wakeSignal, () => ledger.reload().finally(stir));
  setDefaultUpdateHandler((_name, envelope) => {
    const { id, command, seen, impersonation } = envelope as Envelope<Command>;
    return ledger.apply(command, id, seen, impersonation).catch(refuse).finally(stir);
  });

  async function perform(work: Work): Promise<void> {
    running.add(work.kind);
    try {
      const report = await lifecycle.perform(work);
      await (report === null ? ledger.reload() : ledger.apply(report, null));
    } catch (error) {
      crash = { error };
    }
    running.delete(work.kind);
    stir();
  }

  await loaded;
  // Update-with-Start is not atomic: the command that was to create the record may never come.
  if (!ledger.state) await condition(() => stirred, '1 minute', { summary: 'Wait for the first command' });

  for (;;) {
    if (crash) throw crash.error;
    stirred = false;
    const { state } = ledger;
    const { work, deadline, waits } = state ? lifecycle.rules.pending(state, now()) : { work: [], deadline: null };
    if (state) show(lifecycle.describe(state));
    alarm.set(deadline);

    const done = work.length === 0 && deadline === null && !waits;
    const leaving = done || shouldContinue(running.size > 0);
    if (!leaving) for (const due of work.filter(({ kind }) => !running.has(kind))) void perform(due);

    const mayLeave = (): boolean => leaving && running.size === 0 && allHandlersFinished();
    await condition(() => stirred || mayLeave());
    if (!stirred && mayLeave()) return { done, state };
  }
}

/** A plain error in a handler would block the workflow, which is right for a bug and wrong for a refusal. */
function refuse(error: unknown): never {
  if (!(error instanceof Refusal)) throw error;
  throw ApplicationFailure.nonRetryable(error.message, error.code, error.errors, error.retryAfter);
}

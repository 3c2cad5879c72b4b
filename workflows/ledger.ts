import { type Commit, type CommitResult, NEVER, type Rules, type Snapshot } from '../domain/lifecycle.js';
import type { Impersonation } from '../domain/organization/caller.js';
import type { Instant } from '../domain/time.js';

export interface Recording<State extends Snapshot, Command, Work extends { kind: string }> {
  rules: Rules<State, Command, Work>;
  load(): Promise<State | null>;
  record(commit: Commit<State>): Promise<CommitResult<State>>;
}

export const now = (): Instant => new Date().toISOString();

/** Holds a lifecycle's state and changes it, one command at a time, never ahead of the record. */
export class Ledger<State extends Snapshot, Command, Work extends { kind: string }> {
  state: State | null = null;
  private queue: Promise<unknown> = Promise.resolve();

  constructor(private readonly recording: Recording<State, Command, Work>) {}

  reload(): Promise<void> {
    return this.inTurn(() => this.load());
  }

  apply(command: Command, commandId: string | null, seen = 0, impersonation?: Impersonation): Promise<void> {
    const { rules } = this.recording;
    return this.inTurn(async () => {
      if ((this.state?.revision ?? 0) < seen) await this.load();
      for (;;) {
        const time = now();
        const decision = rules.decide(this.state, command, time);
        if (!decision) return;
        if (impersonation) for (const event of decision.events) event.data = { ...event.data, impersonation };
        const { work, deadline, waits } = rules.pending(decision.state, time);
        const dueAt = work.length > 0 ? time : (deadline?.at ?? (waits ? NEVER : null));
        const result = await this.recording.record({ ...decision, commandId, dueAt });
        // A worker can die between Postgres's commit and Temporal's. The record is then ahead, and it wins.
        this.state = result.outcome === 'recorded' ? decision.state : result.stored;
        if (result.outcome !== 'stale') return;
      }
    });
  }

  private async load(): Promise<void> {
    this.state = await this.recording.load();
  }

  private inTurn(step: () => Promise<void>): Promise<void> {
    const result = this.queue.then(step);
    this.queue = result.catch(() => {});
    return result;
  }
}

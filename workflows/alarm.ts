import { CancellationScope, sleep } from '@temporalio/workflow';
import type { Deadline } from '../domain/lifecycle.js';

/** One durable timer, which is replaced only when the deadline moves. */
export class Alarm {
  private armed: { at: string; scope: CancellationScope } | undefined;

  constructor(private readonly ring: () => void) {}

  set(deadline: Deadline | null): void {
    if (deadline?.at === this.armed?.at) return;
    this.armed?.scope.cancel();
    this.armed = undefined;
    if (!deadline) return;

    const armed = { at: deadline.at, scope: new CancellationScope() };
    this.armed = armed;
    armed.scope
      .run(() => sleep(Date.parse(deadline.at) - Date.now(), { summary: deadline.reason }))
      .then(
        () => {
          if (this.armed === armed) this.armed = undefined;
          this.ring();
        },
        // It fails only by being cancelled.
        () => {},
      );
  }
}

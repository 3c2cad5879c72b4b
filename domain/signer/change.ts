import type { Json, NewEvent } from '../lifecycle.js';
import { type Instant, plusSeconds } from '../time.js';
import type { Identification } from './state.js';

/** A decision in the making: the rules change `identification`, which is a copy, and note what happened. */
export class Change {
  readonly events: NewEvent[] = [];

  constructor(
    readonly identification: Identification,
    readonly now: Instant,
  ) {}

  record(what: string, data: Record<string, Json> = {}): void {
    this.events.push({ type: `identification.${what}`, at: this.now, data });
  }

  /** Drops all that was to be done for the state that it leaves. With no `seconds` to wait, this is its end. */
  enter(state: Identification['state'], seconds?: number): void {
    const { identification, now } = this;
    const { id, revision, channel, chores, submissions, keepImagesFor } = identification;
    const isEnding = identification.endedAt === null && seconds === undefined;
    if (isEnding) identification.endedAt = now;
    identification.state = state;
    identification.expiresAt = seconds === undefined ? null : plusSeconds(now, seconds);
    identification.outbox = [];
    identification.bounce = null;
    delete chores.refer;
    delete chores.tell;
    if (isEnding && submissions.length > 0)
      chores.deleteImages = { at: plusSeconds(now, keepImagesFor), setback: null };
    if (state === 'approved' || state === 'rejected') identification.decidedAt = now;
    if (state === 'approved') chores.tell = { at: now, setback: null };
    if (channel && state !== 'submitted' && state !== 'expired' && state !== 'cancelled')
      identification.outbox.push({ id: `${id}.${revision + 1}`, channel, topic: state, setback: null });
  }
}

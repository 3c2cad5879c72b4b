import type { Guarantee } from '../guarantee/state.js';
import { type Instant, later } from '../time.js';
import { isAlive } from '../guarantee/pending.js';

/** When its last business was done: a claim that was made in time may be answered after the expiry. */
export function guaranteeEndedAt(guarantee: Guarantee): Instant | null {
  if (isAlive(guarantee)) return null;
  const { endedAt, updatedAt, actions } = guarantee;
  const answers = actions.flatMap(({ issuance, returned }) => [issuance?.at ?? [], returned?.at ?? []].flat());
  return answers.reduce(later, endedAt ?? updatedAt);
}

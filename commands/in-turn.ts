/**
 * Temporal admits ten Updates in flight for a workflow. One more also voids the workflow task that carries those ten,
 * so a burst that keeps retrying lets none through. Commands therefore queue here, in each process.
 */
import pLimit, { type LimitFunction } from 'p-limit';

const IN_FLIGHT = 3;
const PATIENCE_MS = 15_000;

interface Lane {
  limit: LimitFunction;
  users: number;
  answeredAt: number;
}

const lanes = new Map<string, Lane>();

/** `send` rejects when it gets no answer. Its deadline counts from its arrival, or from the last answer in its queue. */
export async function inTurn<Answer>(workflowId: string, send: (deadline: number) => Promise<Answer>): Promise<Answer> {
  const arrivedAt = Date.now();
  const lane = lanes.get(workflowId) ?? { limit: pLimit(IN_FLIGHT), users: 0, answeredAt: 0 };
  lanes.set(workflowId, lane);
  lane.users++;
  try {
    return await lane.limit(async () => {
      const answer = await send(Math.max(arrivedAt, lane.answeredAt) + PATIENCE_MS);
      lane.answeredAt = Date.now();
      return answer;
    });
  } finally {
    if (--lane.users === 0) lanes.delete(workflowId);
  }
}

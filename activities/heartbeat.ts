import { heartbeat } from '@temporalio/activity';

/** Beats while the work runs, so that a dead worker is noticed in seconds however long the work may take. */
export async function withHeartbeat<T>(work: () => Promise<T>): Promise<T> {
  const timer = setInterval(() => heartbeat(), 2000);
  try {
    return await work();
  } finally {
    clearInterval(timer);
  }
}

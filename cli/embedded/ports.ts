import { randomInt } from 'node:crypto';
import { createServer } from 'node:net';
import { codeOf } from '../errors.js';

export const LOOPBACK = '127.0.0.1';

export function isFree(port: number): Promise<boolean> {
  return new Promise((resolve) => {
    const server = createServer().once('error', () => resolve(false));
    server.listen(port, LOOPBACK, () => server.close(() => resolve(true)));
  });
}

/** Below the range that outgoing connections draw from, so that the port is likely still free after a restart. */
export async function freePort(preferred?: number): Promise<number> {
  if (preferred && (await isFree(preferred))) return preferred;
  for (let tries = 0; tries < 100; tries++) {
    const port = randomInt(20_000, 32_768);
    if (await isFree(port)) return port;
  }
  throw new Error(`No port on ${LOOPBACK} could be listened on.`);
}

/** Another program can take a port between our finding it free and `start` listening on it. */
export async function retryOnTakenPort<Started>(start: () => Promise<Started>): Promise<Started> {
  for (let tries = 1; ; tries++) {
    try {
      return await start();
    } catch (error) {
      if (codeOf(error) !== 'EADDRINUSE' || tries === 3) throw error;
    }
  }
}

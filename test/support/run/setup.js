// Jest's global setup: a folder for the servers that outlive a test file, and the socket that they hang on.
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

export default async function setUp() {
  const folder = mkdtempSync(join(tmpdir(), 'countersign-run-'));
  const lifelines = new Set();
  const keeper = createServer((lifeline) => {
    lifelines.add(lifeline);
    lifeline.on('error', () => {}).on('close', () => lifelines.delete(lifeline));
    lifeline.resume();
  });
  await once(keeper.listen(join(folder, 'lifeline')), 'listening');
  process.env.TEST_RUN_FOLDER = folder;

  globalThis.endTestRun = async () => {
    // Each closes from the other side once its server has ended.
    for (const lifeline of lifelines) lifeline.end();
    await once(keeper.close(), 'close', { signal: AbortSignal.timeout(60_000) }).catch(() => {
      throw new Error(`A server of the tests did not stop. Its log is under ${folder}.`);
    });
    rmSync(folder, { recursive: true, force: true });
  };
}

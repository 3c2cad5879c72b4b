import { join } from 'node:path';
import { afterAll, beforeAll } from '@jest/globals';
import { type Client, newOrganization } from './client.js';
import { withPostgres } from './postgres.js';
import { workerServer } from './run/worker-server.js';
import { announcedIn, inherited, MAIN, READY, type Stack, startStack } from './stack.js';

/** The jest worker's `countersign dev`, without the messages, the log and the used-up limits of earlier files. */
async function borrowStack(): Promise<Stack> {
  const command = [process.execPath, MAIN, 'dev', '--data', 'data', '--port', '0'];
  const { folder, output } = await workerServer('dev', { command, env: inherited(), ready: READY });
  const stack = announcedIn(join(folder, 'data'));
  await withPostgres(stack, (client) => client.query('DELETE FROM "Counter"'));
  const [since, logged] = [new Date().toISOString(), output().length];
  return {
    ...stack,
    messages: async (to) => (await stack.messages(to)).filter(({ receivedAt }) => receivedAt >= since),
    output: () => output().slice(logged),
    stop: async () => {},
  };
}

/**
 * A `countersign dev` and a new organization for a whole test file. They are there once its tests run.
 * Other files use the service before and after, so one that counts or changes what belongs to no organization, such
 * as the CA, must ask for its `own`.
 */
export function sharedStack({ own = false, organization = {} } = {}) {
  const shared = {} as { stack: Stack; api: Client };
  beforeAll(async () => {
    shared.stack = await (own ? startStack() : borrowStack());
    shared.api = await newOrganization(shared.stack, organization);
  });
  afterAll(() => shared.stack?.stop());
  return shared;
}

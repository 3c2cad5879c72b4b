import { afterAll, beforeAll } from '@jest/globals';
import { type Client, newOrganization } from './client.js';
import { type Stack, startStack } from './stack.js';

/** One `countersign dev` and one organization for a whole test file. They are there once its tests run. */
export function sharedStack() {
  const shared = {} as { stack: Stack; api: Client };
  beforeAll(async () => {
    shared.stack = await startStack();
    shared.api = await newOrganization(shared.stack);
  });
  afterAll(() => shared.stack?.stop());
  return shared;
}

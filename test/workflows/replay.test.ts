// Workflows that are running on a release must go on under every later one.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { expect, test } from '@jest/globals';
import { DefaultLogger, Runtime, Worker } from '@temporalio/worker';
import { ROOT } from '../support/stack.js';

const FOLDER = join(ROOT, 'test/workflows/histories');
const workflowBundle = { codePath: join(ROOT, 'dist/workflow-bundle.js') };
const names = readdirSync(FOLDER).filter((name) => name.endsWith('.json.gz'));
const read = (name: string) => String(gunzipSync(readFileSync(join(FOLDER, name))));

Runtime.install({
  logger: new DefaultLogger('ERROR'),
  telemetryOptions: { logging: { filter: 'ERROR', forward: {} } },
});

async function faultsOf(histories: [name: string, json: string][]) {
  const faults: string[] = [];
  const parsed = histories.map(([workflowId, json]) => ({ workflowId, history: JSON.parse(json) }));
  for await (const { workflowId, error } of Worker.runReplayHistories({ workflowBundle }, parsed)) {
    if (error) faults.push(`${workflowId}: ${error.message}`);
  }
  return faults;
}

test('the recorded history of each workflow replays, and one that took other steps does not', async () => {
  // A new workflow needs a history too.
  const workflows = Object.keys(await import('../../workflows/index.js'));
  expect(new Set(names.map((name) => name.split(/[-.]/)[0]))).toEqual(new Set(workflows));
  const altered = read(names.find((name) => name.startsWith('dossier'))!).replaceAll('"signFiles"', '"somethingElse"');
  const faults = await faultsOf([...names.map((name): [string, string] => [name, read(name)]), ['altered', altered]]);
  expect(faults).toEqual([expect.stringMatching(/^altered: .*determinis/i)]);
});

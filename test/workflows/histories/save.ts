import { existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { historyToJSON } from '@temporalio/common/proto-utils';
import { ROOT } from '../../support/stack.js';
import { withTemporal } from '../../support/temporal.js';

/** Adds a workflow's history to this folder, beside those that are there. */
export async function saveHistory(
  service: { temporalAddress: string },
  name: string,
  workflowId: string,
  { ended = true } = {},
) {
  const history = await withTemporal(service, async (client) => {
    const handle = client.workflow.getHandle(workflowId);
    if (ended) await handle.result();
    return handle.fetchHistory();
  });
  // Who recorded it is of no account.
  const json = JSON.stringify(JSON.parse(historyToJSON(history)), (key, value) =>
    /identity|binaryChecksum/i.test(key) ? undefined : value,
  );
  const anonymous = json.replaceAll(/\d+@[\w.-]+/g, 'worker');
  const day = new Date().toISOString().slice(0, 10);
  const pathOf = (number: number) =>
    join(ROOT, `test/workflows/histories/${name}.${day}${number > 1 ? `.${number}` : ''}.json.gz`);
  // One that was recorded on the same day may be a release's.
  let number = 1;
  while (existsSync(pathOf(number))) number += 1;
  writeFileSync(pathOf(number), gzipSync(anonymous), { flag: 'wx' });
}

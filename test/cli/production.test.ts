import { execFileSync } from 'node:child_process';
import { expect, test } from '@jest/globals';
import { freePort } from '../../cli/embedded/ports.js';
import { startTemporal } from '../../cli/embedded/temporal.js';
import { Caller } from '../../cli/sample/caller.js';
import { receiver } from '../delivery/receiver.js';
import { clientFor, ok, until } from '../support/client.js';
import { findBinary, startInfrastructure } from '../support/stack.js';
import { folderForTest, halfSignedDossier, stoppedLater } from './helpers.js';

test('recover starts each open dossier and webhook once on an empty Temporal, and they go on', async () => {
  const world = stoppedLater(await startInfrastructure());
  const { run, url, operatorKey } = world;
  const allowed = { COUNTERSIGN_OUTBOUND_ALLOW: '127.0.0.1' };
  const service = await run('serve', allowed);
  const api = clientFor(world, (await Caller.ofNewOrganization(url, operatorKey)).key);
  let status = 500;
  const hook = await receiver(() => status);
  const webhook = await ok(api.request('POST', '/webhooks', { url: hook.url, events: ['dossier.draft'] }));
  const dossier = await halfSignedDossier(url, api.apiKey);
  await until('a first attempt', async () => hook.requests[0]);
  expect((await fetch(`${url}/dev/messages`)).status).toBe(404);
  expect((await run('recover')).output()).toContain('Open records: 2. Workflows started: 0.');
  await service.kill('SIGTERM');
  expect(await service.exited).toBe(0);

  const temporal = await findBinary('temporal');
  const { address } = stoppedLater(await startTemporal(folderForTest(), temporal));
  const recovery = await run('recover', { TEMPORAL_ADDRESS: address });
  expect(await recovery.exited).toBe(0);
  expect(recovery.output()).toContain('Open records: 2. Workflows started: 2.');
  expect(execFileSync(temporal, ['workflow', 'list', '--address', address], { encoding: 'utf8' })).toContain(
    'dossier/',
  );

  status = 200;
  await run('serve', { ...allowed, TEMPORAL_ADDRESS: address });
  await dossier.finish();
  await until(
    'the retry',
    async () => (await api.get(`/webhooks/${webhook.id}/deliveries?state=delivered`)).deliveries[0],
  );
});

test('a setting that is well formed but wrong is named, and its secret is not shown', async () => {
  const { run, env } = stoppedLater(await startInfrastructure());
  await run('api');
  const closed = `127.0.0.1:${await freePort()}`;
  const wrong = [
    ['DATABASE_URL', `postgres://app:hunter2@${closed}/countersign`],
    ['DATABASE_URL', env.DATABASE_URL.replace(/:\w+@/, ':hunter2@')],
    ['TEMPORAL_ADDRESS', closed],
    ['COUNTERSIGN_MASTER_KEY', 'hunter2'.padEnd(43, 'A')],
    ['COUNTERSIGN_PORT', env.COUNTERSIGN_PORT],
  ];
  await Promise.all(
    wrong.map(async ([name, value]) => {
      const { message } = await run('api', { COUNTERSIGN_PORT: '0', [name]: value }).catch((error) => error);
      expect(message).toMatch(new RegExp(`ended with 1:[^]*${name}`));
      expect(message).not.toMatch(/hunter2|^\s+at /m);
    }),
  );
});

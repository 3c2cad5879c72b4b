import { rmSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { UsageError } from '../errors.js';
import { withLifetime } from '../lifetime.js';
import { Caller } from '../sample/caller.js';
import { isPort } from '../settings.js';
import { type DataFolder, openDataFolder, writePrivateJson } from './folder.js';
import { startStack } from './stack.js';

const OPTIONS = {
  data: { type: 'string', default: '.countersign' },
  port: { type: 'string', default: '3000' },
} as const;

/** Makes the first organization and its sample, unless an earlier start did. */
async function furnish(url: string, folder: DataFolder) {
  const { operatorKey, apiKey: earlierKey } = folder.state;
  let caller = earlierKey ? new Caller(url, earlierKey) : undefined;
  if (!caller || !(await caller.isKnown())) {
    caller = await Caller.ofNewOrganization(url, operatorKey);
    folder.remember({ apiKey: caller.key, hasSample: false });
  }
  if (folder.state.hasSample) return { apiKey: caller.key };

  console.log('Making a sample dossier');
  const { sampleReadyToSign } = await import('../sample/dossier.js');
  const sampleLink = await sampleReadyToSign(caller);
  folder.remember({ hasSample: true });
  return { apiKey: caller.key, sampleLink };
}

export async function devCommand(args: string[]) {
  const { data, port } = parseArgs({ args, options: OPTIONS }).values;
  if (!isPort(port)) throw new UsageError('--port must be a number from 0 to 65535.');
  if (data === '') throw new UsageError('--data must name a folder.');
  // The folder holds keys, documents and signing links.
  process.umask(0o077);

  await withLifetime(async (lifetime) => {
    const folder = openDataFolder(resolve(data));
    lifetime.defer(() => folder.release());
    const announcement = join(folder.path, 'dev.json');
    const withdraw = () => rmSync(announcement, { force: true });
    withdraw();

    const options = { port: Number(port), environment: process.env, say: console.log };
    const { url, postgres, temporal, mailbox } = await startStack(lifetime, folder, options);
    const { apiKey, sampleLink } = await furnish(url, folder);

    lifetime.defer(withdraw);
    writePrivateJson(announcement, {
      url,
      apiKey,
      operatorKey: folder.state.operatorKey,
      temporalAddress: temporal.address,
      temporalUi: temporal.ui,
      databaseUrl: postgres.url,
      smtpUrl: mailbox.url,
      pid: process.pid,
    });
    console.log(`
Countersign is ready.

  API          ${url}
  API docs     ${url}/docs
  Mailbox      ${url}/dev/mailbox
  Temporal UI  ${temporal.ui}
  API key      ${apiKey}
  More         ${announcement}
${sampleLink ? `\nA sample contract is waiting for your signature:\n\n  ${sampleLink}\n` : ''}
Ctrl-C stops it. Your data is kept.`);
    await lifetime.ended();
  });
}

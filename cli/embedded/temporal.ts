import { mkdir } from 'node:fs/promises';
import { join } from 'node:path';
import { freePort, LOOPBACK, retryOnTakenPort } from './ports.js';
import { type Server, startServer, stopServer } from './server.js';

export interface Ports {
  port: number;
  uiPort: number;
}

const PRAGMAS = ['journal_mode=WAL', 'synchronous=FULL'];
const DYNAMIC_CONFIG = [
  'frontend.enableServerVersionCheck=false',
  // One machine gains nothing from more partitions.
  'matching.numTaskqueueReadPartitions=1',
  'matching.numTaskqueueWritePartitions=1',
  // Or each erasure waits half a minute behind the last. It guards parent workflows and archival, and there are none.
  'history.transferProcessorEnsureCloseBeforeDelete=false',
];

/** Runs Temporal and its UI on `folder/temporal`. The caller must be the folder's only user. */
export async function startTemporal(
  folder: string,
  command: string,
  preferred: Partial<Ports> = {},
): Promise<Server & Ports & { address: string; ui: string }> {
  const store = join(folder, 'temporal');
  await stopServer(folder, 'Temporal');
  await mkdir(store, { recursive: true });

  // TEMPORAL_ variables that are meant for some other server would act as flags.
  const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !name.startsWith('TEMPORAL_')));
  return retryOnTakenPort(async () => {
    const [port, uiPort] = [await freePort(preferred.port), await freePort(preferred.uiPort)];
    const args = [
      'server',
      'start-dev',
      `--ip=${LOOPBACK}`,
      `--port=${port}`,
      `--ui-port=${uiPort}`,
      // Relative, because the name becomes part of a URL, where a folder's "#" or "?" would cut it short.
      '--db-filename=temporal.db',
      '--ui-disable-news-fetch',
      ...PRAGMAS.flatMap((pragma) => ['--sqlite-pragma', pragma]),
      ...DYNAMIC_CONFIG.flatMap((value) => ['--dynamic-config-value', value]),
    ];
    const options = { cwd: store, env };
    const server = await startServer({ name: 'Temporal', folder, command, args, options, ready: /\bUI: +http/ });
    return { ...server, port, uiPort, address: `${LOOPBACK}:${port}`, ui: `http://${LOOPBACK}:${uiPort}` };
  });
}

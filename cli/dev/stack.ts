// Everything that `dev` and `demo` run: Postgres, Temporal, a mailbox, the API and a worker.
import { join } from 'node:path';
import { LOOPBACK_RANGES } from '../../backends/http/addresses.js';
import { freePort, isFree, LOOPBACK, retryOnTakenPort } from '../embedded/ports.js';
import { startPostgres } from '../embedded/postgres.js';
import { temporalBinary } from '../embedded/temporal-binary.js';
import { startTemporal } from '../embedded/temporal.js';
import type { Lifetime } from '../lifetime.js';
import { mailboxRoutes } from '../mailbox/routes.js';
import { startMailbox } from '../mailbox/server.js';
import { gatewayVariables } from '../mailbox/sms-gateway.js';
import { parseSettings } from '../settings.js';
import type { DataFolder } from './folder.js';

interface Options {
  /** 0 takes any, and the last one if it is free. */
  port: number;
  /** The user's variables. Of ours, those that the stack does not set itself are obeyed. */
  environment: NodeJS.ProcessEnv;
  say: (progress: string) => void;
}

const USUAL_PORTS = { temporal: 7233, temporalUi: 8233 };

function settingsOf({ path, state }: DataFolder, environment: NodeJS.ProcessEnv, servers = {}) {
  const given = Object.entries(environment).filter(
    ([name, value]) => value && !/^(TEMPORAL|COUNTERSIGN_SMS)_/.test(name),
  );
  const variables = {
    COUNTERSIGN_LOG_LEVEL: 'warn',
    COUNTERSIGN_KEY_RATE_LIMIT: '0',
    COUNTERSIGN_LINK_RATE_LIMIT: '0',
    COUNTERSIGN_MAIL_FROM: 'Countersign <countersign@example.com>',
    ...Object.fromEntries(given),
    COUNTERSIGN_HOST: LOOPBACK,
    COUNTERSIGN_MASTER_KEY: state.masterKey,
    COUNTERSIGN_OPERATOR_KEY: state.operatorKey,
    COUNTERSIGN_FILES_DIR: join(path, 'files'),
    // These get their ports later, so that a bad setting is refused before anything has started.
    COUNTERSIGN_PORT: '0',
    DATABASE_URL: `postgres://${LOOPBACK}`,
    TEMPORAL_ADDRESS: `${LOOPBACK}:${USUAL_PORTS.temporal}`,
    COUNTERSIGN_SMTP_URL: `smtp://${LOOPBACK}`,
    ...servers,
  };
  return parseSettings(variables, 'dev');
}

/** Waits for every start even if one fails, so that none is left running unknown. */
async function allStarted<Starts extends Promise<unknown>[]>(...starts: Starts) {
  await Promise.allSettled(starts);
  return Promise.all(starts);
}

export async function startStack(lifetime: Lifetime, folder: DataFolder, { port, environment, say }: Options) {
  const { path, state } = folder;
  settingsOf(folder, environment);
  if (port !== 0 && !(await isFree(port))) {
    throw new Error(`Port ${port} is taken, or not open to this user. Choose another with --port; 0 takes any.`);
  }
  const ports = { ...(port === 0 ? {} : USUAL_PORTS), ...state.ports };
  const binary = await temporalBinary('temporal', { spareFolder: path, say, signal: lifetime.signal });

  say('Starting Postgres, Temporal and the mailbox');
  const [postgres, temporal, mailbox] = await allStarted(
    lifetime.start(startPostgres(path, { password: state.databasePassword, preferredPort: ports.postgres })),
    lifetime.start(startTemporal(path, binary, { port: ports.temporal, uiPort: ports.temporalUi })),
    lifetime.start(startMailbox(join(path, 'mail'), ports)),
    import('../service.js'),
  );
  for (const { crashed } of [postgres, temporal]) void crashed.then((error) => lifetime.end(error));

  const { startService, recoverWorkflows } = await import('../service.js');
  const settings = settingsOf(folder, environment, {
    DATABASE_URL: postgres.url,
    TEMPORAL_ADDRESS: temporal.address,
    COUNTERSIGN_SMTP_URL: mailbox.url,
    ...gatewayVariables(mailbox.ports.sms),
  });
  settings.outboundAllow = [...settings.outboundAllow, ...LOOPBACK_RANGES];
  const { started } = await recoverWorkflows(settings);
  if (started > 0) say(`Workflows started again from the database: ${started}`);

  say('Starting the API and the worker');
  await retryOnTakenPort(async () => {
    settings.port = port || (await freePort(ports.api));
    await lifetime.start(startService(settings, { api: true, worker: true, routes: mailboxRoutes(mailbox) }));
  });
  folder.remember({
    ports: {
      api: settings.port,
      postgres: postgres.port,
      temporal: temporal.port,
      temporalUi: temporal.uiPort,
      ...mailbox.ports,
    },
  });
  return { url: `http://${LOOPBACK}:${settings.port}`, postgres, temporal, mailbox };
}

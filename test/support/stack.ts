// Runs the built product from dist/, as its users do, on real Postgres, Temporal and SMTP servers.
import { type SpawnOptions, spawn } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { isDeepStrictEqual } from 'node:util';
import type { TestWorkflowEnvironment } from '@temporalio/testing';
import { freePort } from '../../cli/embedded/ports.js';
import { startPostgres } from '../../cli/embedded/postgres.js';
import { temporalBinary } from '../../cli/embedded/temporal-binary.js';
import { startTemporal } from '../../cli/embedded/temporal.js';
import { Lifetime } from '../../cli/lifetime.js';
import type { Message } from '../../cli/mailbox/store.js';

export const ROOT = fileURLToPath(new URL('../..', import.meta.url));
export const MAIN = join(ROOT, 'dist/cli/main.js');

/**
 * For a process that lives some seconds, optimizing WebAssembly and collecting a small heap cost more than they give
 * back: a third of the processor time of a start. The shared stack and the test of `npm start` run without these.
 */
const V8_FLAGS = [
  '--liftoff-only',
  '--min-semi-space-size=32',
  '--max-semi-space-size=32',
  '--initial-old-space-size=400',
];

export const temporaryFolder = () => mkdtempSync(join(tmpdir(), 'countersign-test-'));
export const removeFolder = (folder: string) => rmSync(folder, { recursive: true, force: true });
export const findBinary = (name: 'temporal' | 'temporal-test-server') =>
  temporalBinary(name, { spareFolder: tmpdir() });

/** A developer's own settings must not point a test at their servers. */
export const inherited = () =>
  Object.fromEntries(
    Object.entries(process.env).filter(
      ([name]) => name.endsWith('_BIN') || !/^(COUNTERSIGN_|TEMPORAL_|DATABASE_URL)/.test(name),
    ),
  );

export type Launched = ReturnType<typeof launch>;

/** Starts a program. `env` is added to the environment. */
export function launch([command, ...args]: string[], options: SpawnOptions = {}) {
  const child = spawn(command!, args, { ...options, env: { ...inherited(), ...options.env }, stdio: 'pipe' });
  let output = '';
  for (const stream of [child.stdout, child.stderr]) stream.setEncoding('utf8').on('data', (text) => (output += text));
  child.on('error', (error) => (output += error.message));
  /** Its exit code, or null if a signal ended it. */
  const exited = new Promise<number | null>((resolve) => child.on('close', resolve));
  return {
    pid: child.pid!,
    output: () => output,
    exited,
    kill: async (signal: NodeJS.Signals = 'SIGTERM') => {
      child.kill(signal);
      await exited;
    },
    /** Rejects if it ends first. */
    prints: (pattern: RegExp) =>
      new Promise<void>((resolve, reject) => {
        const look = () => pattern.test(output) && resolve();
        look();
        child.stdout.on('data', look);
        void exited.then((code) => reject(new Error(`${args.join(' ')} ended with ${code}:\n${output}`)));
      }),
  };
}

/** Optimizing JavaScript pays only in a process that is kept `busy`. */
export const countersign = (args: string[], { busy = false, ...options }: SpawnOptions & { busy?: boolean } = {}) =>
  launch([process.execPath, ...V8_FLAGS, ...(busy ? [] : ['--no-opt']), MAIN, ...args], options);

export const READY = /Countersign is ready/;

interface DevJson {
  url: string;
  apiKey: string;
  operatorKey: string;
  temporalAddress: string;
  temporalUi: string;
  databaseUrl: string;
  smtpUrl: string;
  pid: number;
}

/** The `countersign dev` that is ready on this folder. */
export function announcedIn(dataDir: string) {
  const announced: DevJson = JSON.parse(readFileSync(join(dataDir, 'dev.json'), 'utf8'));
  const messages = async (to = ''): Promise<Message[]> =>
    (await fetch(`${announced.url}/dev/messages?to=${encodeURIComponent(to)}`)).json();
  return { ...announced, dataDir, messages };
}

/** Waits until a `countersign dev` on this folder is ready. */
export async function whenReady(dev: Launched, dataDir: string) {
  await dev.prints(READY);
  return { ...announcedIn(dataDir), output: dev.output };
}

export type Stack = Awaited<ReturnType<typeof startStack>>;

/** `countersign dev` in a temporary folder. */
export async function startStack() {
  const dataDir = temporaryFolder();
  const dev = countersign(['dev', '--data', dataDir, '--port', '0'], { busy: true });
  const stop = async () => {
    await dev.kill();
    removeFolder(dataDir);
  };
  try {
    return { ...(await whenReady(dev, dataDir)), stop };
  } catch (error) {
    await stop();
    throw error;
  }
}

async function startTestServer() {
  const { TestWorkflowEnvironment } = await import('@temporalio/testing');
  const executable = { type: 'existing-path', path: await findBinary('temporal-test-server') } as const;
  const testEnvironment = await TestWorkflowEnvironment.createTimeSkipping({ server: { executable } });
  return { address: testEnvironment.address, testEnvironment, stop: () => testEnvironment.teardown() };
}

async function startParts(lifetime: Lifetime, timeSkipping: boolean) {
  // Slow to load, and most files that import this one have no use for them.
  const { startMailbox } = await import('../../cli/mailbox/server.js');
  const { gatewayVariables } = await import('../../cli/mailbox/sms-gateway.js');
  const folder = temporaryFolder();
  lifetime.defer(() => removeFolder(folder));
  const postgres = await lifetime.start(startPostgres(folder, { password: randomBytes(16).toString('hex') }));
  const temporal = await lifetime.start<{
    address: string;
    testEnvironment?: TestWorkflowEnvironment;
    stop(): unknown;
  }>(timeSkipping ? startTestServer() : startTemporal(folder, await findBinary('temporal')));
  let mailbox = await startMailbox(join(folder, 'mail'));
  lifetime.defer(() => mailbox.stop());

  const port = await freePort();
  const env = {
    DATABASE_URL: postgres.url,
    TEMPORAL_ADDRESS: temporal.address,
    COUNTERSIGN_PORT: String(port),
    COUNTERSIGN_PUBLIC_URL: `http://127.0.0.1:${port}`,
    COUNTERSIGN_MASTER_KEY: randomBytes(32).toString('hex'),
    COUNTERSIGN_OPERATOR_KEY: randomBytes(32).toString('hex'),
    COUNTERSIGN_FILES_DIR: join(folder, 'files'),
    COUNTERSIGN_KEY_RATE_LIMIT: '0',
    COUNTERSIGN_LINK_RATE_LIMIT: '0',
    COUNTERSIGN_SMTP_URL: mailbox.url,
    COUNTERSIGN_MAIL_FROM: 'Countersign <countersign@example.com>',
    ...gatewayVariables(mailbox.ports.sms),
  };
  return {
    env,
    url: env.COUNTERSIGN_PUBLIC_URL,
    operatorKey: env.COUNTERSIGN_OPERATOR_KEY,
    databaseUrl: postgres.url,
    temporalAddress: temporal.address,
    /** Only with `timeSkipping`. */
    testEnvironment: temporal.testEnvironment,
    messages: async (to?: string) => mailbox.messages(to),
    mailbox: {
      stop: () => mailbox.stop(),
      async start() {
        const { ports } = mailbox;
        mailbox = await startMailbox(join(folder, 'mail'), ports);
        if (!isDeepStrictEqual(mailbox.ports, ports)) throw new Error("The mailbox's port was taken meanwhile");
      },
    },
    /** Resolves when the command is ready (`recover`: has reported), and rejects with its output if it ends first. */
    run: async (command: 'api' | 'worker' | 'serve' | 'recover', extraEnv: NodeJS.ProcessEnv = {}) => {
      const running = countersign([command], { env: { ...env, ...extraEnv }, busy: command === 'worker' });
      lifetime.defer(() => running.kill('SIGKILL'));
      await running.prints(command === 'recover' ? /Workflows started/ : READY);
      return running;
    },
    stop: () => lifetime.stop(),
  };
}

export type Infrastructure = Awaited<ReturnType<typeof startParts>>;

/** Postgres, Temporal and a mailbox, for tests that run and kill the production commands themselves. */
export async function startInfrastructure({ timeSkipping = false } = {}) {
  const lifetime = new Lifetime();
  try {
    return await startParts(lifetime, timeSkipping);
  } catch (error) {
    await lifetime.stop();
    throw error;
  }
}

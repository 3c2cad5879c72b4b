// Runs a server program so that it stops after the application has drained, and never outlives it.
import { spawn, type SpawnOptions } from 'node:child_process';
import { once } from 'node:events';
import { closeSync, openSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { codeOf, messageOf } from '../errors.js';
import { removePidFile, runningPid, writePidFile } from './pid-file.js';

const START_DEADLINE_MS = 120_000;
const STOP_DEADLINE_MS = 10_000;

interface Program {
  name: string;
  /** Where its log and its pid file go. */
  folder: string;
  command: string;
  args: string[];
  options: Pick<SpawnOptions, 'cwd' | 'env' | 'uid' | 'gid'>;
  /** What it logs once it is ready. */
  ready: RegExp;
}

export interface Server {
  /** Says why, if the server ends without being asked to. Otherwise it stays pending. */
  crashed: Promise<Error>;
  stop(): Promise<void>;
}

const fileOf = (folder: string, name: string, ending: string) => join(folder, `${name.toLowerCase()}.${ending}`);

async function waitUntil(isDone: () => boolean, deadlineMs: number) {
  const deadline = Date.now() + deadlineMs;
  while (!isDone() && Date.now() < deadline) await sleep(25);
  return isDone();
}

/** Stops the folder's server, whether this process started it or one that was killed. */
export async function stopServer(folder: string, name: string) {
  const pidFile = fileOf(folder, name, 'pid');
  // On SIGINT both Postgres and Temporal close their connections and shut down cleanly.
  for (const signal of ['SIGINT', 'SIGKILL']) {
    const pid = runningPid(pidFile);
    if (pid === undefined) break;
    try {
      process.kill(pid, signal);
    } catch (error) {
      if (codeOf(error) === 'ESRCH') break;
      throw new Error(`An earlier ${name} (process ${pid}) could not be stopped: ${messageOf(error)}`, {
        cause: error,
      });
    }
    await waitUntil(() => runningPid(pidFile) === undefined, STOP_DEADLINE_MS);
  }
  removePidFile(pidFile);
}

/** Its input closes when we end, even by `kill -9`, and it then stops the server. */
const startWatchdog = (pid: number) =>
  spawn('/bin/sh', ['-c', 'read -r _; kill -INT "$1"', 'countersign-watchdog', String(pid)], {
    detached: true,
    stdio: ['pipe', 'ignore', 'ignore'],
  });

export async function startServer({ name, folder, command, args, options, ready }: Program): Promise<Server> {
  const logFile = fileOf(folder, name, 'log');
  const log = () => readFileSync(logFile, 'utf8');
  const failure = (what: string) => {
    const lastLines = log().trim().split('\n').slice(-12).join('\n  ');
    return new Error(`${name} ${what}. The end of ${logFile}:\n  ${lastLines}`);
  };

  // In a process group of its own, where Ctrl-C does not reach it.
  const output = openSync(logFile, 'w', 0o600);
  const child = spawn(command, args, { ...options, detached: true, stdio: ['ignore', output, output] });
  closeSync(output);
  if (child.pid === undefined) {
    const failed: unknown[] = await once(child, 'error');
    throw new Error(`${name} could not be started: ${messageOf(failed[0])}`);
  }
  writePidFile(fileOf(folder, name, 'pid'), child.pid);
  const watchdog = startWatchdog(child.pid);

  let state: 'running' | 'stopping' | 'ended' = 'running';
  const crashed = new Promise<Error>((resolve) => {
    child.once('exit', () => {
      watchdog.kill();
      if (state === 'running') resolve(failure('ended unexpectedly'));
      state = 'ended';
    });
  });
  const gone = Promise.all([once(child, 'exit'), once(watchdog, 'exit')]);
  const stop = async () => {
    state = 'stopping';
    await stopServer(folder, name);
    await gone;
  };

  await waitUntil(() => state === 'ended' || ready.test(log()), START_DEADLINE_MS);
  if (state === 'running' && ready.test(log())) return { crashed, stop };
  await stop();
  const code = /address already in use/i.test(log()) ? 'EADDRINUSE' : undefined;
  throw Object.assign(failure('did not start'), { code });
}

// Servers that are slow to start run once for each jest worker. A worker takes one file at a time, so a file has them
// to itself.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { closeSync, existsSync, mkdirSync, openSync, readFileSync, rmSync } from 'node:fs';
import { connect } from 'node:net';
import { join } from 'node:path';
import { setTimeout as pause } from 'node:timers/promises';

/** Stops the server when its input closes, which it does when jest ends, even by `kill -9`. */
const SUPERVISOR = `
exec 3<&0
"$@" 3<&- & server=$!
(read -r _ <&3; kill "$server") & watchdog=$!
wait "$server"
kill "$watchdog" 2>/dev/null
: >ended`;

interface Program {
  /** It starts in a folder of its own. */
  command: string[];
  env?: NodeJS.ProcessEnv;
  /** What it prints once it is ready. */
  ready: RegExp;
}

async function start(run: string, folder: string, { command, env = process.env }: Program) {
  const lifeline = connect(join(run, 'lifeline'));
  await once(lifeline, 'connect');
  rmSync(folder, { recursive: true, force: true });
  mkdirSync(folder);
  const log = openSync(join(folder, 'log'), 'a');
  const options = { cwd: folder, env, detached: true };
  spawn('/bin/sh', ['-c', SUPERVISOR, 'supervisor', ...command], { ...options, stdio: [lifeline, log, log] }).unref();
  lifeline.destroy();
  closeSync(log);
}

/** Starts the program, unless it still runs from an earlier file. Call it once in a file. */
export async function workerServer(name: string, program: Program) {
  const run = process.env.TEST_RUN_FOLDER;
  if (!run) throw new Error('This test needs the global setup of jest.config.js.');
  const folder = join(run, `${name}-${process.env.JEST_WORKER_ID}`);
  const hasEnded = () => existsSync(join(folder, 'ended'));
  const output = () => readFileSync(join(folder, 'log'), 'utf8');

  if (!existsSync(folder) || hasEnded()) await start(run, folder, program);
  while (!program.ready.test(output())) {
    if (hasEnded()) throw new Error(`${program.command.join(' ')} ended:\n${output()}`);
    await pause(25);
  }
  return { folder, output };
}

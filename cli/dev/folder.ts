// The data folder: who is using it, and what it remembers between starts.
import { randomBytes } from 'node:crypto';
import { existsSync, mkdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { z } from 'zod';
import { removePidFile, runningPid, writePidFile } from '../embedded/pid-file.js';
import { codeOf, messageOf } from '../errors.js';

const stateSchema = z.object({
  masterKey: z.string(),
  operatorKey: z.string(),
  databasePassword: z.string(),
  apiKey: z.string().optional(),
  hasSample: z.boolean().optional(),
  /** As they last were, so that links and connection strings stay good. */
  ports: z.partialRecord(z.enum(['api', 'postgres', 'temporal', 'temporalUi', 'smtp', 'sms']), z.int()),
});

export type State = z.infer<typeof stateSchema>;

export interface DataFolder {
  path: string;
  state: State;
  remember(change: Partial<State>): void;
  release(): void;
}

/** Whole or not at all, and for the owner's eyes only. */
export function writePrivateJson(path: string, value: object) {
  writeFileSync(`${path}.tmp`, `${JSON.stringify(value, null, 2)}\n`, { mode: 0o600, flush: true });
  renameSync(`${path}.tmp`, path);
}

function lock(folder: string, pidFile: string) {
  for (;;) {
    try {
      mkdirSync(folder, { recursive: true, mode: 0o700 });
      return writePidFile(pidFile, process.pid);
    } catch (cause) {
      if (codeOf(cause) !== 'EEXIST' || (cause as NodeJS.ErrnoException).syscall !== 'symlink') {
        throw new Error(`${folder} cannot be the data folder (${messageOf(cause)}). Choose another with --data.`, {
          cause,
        });
      }
    }
    const pid = runningPid(pidFile);
    if (pid) {
      throw new Error(
        `Countersign is already running on ${folder}, as process ${pid}. Stop it, or use another --data.`,
      );
    }
    removePidFile(pidFile);
  }
}

function readState(folder: string, file: string): State {
  if (!existsSync(file) && !existsSync(join(folder, 'postgres'))) {
    const secret = () => randomBytes(32).toString('hex');
    return { masterKey: secret(), operatorKey: secret(), databasePassword: secret(), ports: {} };
  }
  try {
    return stateSchema.parse(JSON.parse(readFileSync(file, 'utf8')));
  } catch (error) {
    // The parser's own message would quote the keys.
    const fault = codeOf(error) === 'EACCES' ? 'belongs to another user' : 'is missing or damaged';
    throw new Error(
      `${file}, which holds this folder's keys, ${fault}. Restore it, or start afresh with another --data.`,
    );
  }
}

export function openDataFolder(path: string): DataFolder {
  const pidFile = join(path, 'dev.pid');
  const stateFile = join(path, 'state.json');
  lock(path, pidFile);
  const release = () => removePidFile(pidFile);
  try {
    const state = readState(path, stateFile);
    writePrivateJson(stateFile, state);
    return { path, state, release, remember: (change) => writePrivateJson(stateFile, Object.assign(state, change)) };
  } catch (error) {
    release();
    throw error;
  }
}

// Process ids are reused, so a bare id is not enough to refuse a start by, let alone to send a signal to.
import { execFileSync } from 'node:child_process';
import { readFileSync, readlinkSync, rmSync, statSync, symlinkSync } from 'node:fs';
import { dirname } from 'node:path';

/** When the process started; nothing if it has ended, even if nobody has yet collected its status. */
function birthOf(pid: number): string | undefined {
  try {
    if (process.platform !== 'linux') {
      const env = { ...process.env, TZ: 'UTC', LC_ALL: 'C' };
      const line = execFileSync('ps', ['-o', 'stat=,lstart=', '-p', String(pid)], { env, encoding: 'utf8' });
      const [state = 'Z', ...started] = line.trim().split(/\s+/);
      return state.startsWith('Z') ? undefined : started.join('-');
    }
    const stat = readFileSync(`/proc/${pid}/stat`, 'utf8');
    const fields = stat.slice(stat.lastIndexOf(')') + 2).split(' ');
    // Its first thread ends before the others, which still hold its ports and files.
    if (fields[0] === 'Z' && Number(fields[17]) <= 1) return undefined;
    return `${readFileSync('/proc/sys/kernel/random/boot_id', 'utf8').trim()}-${fields[19]}`;
  } catch {
    return undefined;
  }
}

/** The folder's inode keeps a copy of the folder from claiming the original's processes. */
const describe = (path: string, pid: number) => `${pid} ${birthOf(pid)} ${statSync(dirname(path)).ino}`;

/** Fails with EEXIST if the file is there. It is a symbolic link, which is made together with its content. */
export function writePidFile(path: string, pid: number) {
  symlinkSync(describe(path, pid), path);
}

export function removePidFile(path: string) {
  rmSync(path, { force: true });
}

/** The id of the process that the file was written for, if that very process still runs. */
export function runningPid(path: string): number | undefined {
  try {
    const written = readlinkSync(path);
    const pid = Number.parseInt(written);
    return birthOf(pid) && written === describe(path, pid) ? pid : undefined;
  } catch {
    return undefined;
  }
}

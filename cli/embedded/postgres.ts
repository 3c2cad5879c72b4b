import { execFile } from 'node:child_process';
import { existsSync } from 'node:fs';
import { chmod, mkdtemp, readdir, rename, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { promisify } from 'node:util';
import pg from 'pg';
import { freePort, LOOPBACK, retryOnTakenPort } from './ports.js';
import { type Account, postgresAccount, postgresPrograms } from './postgres-programs.js';
import { type Server, startServer, stopServer } from './server.js';

const NAME = 'countersign';
const STAGING = 'postgres-new-';
const run = promisify(execFile);

/**
 * Another account cannot walk down to a folder below a private one, such as root's home. But it can be
 * started inside the folder, and Linux gives a process a path to where it stands.
 */
function inside(folder: string, account: Account | undefined) {
  const path = account && process.platform === 'linux' ? '/proc/self/cwd' : folder;
  return { path, options: { ...account, cwd: folder, env: { PATH: '/usr/bin:/bin', LC_ALL: 'C' } } };
}

async function handOver(folder: string, account: Account | undefined) {
  await chmod(folder, 0o700);
  if (account) await run('chown', ['-RhP', `${account.uid}:${account.gid}`, folder]);
}

/** Made aside and then moved into place, so that an interrupted first start leaves no half cluster. */
async function createCluster(folder: string, bin: string, account: Account | undefined, password: string) {
  for (const name of await readdir(folder)) {
    if (name.startsWith(STAGING)) await rm(join(folder, name), { recursive: true, force: true, maxRetries: 10 });
  }
  const staging = await mkdtemp(join(folder, STAGING));
  try {
    await handOver(staging, account);
    const { path, options } = inside(staging, account);
    const access = [`--username=${NAME}`, '--auth-host=scram-sha-256', '--auth-local=reject'];
    const locale = ['--encoding=UTF8', '--locale=C', '--locale-provider=builtin', '--builtin-locale=C.UTF-8'];
    await run(join(bin, 'initdb'), ['-D', path, ...access, ...locale], options);

    const setup = run(join(bin, 'postgres'), ['--single', '-D', path, '-c', 'exit_on_error=on', 'postgres'], options);
    setup.child.stdin?.end(`ALTER ROLE ${NAME} PASSWORD ${pg.escapeLiteral(password)}\nCREATE DATABASE ${NAME}\n`);
    await setup;
    await rename(staging, join(folder, 'postgres'));
  } finally {
    await rm(staging, { recursive: true, force: true });
  }
}

/** Runs Postgres on `folder/postgres`. The caller must be the folder's only user. */
export async function startPostgres(
  folder: string,
  { password, preferredPort }: { password: string; preferredPort?: number },
): Promise<Server & { url: string; port: number }> {
  const cluster = join(folder, 'postgres');
  const account = postgresAccount(cluster);
  const bin = postgresPrograms(account);

  await stopServer(folder, 'Postgres');
  if (!existsSync(cluster)) await createCluster(folder, bin, account, password);
  // A restored backup may have another owner or mode.
  await handOver(cluster, account);
  // Postgres would take any process with the dead one's id for itself. Its shared memory still guards the cluster.
  await rm(join(cluster, 'postmaster.pid'), { force: true });

  const { path, options } = inside(cluster, account);
  return retryOnTakenPort(async () => {
    const port = await freePort(preferredPort);
    const args = ['-D', path, '-h', LOOPBACK, '-p', String(port), '-c', 'unix_socket_directories='];
    const command = join(bin, 'postgres');
    const ready = /ready to accept connections/;
    const server = await startServer({ name: 'Postgres', folder, command, args, options, ready });
    return { ...server, port, url: `postgres://${NAME}:${encodeURIComponent(password)}@${LOOPBACK}:${port}/${NAME}` };
  });
}

import { execFileSync } from 'node:child_process';
import { constants, existsSync, linkSync, readFileSync, realpathSync, rmSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from '@jest/globals';
import { createTransport } from 'nodemailer';
import { Caller } from '../../cli/sample/caller.js';
import { sign } from '../../cli/sample/dossier.js';
import { BUYER } from '../../cli/sample/parties.js';
import { countersign, findBinary, launch, ROOT, whenReady } from '../support/stack.js';
import { eventually, family, folderForTest, halfSignedDossier, stoppedLater, survivors } from './helpers.js';

const launchDev = (folder: string, options = {}) =>
  stoppedLater(countersign(['dev', '--data', folder, '--port', '0'], options));

async function startDev(folder: string) {
  const dev = launchDev(folder);
  return { ...dev, ...(await whenReady(dev, folder)) };
}

async function refusal(args: string[]) {
  const dev = stoppedLater(countersign(['dev', ...args]));
  expect(await dev.exited).toBe(1);
  return dev.output();
}

function killNow(members: { pid: number }[]) {
  for (const { pid } of survivors(members)) {
    try {
      process.kill(pid, 'SIGKILL');
    } catch (error: any) {
      if (error.code !== 'ESRCH') throw error;
    }
  }
}

test('a first start is ready to sign, guards its folder and port, and a second finds all as it was', async () => {
  const folder = join(folderForTest(), 'data #1');
  const first = await startDev(folder);
  expect(statSync(join(folder, 'dev.json')).mode & 0o777).toBe(0o600);
  for (const shown of [first.url, first.temporalUi, first.apiKey]) expect(first.output()).toContain(shown);
  await eventually(async () => expect((await fetch(`${first.temporalUi}/api/v1/namespaces`)).status).toBe(200));

  expect(await refusal(['--data', folder, '--port', '0'])).toContain(
    `already running on ${folder}, as process ${first.pid}`,
  );
  expect(await refusal(['--data', folderForTest(), '--port', new URL(first.url).port])).toMatch(
    /Port \d+ is taken.*--port/,
  );

  const caller = new Caller(first.url, first.apiKey);
  const states = async () => (await caller.json<any>('/sign/v1/dossiers')).dossiers.map(({ state }) => state);
  await sign(caller, /http\S+\/s\/\S+/.exec(first.output())![0], BUYER);
  await eventually(async () => expect(await states()).toEqual(['completed']));

  const members = family(first.pid);
  await first.kill('SIGTERM');
  expect(await first.exited).toBe(0);
  expect(survivors(members)).toEqual([]);
  expect(existsSync(join(folder, 'dev.json'))).toBe(false);

  const second = await startDev(folder);
  const { url, apiKey, operatorKey, databaseUrl } = first;
  expect(second).toMatchObject({ url, apiKey, operatorKey, databaseUrl });
  expect(second.output()).not.toContain('/s/');
  expect(await states()).toEqual(['completed']);
  await second.kill();

  rmSync(join(folder, 'state.json'));
  expect(await refusal(['--data', folder, '--port', '0'])).toMatch(/state\.json.*missing.*Restore it/);
});

test('Ctrl-C under npm start stops the servers in order and leaves no process', async () => {
  const folder = folderForTest();
  const npm = stoppedLater(
    launch(['npm', 'start', '--', '--data', folder, '--port', '0'], { cwd: ROOT, detached: true }),
  );
  await whenReady(npm, folder);
  const members = family(npm.pid);
  expect(members.map(({ command }) => command).join('\n')).toMatch(/(?=[^]*postgres -D)(?=[^]*start-dev)/);

  process.kill(-npm.pid, 'SIGINT');
  await npm.exited;
  expect(survivors(members)).toEqual([]);
  expect(npm.output()).toMatch(/Stopping\s*$/);
  expect(readFileSync(join(folder, 'postgres.log'), 'utf8')).toContain('database system is shut down');
});

test('Ctrl-C during the first start leaves no process, and a folder that starts', async () => {
  const folder = folderForTest();
  const dev = launchDev(folder, { detached: true });
  let members: ReturnType<typeof family> = [];
  await eventually(() => expect((members = family(dev.pid)).length).toBeGreaterThan(2));
  process.kill(-dev.pid, 'SIGINT');
  expect(await dev.exited).toBe(0);
  expect(survivors(members)).toEqual([]);
  expect((await startDev(folder)).output()).toContain('/s/');
});

test('after kill -9, of whichever processes, the next start has lost nothing', async () => {
  const folder = folderForTest();
  const victims = {
    all: (members) => members,
    main: (members) => members.slice(0, 1),
    // The servers then run on, and the next start has to stop them.
    mainAndWatchdogs: (members) => [...members.filter(({ command }) => command.includes('watchdog')), members[0]],
  };
  let dev = await startDev(folder);
  for (const [name, choose] of Object.entries(victims)) {
    const dossier = await halfSignedDossier(dev.url, dev.apiKey);
    await createTransport(dev.smtpUrl).sendMail({ from: 'a@example.com', to: `${name}@example.com`, text: 'Kept' });
    const members = family(dev.pid);
    killNow(choose(members));
    await dev.exited;
    await eventually(() => expect(survivors(members).length > 0).toBe(name === 'mainAndWatchdogs'));

    dev = await startDev(folder);
    expect(survivors(members)).toEqual([]);
    expect(await dev.messages(`${name}@example.com`)).toHaveLength(1);
    await dossier.finish();
  }
}, 240_000);

test("with Temporal's store deleted, open dossiers go on from the database; if Postgres ends, dev stops", async () => {
  const folder = folderForTest();
  const first = await startDev(folder);
  const dossier = await halfSignedDossier(first.url, first.apiKey);
  await first.kill();
  rmSync(join(folder, 'temporal'), { recursive: true });

  // This dossier and the sample.
  const dev = await startDev(folder);
  expect(dev.output()).toContain('Workflows started again from the database: 2');
  await dossier.finish();

  const members = family(dev.pid);
  process.kill(members.find(({ command }) => command.includes('postgres -D'))!.pid, 'SIGQUIT');
  expect(await dev.exited).toBe(1);
  expect(dev.output()).toContain('Postgres ended unexpectedly');
  expect(survivors(members)).toEqual([]);
});

// Run by anyone else, every test above is already the case of an ordinary user.
const asRoot = process.getuid!() === 0 ? test : test.skip;

/** Whether hard links in the folder can stand in for copies of such files, of which there is a gigabyte. */
function canShare(file: string, folder: string) {
  try {
    linkSync(file, join(folder, 'probe'));
    rmSync(join(folder, 'probe'));
    return (statSync(file).mode & constants.S_IROTH) !== 0;
  } catch {
    return false;
  }
}

asRoot(
  'it runs as root, installed in a private home, and as an ordinary user',
  async () => {
    const home = folderForTest();
    const installed = ['dist', 'package.json', 'prisma'].map((name) => join(ROOT, name));
    execFileSync('cp', ['-R', ...installed, process.execPath, home]);
    const modules = realpathSync(join(ROOT, 'node_modules'));
    execFileSync('cp', [canShare(join(modules, 'pg/package.json'), home) ? '-RPl' : '-RP', modules, home]);
    execFileSync('cp', [await findBinary('temporal'), join(home, 'temporal')]);
    expect(statSync(home).mode & 0o777).toBe(0o700);

    const env = { HOME: home, XDG_CACHE_HOME: '', COUNTERSIGN_TEMPORAL_BIN: join(home, 'temporal') };
    const command = [join(home, 'node'), 'dist/cli/main.js', 'dev', '--port', '0'];
    for (const uid of [0, 65534]) {
      // A linked file is also the checkout's, and must keep its owner.
      const unshared = ['(', '-type', 'd', '-o', '-links', '1', ')'];
      execFileSync('find', [home, ...unshared, '-exec', 'chown', '-h', `${uid}:${uid}`, '{}', '+']);
      const dev = stoppedLater(launch(command, { cwd: home, env, uid, gid: uid }));
      const { url, apiKey } = await whenReady(dev, join(home, '.countersign'));
      await (await halfSignedDossier(url, apiKey)).finish();
      await dev.kill();
      rmSync(join(home, '.countersign'), { recursive: true });
    }
  },
  240_000,
);

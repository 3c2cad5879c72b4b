// What can be checked of the Dockerfile and docker-compose.yml without a container engine.
import { randomBytes } from 'node:crypto';
import { cpSync, mkdirSync, readFileSync, symlinkSync } from 'node:fs';
import { delimiter, dirname, join } from 'node:path';
import { expect, test } from '@jest/globals';
import { parse } from 'yaml';
import { Caller } from '../../cli/sample/caller.js';
import { freePort } from '../../cli/embedded/ports.js';
import { findBinary, launch, READY, ROOT, startInfrastructure } from '../support/stack.js';
import { eventually, folderForTest, halfSignedDossier, stoppedLater } from './helpers.js';

const read = (name: string) => readFileSync(join(ROOT, name), 'utf8');
const lastStage = read('Dockerfile')
  .split(/^FROM /m)
  .at(-1)!;
const instructions = (name: string) =>
  [...lastStage.matchAll(new RegExp(`^${name} (.*)$`, 'gm'))].map(([, rest]) => rest);

/** The file with its variables filled in, by Compose's rules. */
function compose(variables: Record<string, string>) {
  const fill = (_match, name, operator, rest) => {
    if (!name) return '$';
    if (!variables[name] && operator === ':?') throw new Error(`${name}: ${rest}`);
    return variables[name] ?? rest ?? '';
  };
  const reviver = (_key, value) =>
    typeof value === 'string' ? value.replace(/\$\$|\$\{(\w+)(?:(:[-?])([^}]*))?\}/g, fill) : value;
  return parse(read('docker-compose.yml'), reviver, { merge: true });
}

const secret = () => randomBytes(32).toString('hex');
const SECRETS = { POSTGRES_PASSWORD: secret(), COUNTERSIGN_MASTER_KEY: secret(), COUNTERSIGN_OPERATOR_KEY: secret() };

/** Only what the last stage copies, and of node_modules only what package.json needs in production. */
function layOutImage() {
  const app = folderForTest();
  for (const [, from, to] of instructions('COPY').map((copy) => copy.split(' '))) {
    if (to !== 'node_modules') cpSync(from.replace('/app/', ROOT), join(app, to), { recursive: true });
  }
  for (const name of Object.keys(JSON.parse(read('package.json')).dependencies)) {
    mkdirSync(dirname(join(app, 'node_modules', name)), { recursive: true });
    symlinkSync(join(ROOT, 'node_modules', name), join(app, 'node_modules', name));
  }
  return app;
}

test.each(Object.keys(SECRETS))('%s has no default', (name) => {
  expect(() => compose({ ...SECRETS, [name]: '' })).toThrow(name);
});

test('the services refer only to what is there, and are reachable from this machine only', () => {
  const { services, volumes } = compose(SECRETS);
  for (const { depends_on = {}, volumes: mounts = [], ports = [], image, build } of Object.values<any>(services)) {
    for (const [name, { condition }] of Object.entries<any>(depends_on)) {
      expect(services[name]).toHaveProperty(condition === 'service_healthy' ? 'healthcheck.test' : 'entrypoint');
    }
    for (const mount of mounts) expect(Object.keys(volumes)).toContain(mount.split(':')[0]);
    for (const port of ports) expect(port).toMatch(/^127\.0\.0\.1:/);
    expect(image ?? build).toMatch(/:v?\d|^\.$/);
  }
  expect(instructions('USER')).toEqual(['1000:1000']);
  expect(services.worker.volumes).toEqual([`files:${instructions('VOLUME')[0]}`]);
});

test("the namespace job, the API, the worker and their health checks run as written, on the image's files", async () => {
  const { env: real, url, messages } = stoppedLater(await startInfrastructure());
  const database = new URL(real.DATABASE_URL);
  const { services } = compose({ ...SECRETS, POSTGRES_PASSWORD: database.password });
  const standIns = {
    'postgres:5432': database.host,
    'temporal:7233': real.TEMPORAL_ADDRESS,
    'mail:1025': new URL(real.COUNTERSIGN_SMTP_URL).host,
    '/data/files': real.COUNTERSIGN_FILES_DIR,
    '0.0.0.0': '127.0.0.1',
    '3000': real.COUNTERSIGN_PORT,
    '3001': String(await freePort()),
  };
  const names = /postgres:5432|temporal:7233|mail:1025|\/data\/files|0\.0\.0\.0|\b300[01]$/;
  const app = layOutImage();
  symlinkSync(await findBinary('temporal'), join(app, 'temporal'));
  const imageEnv = instructions('ENV').flatMap((line) => line.split(' ').map((pair) => pair.split('=')));

  function start(name: string, command?: string[]) {
    const service = services[name];
    const variables = [...(service.build ? imageEnv : []), ...Object.entries<string>(service.environment)];
    const env = Object.fromEntries(
      variables.map(([key, value]) => [key, value.replace(names, (found) => standIns[found])]),
    );
    command ??= [...(service.entrypoint ?? JSON.parse(instructions('ENTRYPOINT')[0])), ...service.command];
    return stoppedLater(launch(command!, { cwd: app, env: { ...env, PATH: app + delimiter + process.env.PATH } }));
  }
  const health = () =>
    Promise.all(['api', 'worker'].map((name) => start(name, services[name].healthcheck.test.slice(1)).exited));

  // Compose runs a job again at every start.
  expect(await start('temporal-namespace').exited).toBe(0);
  expect(await start('temporal-namespace').exited).toBe(0);
  expect(await health()).toEqual([1, 1]);
  await Promise.all([start('api').prints(READY), start('worker').prints(READY)]);
  expect(await health()).toEqual([0, 0]);

  const { key } = await Caller.ofNewOrganization(url, SECRETS.COUNTERSIGN_OPERATOR_KEY);
  await (await halfSignedDossier(url, key)).finish();
  await eventually(async () => expect(await messages()).not.toEqual([]));
  expect((await fetch(`${url}/assets/signing.js`)).status).toBe(200);
});

// Builds dist/. Every step runs even when an earlier one failed, so that one run reports every fault.
import { spawnSync } from 'node:child_process';
import { chmodSync, existsSync, mkdirSync, readdirSync, readlinkSync, renameSync, rmSync } from 'node:fs';
import { symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { BUILD_STAMP, fingerprint, readIfThere, ROOT, sourcesFingerprint } from './fingerprint.js';

const LOCK = '.cache/build.lock';

/** @param {unknown} error */
const codeOf = (error) => /** @type {NodeJS.ErrnoException} */ (error).code;

function lockIsAbandoned() {
  try {
    const [pid, since] = readlinkSync(LOCK).split(' ').map(Number);
    process.kill(Number(pid), 0);
    // After a restart the id may be another program's, and no build takes this long.
    return Date.now() - Number(since) > 300_000;
  } catch (error) {
    return codeOf(error) === 'ESRCH';
  }
}

/** The lock is a symbolic link, which is made together with its content. */
async function takeLock() {
  mkdirSync('.cache', { recursive: true });
  for (let tries = 0; ; tries++) {
    try {
      symlinkSync(`${process.pid} ${Date.now()}`, LOCK);
      process.on('exit', () => rmSync(LOCK, { force: true }));
      return;
    } catch (error) {
      if (codeOf(error) !== 'EEXIST') throw error;
    }
    if (lockIsAbandoned()) rmSync(LOCK, { force: true });
    else if (tries === 0) console.log('  Waiting for another build to finish');
    await sleep(200);
  }
}

/**
 * @param {string} tool
 * @param {string[]} args
 */
function run(tool, args) {
  const env = { ...process.env, CHECKPOINT_DISABLE: '1' };
  const { status, stdout, stderr, error } = spawnSync(join('node_modules/.bin', tool), args, { env, encoding: 'utf8' });
  if (error) throw new Error(`${tool} could not be started (${error.message}). Run "npm ci".`);
  if (status !== 0) throw new Error(stdout + stderr);
}

function generatePrismaClient() {
  const stamp = 'prisma/generated/.schema';
  const schema = fingerprint(['prisma/schema', 'prisma.config.ts', 'package-lock.json']);
  if (readIfThere(stamp) === schema) return;
  run('prisma', ['generate']);
  writeFileSync(stamp, schema);
}

/** tsc leaves the output of a deleted source behind, where it would be packed. */
function removeOrphanedOutput() {
  for (const file of readdirSync('dist', { recursive: true, encoding: 'utf8' })) {
    const stem = /^(.*)\.d\.ts$/.exec(file)?.[1];
    if (!stem || existsSync(`${stem}.ts`)) continue;
    for (const ending of ['.js', '.js.map', '.d.ts']) rmSync(join('dist', stem + ending), { force: true });
  }
}

function compile() {
  try {
    run('tsc', ['--incremental', '--tsBuildInfoFile', 'dist/.tsbuildinfo']);
  } finally {
    removeOrphanedOutput();
    if (existsSync('dist/cli/main.js')) chmodSync('dist/cli/main.js', 0o755);
  }
}

async function bundleWorkflows() {
  const { bundleWorkflowCode, DefaultLogger } = await import('@temporalio/worker');
  const workflowsPath = join(ROOT, 'dist/workflows/index.js');
  const { code } = await bundleWorkflowCode({ workflowsPath, logger: new DefaultLogger('WARN') });
  // A worker that starts meanwhile must not read half a bundle.
  writeFileSync('dist/workflow-bundle.tmp', code);
  renameSync('dist/workflow-bundle.tmp', 'dist/workflow-bundle.js');
}

async function bundlePages() {
  const { buildWeb } = await import('./build-web.js');
  await buildWeb();
}

/** @type {Record<string, () => void | Promise<void>>} */
const STEPS = {
  'Generating the database client': generatePrismaClient,
  'Compiling TypeScript': compile,
  'Bundling the workflows': bundleWorkflows,
  'Bundling the pages': bundlePages,
};

process.chdir(ROOT);
await takeLock();
const sources = sourcesFingerprint();
mkdirSync('dist', { recursive: true });
rmSync(BUILD_STAMP, { force: true });

const failed = [];
for (const [name, step] of Object.entries(STEPS)) {
  console.log(`  ${name}`);
  try {
    await step();
  } catch (error) {
    console.error(error instanceof Error ? error.message.trim() : error);
    failed.push(name);
  }
}

if (failed.length > 0) {
  console.error(`The build failed at: ${failed.join('; ')}.`);
  process.exit(1);
}
writeFileSync(BUILD_STAMP, sources);

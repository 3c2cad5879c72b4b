// Installs and builds, each only when needed. It runs before anything is installed, so it imports only Node's own.
import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { BUILD_STAMP, readIfThere, ROOT, sourcesFingerprint } from './fingerprint.js';

/** @typedef {Record<string, { version?: string, optional?: boolean }>} Packages */

/** @param {string} path */
const readJson = (path) => JSON.parse(readIfThere(join(ROOT, path)) ?? '{}');

function refuseOldNode() {
  /** @type {string} */
  const least = readJson('package.json').engines.node.replace('>=', '');
  if (process.versions.node.localeCompare(least, 'en', { numeric: true }) >= 0) return;
  console.error(`Countersign needs Node.js ${least} or later, and this is Node.js ${process.versions.node}.`);
  process.exit(1);
}

/** npm lists what it installed once it has finished, so an install by hand counts and an interrupted one does not. */
function isInstalled() {
  /** @type {Packages} */
  const wanted = readJson('package-lock.json').packages;
  /** @type {Packages} */
  const present = readJson('node_modules/.package-lock.json').packages ?? {};
  return Object.entries(wanted).every(([path, { version, optional }]) =>
    present[path] ? present[path].version === version : path === '' || optional,
  );
}

/**
 * @param {string} title
 * @param {string} command
 * @param {string[]} args
 */
function run(title, command, args) {
  console.log(title);
  const { status, error } = spawnSync(command, args, { cwd: ROOT, stdio: 'inherit' });
  if (error) console.error(`${command} could not be started: ${error.message}`);
  if (status !== 0) process.exit(status ?? 1);
}

refuseOldNode();
if (!isInstalled()) {
  // The build needs the development packages, which NODE_ENV=production would leave out.
  const args = ['ci', '--include=dev', '--no-audit', '--no-fund', '--loglevel=error'];
  run('Installing packages (the first time, this takes a minute or two)', 'npm', args);
}
if (readIfThere(BUILD_STAMP) !== sourcesFingerprint()) run('Building', process.execPath, ['scripts/build.js']);

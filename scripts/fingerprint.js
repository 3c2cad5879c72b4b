// Tells whether dist/ was built from the sources as they are now.
import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const ROOT = fileURLToPath(new URL('..', import.meta.url));
export const BUILD_STAMP = join(ROOT, 'dist/.sources');

/** @param {string} path */
export const readIfThere = (path) => (existsSync(path) ? readFileSync(path, 'utf8') : undefined);

/**
 * @param {string} path from the root
 * @returns {string[]}
 */
function filesUnder(path) {
  const stats = statSync(join(ROOT, path), { throwIfNoEntry: false });
  if (!stats || path === join('prisma', 'generated')) return [];
  if (stats.isFile()) return [path];
  const names = readdirSync(join(ROOT, path)).filter((name) => !name.startsWith('.'));
  return names.sort().flatMap((name) => filesUnder(join(path, name)));
}

/**
 * By content, because a checkout or a copy changes every file's time.
 * @param {string[]} paths files and folders, from the root
 */
export function fingerprint(paths) {
  const hash = createHash('sha256');
  for (const file of paths.flatMap(filesUnder)) hash.update(`${file}\0`).update(readFileSync(join(ROOT, file)));
  return hash.digest('hex');
}

export function sourcesFingerprint() {
  /** @type {{ include: string[] }} */
  const { include } = JSON.parse(readFileSync(join(ROOT, 'tsconfig.json'), 'utf8'));
  return fingerprint([...include, 'web', 'scripts', 'tsconfig.json', 'prisma.config.ts', 'package-lock.json']);
}

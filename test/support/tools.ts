// The system tools that judge our output, and what a test does when one is missing.
import { spawnSync } from 'node:child_process';
import { accessSync, constants } from 'node:fs';
import { delimiter, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { test } from '@jest/globals';

export type Tool =
  | 'qpdf'
  | 'pdfsig'
  | 'pdftoppm'
  | 'pdftotext'
  | 'pdffonts'
  | 'openssl'
  | 'pyhanko'
  | 'certomancer-csc'
  | 'chromium'
  | 'soffice'
  | 'xmlsec1'
  | 'freeradius'
  | 'softhsm2-util';

const VENV = fileURLToPath(new URL('../../.cache/venv/bin', import.meta.url));
const MAC_CHROME = '/Applications/Google Chrome.app/Contents/MacOS/Google Chrome';

const INSTALL_JUDGES =
  'run: python3 -m venv .cache/venv && .cache/venv/bin/pip install -r test/support/requirements.txt';

const CURES: Record<Tool, string> = {
  qpdf: 'install the package qpdf',
  pdfsig: 'install the package poppler-utils',
  pdftoppm: 'install the package poppler-utils',
  pdftotext: 'install the package poppler-utils',
  pdffonts: 'install the package poppler-utils',
  openssl: 'install the package openssl',
  pyhanko: INSTALL_JUDGES,
  'certomancer-csc': INSTALL_JUDGES,
  chromium: 'install the package chromium-headless-shell or chromium, or set CHROME_BIN',
  freeradius: 'install the package freeradius',
  xmlsec1: 'install the package xmlsec1',
  'softhsm2-util': 'install the package softhsm2',
  soffice: 'install the packages libreoffice-writer-nogui and libreoffice-calc-nogui',
};

function isExecutable(path: string) {
  try {
    accessSync(path, constants.X_OK);
    return true;
  } catch {
    return false;
  }
}

function hasPyhanko(python: string) {
  const probe = 'import importlib.util, sys; sys.exit(importlib.util.find_spec("pyhanko") is None)';
  return spawnSync(python, ['-c', probe]).status === 0;
}

const onPath = (name: string) => (process.env.PATH ?? '').split(delimiter).map((folder) => join(folder, name));

function search(tool: Tool) {
  if (tool === 'pyhanko') return [join(VENV, 'python'), ...onPath('python3')].filter(isExecutable).find(hasPyhanko);
  if (tool === 'certomancer-csc') return [join(VENV, tool), ...onPath(tool)].find(isExecutable);
  if (tool === 'freeradius') return [...onPath(tool), '/usr/sbin/freeradius', ...onPath('radiusd')].find(isExecutable);
  if (tool !== 'chromium') return onPath(tool).find(isExecutable);
  // The headless shell is the same engine without the browser's own interface, which takes as long again to run.
  const browsers = ['chromium-headless-shell', 'chromium', 'chromium-browser', 'google-chrome'].flatMap(onPath);
  return [process.env.CHROME_BIN ?? '', ...browsers, MAC_CHROME].find(isExecutable);
}

const found = new Map<Tool, string | undefined>();

function find(tool: Tool) {
  if (!found.has(tool)) found.set(tool, search(tool));
  return found.get(tool);
}

const complaint = (tool: Tool) => `${tool} is missing: ${CURES[tool]}`;

/** The tool's executable; for pyhanko, the Python that has it. */
export function toolPath(tool: Tool): string {
  const path = find(tool);
  if (!path) throw new Error(complaint(tool));
  return path;
}

/** Jest's `test` (with `.each`), skipped with a notice when a tool is missing. In CI a missing tool is a failure. */
export function testWith(...tools: Tool[]): typeof test | typeof test.skip {
  const missing = tools.filter((tool) => !find(tool));
  if (missing.length === 0) return test;
  const reason = missing.map(complaint).join('; ');
  if (process.env.CI) throw new Error(reason);
  process.stderr.write(`Skipping a test, because ${reason}\n`);
  return test.skip;
}

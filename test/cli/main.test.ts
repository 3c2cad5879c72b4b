import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from '@jest/globals';
import { countersign, launch, MAIN, ROOT } from '../support/stack.js';

test('the built file runs as a program and gives its version', async () => {
  const run = launch([MAIN, '--version']);
  expect(await run.exited).toBe(0);
  expect(run.output().trim()).toBe(JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8')).version);
});

test.each([
  [['--help'], 0, /dev [^]*demo [^]*api [^]*worker [^]*serve [^]*recover [^]*sign /],
  [['dev', '--help'], 0, /--data DIR/],
  [['sign', '--help'], 0, /--p12/],
  [['serv'], 2, /Did you mean "serve"/],
  [['constructor'], 2, /no command "constructor"/],
  [['dev', '--prot', '1'], 2, /--prot/],
  [['dev', '--port', 'eighty'], 2, /--port must be a number/],
  [['dev', '--data', MAIN], 1, /cannot be the data folder.*--data/],
  [['demo', '--out', MAIN], 1, /cannot take the files.*--out/],
  [['api', '--port', '1'], 2, /--port/],
  [['serve'], 1, /DATABASE_URL is not set[^]*COUNTERSIGN_MASTER_KEY is not set/],
  [['recover'], 1, /TEMPORAL_ADDRESS is not set/],
])('countersign %j ends with %i and no stack trace', async (args, code, said) => {
  const run = countersign(args);
  expect(await run.exited).toBe(code);
  expect(run.output()).toMatch(said);
  expect(run.output()).not.toMatch(/^\s+at /m);
});

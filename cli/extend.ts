// `countersign extend`: raises a file's signatures to a level, or renews their archive timestamp.
import { parseArgs } from 'node:util';
import { extendFile } from '../trust/index.js';
import { UsageError } from './errors.js';
import { read, readIfGiven, writeAtomically } from './sign/files.js';
import { COMMON, COMMON_HELP, exitCodeOf, oneOf, TEXT, twoFiles } from './sign/flags.js';
import { withSources } from './sign/sources.js';

const HELP = `Usage: countersign extend IN OUT --tsa URL [OPTIONS]

Raises each PAdES, CAdES or XAdES signature in IN, whoever made it, and writes OUT, which may be IN.

  --level NAME          T, LT or LTA (default). LTA on a file that has it renews the timestamp
  --content FILE        What IN signs, if it is detached
${COMMON_HELP}`;

async function extend(args: string[]): Promise<void> {
  const options = { ...COMMON, level: TEXT, content: TEXT };
  const { values: flags, positionals } = parseArgs({ args, options, allowPositionals: true });
  if (flags.help) return console.log(HELP);
  const [input, output] = twoFiles(positionals, 'the signed file');
  const level = oneOf('level', flags.level, ['T', 'LT', 'LTA'] as const) ?? 'LTA';
  if (!flags.tsa && level !== 'LT') throw new UsageError(`Level ${level} needs a timestamp: give --tsa URL.`);
  const [bytes, content] = [await read(input), await readIfGiven(flags.content)];
  const { password } = flags;
  const extended = await withSources(flags, (sources) => extendFile(bytes, { ...sources, level, content, password }));
  await writeAtomically(output, extended.bytes);
  console.log(`Wrote ${output}, at level ${level}.`);
}

export const extendCommand = (args: string[]): Promise<number> => exitCodeOf('extend', () => extend(args));

// `countersign timestamp`: proves that a file existed by now.
import { basename, extname } from 'node:path';
import { parseArgs } from 'node:util';
import { timestampFile } from '../trust/index.js';
import { digests } from '../trust/types.js';
import { UsageError } from './errors.js';
import { assertApart, read, writeAtomically } from './sign/files.js';
import { COMMON, COMMON_HELP, exitCodeOf, oneOf, TEXT, twoFiles } from './sign/flags.js';
import { withSources } from './sign/sources.js';

const HELP = `Usage: countersign timestamp IN OUT --tsa URL [OPTIONS]

Timestamps any file, and writes the proof to OUT.

  --as NAME             tsr: the authority's response. tsd: an envelope that holds the file too.
                        pdf: the PDF with a document timestamp (default: by OUT's ending, else tsr)
  --digest NAME         sha256 (default), sha384 or sha512
${COMMON_HELP}`;

const KINDS = ['tsr', 'tsd', 'pdf'] as const;

async function timestamp(args: string[]): Promise<void> {
  const options = { ...COMMON, as: TEXT, digest: TEXT };
  const { values: flags, positionals } = parseArgs({ args, options, allowPositionals: true });
  if (flags.help) return console.log(HELP);
  const [input, output] = twoFiles(positionals, 'the file to timestamp');
  if (!flags.tsa) throw new UsageError('Give the timestamp authority: --tsa URL.');
  const as =
    oneOf('as', flags.as, KINDS) ?? KINDS.find((kind) => extname(output).toLowerCase() === `.${kind}`) ?? 'tsr';
  const terms = { as, digest: oneOf('digest', flags.digest, digests), name: basename(input), password: flags.password };
  const bytes = await read(input);
  if (as === 'tsr') await assertApart(input, output);
  await writeAtomically(output, await withSources(flags, (sources) => timestampFile(bytes, { ...sources, ...terms })));
  console.log(`Wrote ${output}.`);
}

export const timestampCommand = (args: string[]): Promise<number> => exitCodeOf('timestamp', () => timestamp(args));

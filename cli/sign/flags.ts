// What `sign`, `extend` and `timestamp` share on the command line.
import { TrustError } from '../../trust/errors.js';
import { codeOf, messageOf, UsageError } from '../errors.js';

export const TEXT = { type: 'string' } as const;
export const TEXTS = { type: 'string', multiple: true } as const;

export const COMMON = { password: TEXT, tsa: TEXTS, trust: TEXTS, help: { type: 'boolean', short: 'h' } } as const;

export const COMMON_HELP = `  --password TEXT       The PDF's password, if it needs one to open
  --tsa URL             An RFC 3161 timestamp authority. Repeat it for spares. Credentials go in
                        the URL or, for the first, in COUNTERSIGN_TSA_AUTH: USER:PASSWORD or a token
  --trust FILE          Roots under which revocation data may be fetched: PEM, DER or a trusted
                        list. May be repeated`;

const CURES: Record<string, string> = {
  password_required: 'Use --password.',
  pkcs12_password_wrong: 'Use --p12-password or COUNTERSIGN_P12_PASSWORD.',
  content_required: 'Use --content.',
  revocation_missing: 'Name the roots with --trust, or use --level T.',
};

export function oneOf<Value extends string>(
  flag: string,
  given: string | undefined,
  values: readonly Value[],
): Value | undefined {
  const value = values.find((candidate) => candidate.toLowerCase() === given?.toLowerCase());
  if (value !== undefined || given === undefined) return value;
  throw new UsageError(`--${flag} takes ${values.join(', ')}, not "${given}".`);
}

export function twoFiles([input, output, ...extra]: string[], what: string): [string, string] {
  if (input && output && extra.length === 0) return [input, output];
  throw new UsageError(`Give two files: ${what}, and where to write it.`);
}

/** Gives the exit code: 0 when done, 1 when refused, 2 for a wrong command line. */
export async function exitCodeOf(command: string, work: () => Promise<void>): Promise<number> {
  try {
    await work();
    return 0;
  } catch (error) {
    const cure = error instanceof TrustError && CURES[error.code];
    console.error(`countersign: ${messageOf(error)}${cure ? ` ${cure}` : ''}`);
    if (!(error instanceof UsageError || codeOf(error)?.startsWith('ERR_PARSE_ARGS'))) return 1;
    console.error(`See "countersign ${command} --help".`);
    return 2;
  }
}

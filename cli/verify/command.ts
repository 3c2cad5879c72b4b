// `countersign verify`: checks a dossier's ZIP or any signed file, with no server.
import { open, readFile } from 'node:fs/promises';
import { parseArgs } from 'node:util';
import { moment } from '../../domain/schemas.js';
import { validate, type ValidateOptions } from '../../trust/index.js';
import { codeOf, messageOf, UsageError } from '../errors.js';
import { withSources } from '../sign/sources.js';
import { describeVerdict, printable, type Verdict } from './describe.js';
import { verifyZip } from './verify-zip.js';

const OPTIONS = {
  json: { type: 'boolean' },
  trust: { type: 'string', multiple: true },
  password: { type: 'string' },
  content: { type: 'string' },
  at: { type: 'string' },
  offline: { type: 'boolean' },
  'require-revocation': { type: 'boolean' },
} as const;

const NOT_CHECKED = {
  trust: 'Whose the certificates are. Anyone can make one in any name: give the root that you trust with --trust.',
  revocation: 'Whether a certificate was revoked.',
  time: 'When it was signed. The times are those that the signatures state.',
  offline: 'Revocations that the file does not hold, since --offline asks nobody.',
  inner: 'The signatures inside the documents, which are only compared by hash. Verify a PDF itself for those.',
};

const CURES: Record<string, string> = {
  ENOENT: 'Check the path.',
  EISDIR: 'Give a file, such as the ZIP as it was downloaded.',
  password_required: 'Use --password.',
  content_required: 'Use --content.',
};
const UNKNOWN =
  'It is neither a ZIP nor a PDF, nor a CAdES or XAdES signature or a timestamp. If its signature is a file of its own, verify that, with --content.';

async function judge(path: string, options: ValidateOptions): Promise<Verdict> {
  const { trust, revocation, time, offline, inner } = NOT_CHECKED;
  const notChecked = !options.trustAnchors ? [trust, revocation, time] : options.revocation ? [] : [offline];
  const file = await open(path);
  try {
    const { buffer: start } = await file.read(Buffer.alloc(2), 0, 2, 0);
    if (start.toString() !== 'PK') return { ...(await validate(await file.readFile(), options)), notChecked };
    if (options.content) throw new Error('A ZIP holds its own files. Leave --content out.');
    if (!options.trustAnchors && (options.at || options.requireRevocation)) {
      throw new Error('--at and --require-revocation are about certificates, so they need --trust.');
    }
    return { ...(await verifyZip(file, (await file.stat()).size, options)), notChecked: [...notChecked, inner] };
  } finally {
    await file.close();
  }
}

function timeOf(text: string): Date {
  const { data } = moment.safeParse(text);
  if (data === undefined) throw new UsageError('--at takes a date or an instant with its zone: 2031-03-01T12:00:00Z.');
  return new Date(data);
}

/** Gives the exit code: 0 when valid, 1 when not, 2 when unreadable. */
export async function verifyCommand(args: string[]): Promise<number> {
  const { values, positionals } = parseArgs({ args, options: OPTIONS, allowPositionals: true });
  const [path] = positionals;
  if (path === undefined || positionals.length > 1) {
    throw new UsageError('Give one file. What a detached signature signs goes after --content.');
  }
  const at = values.at === undefined ? undefined : timeOf(values.at);
  try {
    const content = values.content === undefined ? undefined : await readFile(values.content);
    const terms = { content, at, password: values.password, requireRevocation: values['require-revocation'] };
    const verdict = await withSources(values, ({ trustAnchors, revocation }) =>
      judge(path, { ...terms, trustAnchors, revocation: values.offline ? undefined : revocation }),
    );
    console.log(values.json ? JSON.stringify(verdict, null, 2) : describeVerdict(path, verdict));
    return verdict.valid ? 0 : 1;
  } catch (error) {
    const code = codeOf(error) ?? '';
    const isStrange = code === 'format_unknown' && messageOf(error).startsWith('The file is not a PDF');
    const cause = isStrange ? UNKNOWN : messageOf(error).replace(/\.?$/, '.');
    const message = `Cannot verify ${path}. ${cause} ${CURES[code] ?? ''}`.trim();
    if (values.json) console.log(JSON.stringify({ valid: false, error: message }, null, 2));
    else console.error(`countersign: ${printable(message)}`);
    return 2;
  }
}

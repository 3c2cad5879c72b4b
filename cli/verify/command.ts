// `countersign verify`: checks a dossier's ZIP, an archive's parts or any signed file, with no server.
import { open, readFile } from 'node:fs/promises';
import { parseArgs } from 'node:util';
import { moment } from '../../domain/schemas.js';
import { validate, type ValidateOptions, type Validation } from '../../trust/index.js';
import { codeOf, messageOf, UsageError } from '../errors.js';
import { withSources } from '../sign/sources.js';
import { type GivenPart, judgeArchive } from './archive.js';
import { filesIn } from './contents.js';
import { describeVerdict, printable, type Verdict } from './describe.js';
import { isPart, verifyPart } from './verify-part.js';
import { verifyDossier, type ZipVerdict } from './verify-zip.js';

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

const ONE_FILE = 'Give one file, or the parts of one archive. What a detached signature signs goes after --content.';

async function judgeFile(
  path: string,
  options: ValidateOptions,
  isAlone: boolean,
): Promise<Validation | ZipVerdict | GivenPart> {
  const file = await open(path);
  try {
    const { buffer: start } = await file.read(Buffer.alloc(2), 0, 2, 0);
    const entries = start.toString() === 'PK' ? await filesIn(file, (await file.stat()).size) : null;
    if (!isAlone && !(entries && isPart(entries)))
      throw new UsageError(`${path} is no part of an archive. ${ONE_FILE}`);
    if (!entries) return await validate(await file.readFile(), options);
    if (options.content) throw new Error('A ZIP holds its own files. Leave --content out.');
    if (!options.trustAnchors && (options.at || options.requireRevocation)) {
      throw new Error('--at and --require-revocation are about certificates, so they need --trust.');
    }
    return isPart(entries)
      ? { path, ...(await verifyPart(file, entries, options)) }
      : await verifyDossier(file, entries, options);
  } finally {
    await file.close();
  }
}

/** `reading` is told of each file, so that a failure can name it. */
async function judge(paths: string[], options: ValidateOptions, reading: (path: string) => void): Promise<Verdict> {
  const { trust, revocation, time, offline, inner } = NOT_CHECKED;
  const notChecked = !options.trustAnchors ? [trust, revocation, time] : options.revocation ? [] : [offline];
  const parts: GivenPart[] = [];
  for (const path of paths) {
    reading(path);
    const verdict = await judgeFile(path, options, paths.length === 1);
    if (!('manifest' in verdict))
      return { ...verdict, notChecked: 'files' in verdict ? [...notChecked, inner] : notChecked };
    parts.push(verdict);
  }
  return judgeArchive(parts, [...notChecked, inner]);
}

function timeOf(text: string): Date {
  const { data } = moment.safeParse(text);
  if (data === undefined) throw new UsageError('--at takes a date or an instant with its zone: 2031-03-01T12:00:00Z.');
  return new Date(data);
}

/** Gives the exit code: 0 when valid, 1 when not, 2 when unreadable. */
export async function verifyCommand(args: string[]): Promise<number> {
  const { values, positionals } = parseArgs({ args, options: OPTIONS, allowPositionals: true });
  let [path] = positionals;
  if (path === undefined) throw new UsageError(ONE_FILE);
  const at = values.at === undefined ? undefined : timeOf(values.at);
  try {
    const content = values.content === undefined ? undefined : await readFile(values.content);
    const terms = { content, at, password: values.password, requireRevocation: values['require-revocation'] };
    const verdict = await withSources(values, ({ trustAnchors, revocation }) =>
      judge(
        positionals,
        { ...terms, trustAnchors, revocation: values.offline ? undefined : revocation },
        (next) => (path = next),
      ),
    );
    const title = positionals.length > 1 ? `${positionals.length} parts` : path;
    console.log(values.json ? JSON.stringify(verdict, null, 2) : describeVerdict(title, verdict));
    return verdict.valid ? 0 : 1;
  } catch (error) {
    if (error instanceof UsageError && positionals.length > 1) throw error;
    const code = codeOf(error) ?? '';
    const isStrange = code === 'format_unknown' && messageOf(error).startsWith('The file is not a PDF');
    const cause = isStrange ? UNKNOWN : messageOf(error).replace(/\.?$/, '.');
    const message = `Cannot verify ${path}. ${cause} ${CURES[code] ?? ''}`.trim();
    if (values.json) console.log(JSON.stringify({ valid: false, error: message }, null, 2));
    else console.error(`countersign: ${printable(message)}`);
    return 2;
  }
}

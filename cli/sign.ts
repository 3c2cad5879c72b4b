// `countersign sign`: one PAdES signature from a PKCS#12 file, with no server.
import { randomUUID } from 'node:crypto';
import { open, readFile, realpath, rename, rm, stat } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { createInterface } from 'node:readline';
import { Writable } from 'node:stream';
import { parseArgs } from 'node:util';
import {
  assertUsable,
  createSigner,
  describeCertificate,
  readPkcs12,
  signPdf,
  TrustError,
  type Box,
  type Content,
  type Credential,
  type Slot,
} from '../trust/index.js';
import { codeOf, messageOf, UsageError } from './errors.js';

const HELP = `Usage: countersign sign IN OUT --p12 FILE [OPTIONS]

Signs the PDF IN (PAdES B-B) and writes OUT, which may be IN. Earlier signatures stay valid.

  --p12 FILE            The key and its certificates, as .p12 or .pfx
  --p12-password TEXT   Its password. Other users of this machine can see a flag, so prefer
                        COUNTERSIGN_P12_PASSWORD, or leave both out to be asked
  --password TEXT       The PDF's password, if it needs one to open
  --name TEXT           Who signs (default: the name in the certificate)
  --reason TEXT         Why
  --location TEXT       Where
  --box PAGE,X,Y,W,H    Show the signature here: points from the top left of the page as it is
                        displayed. Without a box, the signature is invisible
  --text TEXT           What to write in the box (default: the name)
  --image FILE          A PNG to show in the box instead

Example: countersign sign lease.pdf signed.pdf --p12 ada.p12 --box 1,72,650,180,60`;

const TEXT = { type: 'string' } as const;
const OPTIONS = {
  p12: TEXT,
  'p12-password': TEXT,
  password: TEXT,
  name: TEXT,
  reason: TEXT,
  location: TEXT,
  box: TEXT,
  text: TEXT,
  image: TEXT,
  help: { type: 'boolean', short: 'h' },
} as const;

const FILE_FAULTS: Record<string, string> = {
  ENOENT: 'there is no such file or folder',
  EISDIR: 'it is a folder',
  ENOTDIR: 'a part of its path is not a folder',
  EACCES: 'permission is denied',
  ENOSPC: 'the disk is full',
};
const FLAG_CURES: Record<string, string> = {
  password_required: 'Use --password.',
  pkcs12_password_wrong: 'Use --p12-password or COUNTERSIGN_P12_PASSWORD.',
};
const FIELD = 'signature';

function parseBox(text: string): Box {
  const values = text.split(',').map((part) => (/^\s*\d+(\.\d+)?\s*$/.test(part) ? Number(part) : NaN));
  const [page = 0, x = NaN, y = NaN, width = 0, height = 0] = values;
  if (values.length === 5 && Number.isInteger(page) && page >= 1 && x >= 0 && y >= 0 && width > 0 && height > 0) {
    return { page, x, y, width, height };
  }
  throw new UsageError(`--box takes PAGE,X,Y,WIDTH,HEIGHT in points, such as 1,72,650,180,60, not "${text}".`);
}

function parseRequest(args: string[]) {
  const { values, positionals } = parseArgs({ args, options: OPTIONS, allowPositionals: true });
  if (values.help) return undefined;
  const [input, output, ...extra] = positionals;
  if (!input || !output || extra.length > 0) throw new UsageError('Give two files: the PDF, and where to write it.');
  if (!values.p12) throw new UsageError('Give the key to sign with: --p12 FILE.');
  if (values.text !== undefined && values.image !== undefined)
    throw new UsageError('Give --text or --image, not both.');
  if ((values.text ?? values.image) !== undefined && values.box === undefined) {
    throw new UsageError('--text and --image need --box, which says where to show them.');
  }
  return {
    ...values,
    input,
    output,
    p12: values.p12,
    box: values.box === undefined ? undefined : parseBox(values.box),
  };
}
type Request = NonNullable<ReturnType<typeof parseRequest>>;

const fileFault = (action: string, path: string, cause: unknown) =>
  new Error(`Cannot ${action} ${path}: ${FILE_FAULTS[codeOf(cause) ?? ''] ?? messageOf(cause)}.`, { cause });

const read = (path: string) =>
  readFile(path).catch((error: unknown) => {
    throw fileFault('read', path, error);
  });

/** The file holds either what it held before or all of the bytes. One that is replaced keeps its permissions. */
async function writeAtomically(path: string, bytes: Uint8Array): Promise<void> {
  const target = await realpath(path).catch(() => path);
  const existing = await stat(target).catch(() => undefined);
  if (existing && !existing.isFile())
    throw new Error(`Cannot write ${path}: it is not a file. Give the name of a file.`);
  const temporary = join(dirname(target), `.countersign-${randomUUID()}.tmp`);
  try {
    const file = await open(temporary, 'wx', existing?.mode);
    await file
      .writeFile(bytes)
      .then(() => file.sync())
      .finally(() => file.close());
    await rename(temporary, target);
  } catch (error) {
    await rm(temporary, { force: true }).catch(() => {});
    throw fileFault('write', path, error);
  }
}

function askHidden(question: string): Promise<string> {
  const nowhere = new Writable({ write: (_chunk, _encoding, done) => done() });
  const terminal = createInterface({ input: process.stdin, output: nowhere, terminal: true });
  process.stderr.write(question);
  return new Promise<string>((resolve, reject) => {
    terminal.once('line', resolve);
    terminal.once('close', () => reject(new Error('No password was given. Nothing was signed.')));
  }).finally(() => {
    terminal.close();
    process.stderr.write('\n');
  });
}

async function loadCredential({ p12, 'p12-password': flag }: Request): Promise<Credential> {
  const bytes = await read(p12);
  const given = flag ?? process.env.COUNTERSIGN_P12_PASSWORD;
  try {
    return readPkcs12(bytes, given ?? '');
  } catch (error) {
    if (given !== undefined || codeOf(error) !== 'pkcs12_password_wrong' || !process.stdin.isTTY) throw error;
    return readPkcs12(bytes, await askHidden(`Password for ${basename(p12)}: `));
  }
}

async function sign(request: Request): Promise<void> {
  const { box, password, reason, location } = request;
  const bytes = await read(request.input);
  const png = request.image === undefined ? undefined : await read(request.image);
  const credential = await loadCredential(request);
  const time = new Date();
  assertUsable(credential.chain, time);
  const certificate = describeCertificate(credential.chain[0] ?? new Uint8Array());
  const name = request.name ?? certificate.commonName ?? certificate.subject;

  const slot: Slot | undefined = box && { id: '1', fields: [{ id: FIELD, kind: 'signature', boxes: [box] }] };
  const content: Content = png ? { kind: 'image', png } : { kind: 'handwriting', text: request.text ?? name };
  const signed = await signPdf(bytes, {
    signer: createSigner(credential),
    slot,
    values: slot && { [FIELD]: content },
    caption: [`Signed by ${name}`, `${time.toISOString().slice(0, 16).replace('T', ' ')} UTC`],
    name,
    reason,
    location,
    password,
    time,
  });

  await writeAtomically(request.output, signed.bytes);
  if (signed.hiddenFields.length > 0) {
    console.error("countersign: The PDF's certification allows no new visible field, so the signature is invisible.");
  }
  console.log(`Wrote ${request.output}, signed by ${name}.`);
}

/** Gives the exit code: 0 when signed, 1 when refused, 2 for a wrong command line. */
export async function signCommand(args: string[]): Promise<number> {
  try {
    const request = parseRequest(args);
    if (request) await sign(request);
    else console.log(HELP);
    return 0;
  } catch (error) {
    const cure = error instanceof TrustError && FLAG_CURES[error.code];
    console.error(`countersign: ${messageOf(error)}${cure ? ` ${cure}` : ''}`);
    if (!(error instanceof UsageError || codeOf(error)?.startsWith('ERR_PARSE_ARGS'))) return 1;
    console.error('See "countersign sign --help".');
    return 2;
  }
}

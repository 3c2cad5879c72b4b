// `countersign verify`: checks a dossier's ZIP or a signed PDF, with no server.
import { X509Certificate } from 'node:crypto';
import { type FileHandle, open, readFile } from 'node:fs/promises';
import { parseArgs } from 'node:util';
import { type VerifyOptions, verifyPdf } from '../../trust/index.js';
import { codeOf, messageOf, UsageError } from '../errors.js';
import { describeVerdict, printable, type Verdict } from './describe.js';
import { verifyZip } from './verify-zip.js';

const OPTIONS = {
  json: { type: 'boolean' },
  trust: { type: 'string', multiple: true },
  password: { type: 'string' },
} as const;

const NOT_CHECKED = {
  trust: 'Whose the certificates are. Anyone can make one in any name: give the root that you trust with --trust.',
  revocation: 'Whether a certificate was revoked.',
  time: 'When it was signed. The times are those that the signatures state.',
  changes: 'What was changed between one signature and the next.',
  inner: 'The signatures inside the documents, which are only compared by hash. Verify a PDF itself for those.',
};

const CURES: Record<string, string> = {
  ENOENT: 'Check the path.',
  EISDIR: 'Give a file, such as the ZIP as it was downloaded.',
  password_required: 'Use --password.',
};

async function readAnchors(path: string): Promise<Uint8Array[]> {
  const blocks = (await readFile(path, 'latin1')).match(/-----BEGIN CERTIFICATE-----[^-]+-----END CERTIFICATE-----/g);
  try {
    if (blocks) return blocks.map((pem) => new X509Certificate(pem).raw);
  } catch {
    // Told below.
  }
  throw new Error(`${path} is not a file of PEM certificates. Give one such as the service's /pki/root.pem.`);
}

async function judge(file: FileHandle, options: VerifyOptions): Promise<Verdict> {
  const { trust, revocation, time, changes, inner } = NOT_CHECKED;
  const always = [...(options.trustAnchors ? [] : [trust]), revocation, time];
  const { buffer: start } = await file.read(Buffer.alloc(2), 0, 2, 0);
  if (start.toString() === 'PK') {
    return { ...(await verifyZip(file, (await file.stat()).size, options)), notChecked: [...always, inner] };
  }
  const verdict = verifyPdf(await file.readFile(), options);
  return { ...verdict, notChecked: verdict.signatures.length > 1 ? [...always, changes] : always };
}

/** Gives the exit code: 0 when valid, 1 when not, 2 when unreadable. */
export async function verifyCommand(args: string[]): Promise<number> {
  const { values, positionals } = parseArgs({ args, options: OPTIONS, allowPositionals: true });
  const [path] = positionals;
  if (path === undefined || positionals.length > 1) throw new UsageError('Give one file: a ZIP or a PDF.');
  try {
    const trustAnchors = values.trust && (await Promise.all(values.trust.map(readAnchors))).flat();
    const file = await open(path);
    const verdict = await judge(file, { trustAnchors, password: values.password }).finally(() => file.close());
    console.log(values.json ? JSON.stringify(verdict, null, 2) : describeVerdict(path, verdict));
    return verdict.valid ? 0 : 1;
  } catch (error) {
    const code = codeOf(error) ?? '';
    const cause = code === 'not_a_pdf' ? 'It is neither a ZIP nor a PDF.' : messageOf(error).replace(/\.?$/, '.');
    const message = `Cannot verify ${path}. ${cause} ${CURES[code] ?? ''}`.trim();
    if (values.json) console.log(JSON.stringify({ valid: false, error: message }, null, 2));
    else console.error(`countersign: ${printable(message)}`);
    return 2;
  }
}

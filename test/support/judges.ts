// What outside tools say about a PDF. Guard a test that uses one with `testWith`.
import { execFile } from 'node:child_process';
import { mkdtemp, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { isAbsolute, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { runPythonScript } from './run/python.js';
import { type Tool, toolPath } from './tools.js';

/** pyHanko's analysis of changes can run for minutes on a densely linked file. */
const TIME_LIMIT = 60_000;

interface Options {
  password?: string;
}

/** Runs a tool on files that exist only meanwhile. An argument that is bytes becomes a file's path. */
export async function runTool(tool: Tool, args: (string | Uint8Array)[], accepted = [0]) {
  const folder = await mkdtemp(join(tmpdir(), 'countersign-judge-'));
  try {
    const paths = args.map((arg, index) => (typeof arg === 'string' ? arg : join(folder, `file-${index}`)));
    for (const [index, arg] of args.entries()) if (typeof arg !== 'string') await writeFile(paths[index], arg);
    if (tool === 'pyhanko' && isAbsolute(paths[0]) && paths[0].endsWith('.py')) {
      const { code, stdout, stderr } = await runPythonScript(paths, TIME_LIMIT);
      if (accepted.includes(code)) return { stdout, stderr };
      throw Object.assign(new Error(`${paths[0]} ended with ${code}:\n${stderr}`), { code });
    }
    return await new Promise<{ stdout: Buffer; stderr: string }>((resolve, reject) => {
      const limits = { encoding: 'buffer', timeout: TIME_LIMIT, maxBuffer: 2 ** 28 } as const;
      execFile(toolPath(tool), paths, limits, (error, stdout, stderr) => {
        if (error?.killed) reject(new Error(`${tool} gave no answer within ${TIME_LIMIT / 1000} s`));
        else if (error && !accepted.includes(error.code as number)) reject(error);
        else resolve({ stdout, stderr: stderr.toString() });
      });
    });
  } finally {
    await rm(folder, { recursive: true });
  }
}

export interface Verdict {
  field: string;
  intact: boolean;
  coversRevision: boolean;
  /** Every later revision holds only changes that this signature allows. */
  changesAllowed: boolean;
  /** It chains to `rootPem`. */
  trusted: boolean;
  /** The /Name of the signature. */
  signerName: string | null;
  /** The common name in its certificate. */
  certificateName: string | null;
  /** With `longTermDays`: 'holds', or why it does not. */
  longTerm?: string;
}

interface PyhankoOptions extends Options {
  rootPem?: string;
  /**
   * Also asks whether each signature will be valid as B-LTA so many days from now, given only `rootPem` and what the
   * file holds, and provided that its document timestamps are renewed in time.
   */
  longTermDays?: number;
}

async function askPyhanko(
  subject: 'signatures' | 'timestamps',
  bytes: Uint8Array,
  { password = '', rootPem, longTermDays }: PyhankoOptions,
): Promise<Verdict[]> {
  const script = fileURLToPath(new URL('judges.py', import.meta.url));
  const root = rootPem ? Buffer.from(rootPem) : '';
  const { stdout } = await runTool('pyhanko', [script, subject, bytes, password, root, `${longTermDays ?? ''}`]);
  return JSON.parse(stdout.toString());
}

/** One verdict a signature, in signing order. Document timestamps are not among them. */
export const judgeWithPyhanko = (bytes: Uint8Array, options: PyhankoOptions = {}) =>
  askPyhanko('signatures', bytes, options);

/** One verdict a document timestamp, oldest first. */
export const judgeTimestampsWithPyhanko = (bytes: Uint8Array, options: Omit<PyhankoOptions, 'longTermDays'> = {}) =>
  askPyhanko('timestamps', bytes, options);

/** Poppler lists a field once for each of its widgets, and a document timestamp as a signature of unknown type. */
async function askPdfsig(subject: 'signatures' | 'timestamps', bytes: Uint8Array, { password = '' }: Options) {
  const { stdout } = await runTool('pdfsig', ['-nocert', '-upw', password, bytes], [0, 1, 2]);
  const verdicts = new Map<string, { field: string; valid: boolean; coversFile: boolean }>();
  for (const entry of stdout
    .toString()
    .split(/^Signature #/m)
    .slice(1)) {
    if (entry.includes('- Signature Type: unknown') !== (subject === 'timestamps')) continue;
    const field = /Field Name: (.*)/.exec(entry)?.[1] ?? '';
    const valid = entry.includes('Signature is Valid') && verdicts.get(field)?.valid !== false;
    verdicts.set(field, { field, valid, coversFile: entry.includes('- Total document signed') });
  }
  return [...verdicts.values()];
}

/** One verdict a signature field. Document timestamps are not among them. */
export const judgeWithPdfsig = (bytes: Uint8Array, options: Options = {}) => askPdfsig('signatures', bytes, options);

/** The document timestamps. Poppler tells what they cover, but cannot verify them. */
export const timestampsByPdfsig = async (bytes: Uint8Array, options: Options = {}) =>
  (await askPdfsig('timestamps', bytes, options)).map(({ field, coversFile }) => ({ field, coversFile }));

/** The warnings and errors of `qpdf --check`. */
export async function qpdfProblems(bytes: Uint8Array, { password = '' }: Options = {}): Promise<string[]> {
  const { stderr } = await runTool('qpdf', ['--check', `--password=${password}`, bytes], [0, 2, 3]);
  return stderr.split('\n').filter(Boolean);
}

/** qpdf's description of the file: `acroform`, `encrypt`, `pages`, and the objects in `qpdf[1]`. */
export async function qpdfJson(bytes: Uint8Array, { password = '' }: Options = {}) {
  const { stdout } = await runTool('qpdf', ['--json=2', `--password=${password}`, bytes], [0, 3]);
  return JSON.parse(stdout.toString());
}

/** The text of the pages, with what their fields show. */
export async function pdfText(bytes: Uint8Array, { password = '', page }: Options & { page?: number } = {}) {
  const range = page ? ['-f', `${page}`, '-l', `${page}`] : [];
  return (await runTool('pdftotext', ['-layout', '-upw', password, ...range, bytes, '-'])).stdout.toString();
}

/** A page as Poppler displays it, one pixel a unit. */
export async function renderPage(bytes: Uint8Array, { password = '', page = 1 }: Options & { page?: number } = {}) {
  const range = ['-f', `${page}`, '-l', `${page}`];
  const { stdout } = await runTool('pdftoppm', ['-r', '72', '-cropbox', '-upw', password, ...range, bytes]);
  const [header, columns, rows] = /^P6\s(\d+) (\d+)\s255\s/.exec(stdout.toString('latin1', 0, 32)) ?? [];
  const [width, height, pixels] = [Number(columns), Number(rows), stdout.subarray(header.length)];
  return {
    width,
    height,
    pixels,
    /** The smallest box around the pixels of a colour. */
    boundsOf(matches: (red: number, green: number, blue: number) => boolean) {
      let [left, top, right, bottom] = [width, height, 0, 0];
      for (let at = 0; at < width * height; at++) {
        if (!matches(pixels[3 * at], pixels[3 * at + 1], pixels[3 * at + 2])) continue;
        const [x, y] = [at % width, Math.floor(at / width)];
        [left, top, right, bottom] = [Math.min(left, x), Math.min(top, y), Math.max(right, x + 1), y + 1];
      }
      return right > 0 ? { x: left, y: top, width: right - left, height: bottom - top } : undefined;
    },
  };
}

/** Converts an office file with LibreOffice: a process and a profile of its own for each. */
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { access, constants, mkdir, mkdtemp, readFile, rm, stat, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { delimiter, isAbsolute, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import pLimit from 'p-limit';
import { formLimits } from '../../domain/dossier/fields/limits.js';
import { Refusal, wait } from '../../domain/errors.js';
import { inMegabytes, limits } from '../../domain/limits.js';
import type { Format } from './formats.js';
import { PROFILE } from './profile.js';

const CURE = 'Export it as a PDF, and upload that.';

const failed = (fault: string): Refusal =>
  new Refusal('conversion_failed', `The document could not be converted: it ${fault}. ${CURE}`);

// oxlint-disable-next-line node/no-process-env -- Where programs are is the system's to say, and no setting of ours.
const searchPath = (): string => process.env.PATH ?? '';

async function findProgram(): Promise<string> {
  for (const folder of searchPath().split(delimiter).filter(isAbsolute)) {
    for (const path of [join(folder, 'soffice'), join(folder, 'libreoffice')]) {
      if (
        await access(path, constants.X_OK).then(
          () => true,
          () => false,
        )
      )
        return path;
    }
  }
  throw new Refusal(
    'conversion_unavailable',
    `Office files are converted with LibreOffice, which this service lacks. ${CURE} Or ask the operator to install LibreOffice.`,
  );
}

const conversions = pLimit(formLimits.conversions);

async function inTurn<T>(work: () => Promise<T>): Promise<T> {
  if (conversions.pendingCount >= formLimits.conversionsWaiting)
    throw wait('unavailable', 'Too many documents are waiting to be converted. Try again shortly.', 15);
  return conversions(work);
}

/** `disarmed` is called only when it is this file's turn, so that those who wait hold no memory. */
export async function convertToPdf(
  { filter, extensions }: Format,
  disarmed: () => Promise<{ bytes: Uint8Array } | { fault: string }>,
): Promise<Buffer> {
  const program = await findProgram();
  return inTurn(async () => {
    const source = await disarmed();
    if ('fault' in source) throw failed(source.fault);
    const folder = await mkdtemp(join(tmpdir(), 'countersign-office-'));
    try {
      const [input, output] = [join(folder, `Document.${extensions[0]}`), join(folder, 'Document.pdf')];
      await mkdir(join(folder, 'profile/user'), { recursive: true });
      await writeFile(join(folder, 'profile/user/registrymodifications.xcu'), PROFILE);
      await writeFile(input, source.bytes);
      await run(program, folder, [`--infilter=${filter}`, '--convert-to', 'pdf', '--outdir', folder, input]);
      // LibreOffice exits with 0 also when it could not read the file.
      const made = await stat(output).catch(() => null);
      if (!made) throw failed('is damaged or has a password, or LibreOffice lacks the part that reads it');
      if (made.size > limits.fileBytes) throw failed(`makes a PDF of more than ${inMegabytes(limits.fileBytes)}`);
      return await readFile(output);
    } finally {
      await rm(folder, { recursive: true, force: true, maxRetries: 3 });
    }
  });
}

async function run(program: string, folder: string, task: string[]): Promise<void> {
  const profile = `-env:UserInstallation=${pathToFileURL(join(folder, 'profile')).href}`;
  const child = spawn(program, [profile, '--headless', '--norestore', '--nolockcheck', ...task], {
    cwd: folder,
    // A document can quote the environment, and ours holds the service's secrets.
    env: { PATH: searchPath(), HOME: folder, TMPDIR: folder, LANG: 'C.UTF-8' },
    stdio: 'ignore',
    // The program is a script that starts others. As a group they can all be ended.
    detached: true,
  });
  const end = (): void => {
    try {
      if (child.pid !== undefined) process.kill(-child.pid, 'SIGKILL');
    } catch {
      // It has ended already.
    }
  };
  const late = AbortSignal.timeout(formLimits.conversionSeconds * 1000);
  process.once('exit', end);
  try {
    await once(child, 'exit', { signal: late });
  } catch (error) {
    end();
    throw late.aborted ? failed(`takes longer than ${formLimits.conversionSeconds} seconds`) : error;
  } finally {
    process.off('exit', end);
  }
}

/** The work on files that runs on a thread of its own. */
import { type Frame, type Shown, showHtml } from '../../domain/consent/shown.js';
import { Refusal } from '../../domain/errors.js';
import {
  type Box,
  findTags,
  type FormField,
  inspectPdf,
  type OpenOptions,
  type PdfFacts,
  readPkcs12,
  type Credential,
  TrustError,
  type TrustErrorCode,
} from '../../trust/index.js';
import { assertUsablePng } from '../../trust/pdf/appearance/png.js';
import { listFields } from '../../trust/pdf/list-fields.js';
import { disarm } from '../office/disarm.js';
import { type Format, formatOf, formatOrText } from '../office/formats.js';
import { type Line, sourcesOver } from './sources.js';
import { storedJobs } from './stored-jobs.js';
import { trustJobs } from './trust-jobs.js';

export interface PdfInput extends OpenOptions {
  bytes: Uint8Array<ArrayBuffer>;
}

const jobs = {
  ...trustJobs,
  ...storedJobs,

  inspect: ({ bytes, password }: PdfInput): Promise<PdfFacts> => inspectPdf(bytes, { password }),

  findTags: ({ bytes, password, tags }: PdfInput & { tags: string[] }): Promise<Record<string, Box[]>> =>
    findTags(bytes, tags, { password }),

  listFields: ({ bytes, password }: PdfInput): FormField[] => listFields(bytes, { password }),

  formatOf: ({ bytes }: PdfInput): Format | null => formatOf(bytes),

  formatOrText: ({ bytes }: PdfInput): Format | null => formatOrText(bytes),

  disarm: ({ bytes }: PdfInput): ReturnType<typeof disarm> => disarm(bytes),

  checkImage: ({ png }: { png: Uint8Array }): void => assertUsablePng(png),

  readPkcs12: ({ file, password }: { file: Uint8Array; password: string }): Credential => readPkcs12(file, password),

  showHtml: ({ html, frame }: { html: string; frame: Frame }): Shown => showHtml(html, frame),
};

export type Jobs = typeof jobs;

/** An error loses its class and its code on the way out of a thread, so a refusal travels as a value. */
export type Outcome =
  | { result: unknown }
  | { code: TrustErrorCode; message: string }
  | { refusal: Pick<Refusal, 'code' | 'message' | 'errors'> };

export default async function run({
  job,
  input,
  line,
}: {
  job: keyof Jobs;
  input: object;
  line?: Line;
}): Promise<Outcome> {
  try {
    return { result: await jobs[job]({ ...input, ...(line && sourcesOver(line)) } as never) };
  } catch (error) {
    if (error instanceof TrustError) return { code: error.code, message: error.message };
    if (error instanceof Refusal)
      return { refusal: { code: error.code, message: error.message, errors: error.errors } };
    throw error;
  }
}

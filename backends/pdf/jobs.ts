/** The PDF work that runs on a thread of its own. */
import { createHash } from 'node:crypto';
import { once } from 'node:events';
import type { MessagePort } from 'node:worker_threads';
import {
  type Box,
  findTags,
  type FormField,
  inspectPdf,
  type OpenOptions,
  type PdfFacts,
  prepareFields,
  readPkcs12,
  type Credential,
  type Signer,
  type SignOptions,
  signPdf,
  type Slot,
  TrustError,
  type TrustErrorCode,
} from '../../trust/index.js';
import { assertUsablePng } from '../../trust/pdf/appearance/png.js';
import { listFields } from '../../trust/pdf/list-fields.js';
import { disarm } from '../office/disarm.js';
import { type Format, formatOf, formatOrText } from '../office/formats.js';

export interface PdfInput extends OpenOptions {
  bytes: Uint8Array<ArrayBuffer>;
}

export interface SignInput extends PdfInput, Omit<SignOptions, 'signer'> {
  /** Every signer's fields, for a file's first signature. */
  prepare: Slot[];
  /** The bytes after this many are given back as the tail. */
  uploadSize: number;
}

export interface SignOutput {
  tail: Uint8Array;
  hash: string;
  hiddenFields: string[];
}

/** The key stays with its backend. The thread sends what is to be signed over the port. */
function signerOver(port: MessagePort, chain: Signer['chain']): Signer {
  return {
    chain,
    async sign(data) {
      port.postMessage(data);
      const [signature] = (await once(port, 'message')) as [Uint8Array];
      return signature;
    },
  };
}

const jobs = {
  inspect: ({ bytes, password }: PdfInput): Promise<PdfFacts> => inspectPdf(bytes, { password }),

  findTags: ({ bytes, password, tags }: PdfInput & { tags: string[] }): Promise<Record<string, Box[]>> =>
    findTags(bytes, tags, { password }),

  listFields: ({ bytes, password }: PdfInput): FormField[] => listFields(bytes, { password }),

  formatOf: ({ bytes }: PdfInput): Format | null => formatOf(bytes),

  formatOrText: ({ bytes }: PdfInput): Format | null => formatOrText(bytes),

  disarm: ({ bytes }: PdfInput): ReturnType<typeof disarm> => disarm(bytes),

  checkImage: ({ png }: { png: Uint8Array }): void => assertUsablePng(png),

  readPkcs12: ({ file, password }: { file: Uint8Array; password: string }): Credential => readPkcs12(file, password),

  async sign(input: SignInput & { port: MessagePort; chain: Signer['chain'] }): Promise<SignOutput> {
    const { bytes, prepare, uploadSize, port, chain, ...options } = input;
    const prepared = prepare.length > 0 ? await prepareFields(bytes, prepare, options) : bytes;
    const signed = await signPdf(prepared, { ...options, signer: signerOver(port, chain) });
    return {
      tail: new Uint8Array(signed.bytes.subarray(uploadSize)),
      hash: createHash('sha256').update(signed.bytes).digest('hex'),
      hiddenFields: signed.hiddenFields,
    };
  },
};

export type Jobs = typeof jobs;

/** An error loses its class and its code on the way out of a thread, so a refusal travels as a value. */
export type Outcome = { result: unknown } | { code: TrustErrorCode; message: string };

export default async function run({ job, input }: { job: keyof Jobs; input: never }): Promise<Outcome> {
  try {
    return { result: await jobs[job](input) };
  } catch (error) {
    if (error instanceof TrustError) return { code: error.code, message: error.message };
    throw error;
  }
}

/** Signing and renewing a stored file. Each job gives back only what is to be stored. */
import { createHash } from 'node:crypto';
import type { Instant } from '../../domain/time.js';
import {
  completeSignature,
  extendFile,
  type FileTerms,
  type Format,
  type LevelOptions,
  type OpenOptions,
  prepareFields,
  prepareSignature,
  type SignatureDraft,
  type Signer,
  signFile,
  type Slot,
  timestampFile,
} from '../../trust/index.js';
import { readToken } from '../../trust/timestamp/token.js';
import { describeCertificate } from '../../trust/x509/certificate.js';

export interface Stored extends OpenOptions {
  /** A PDF's bytes after this many are its tail. A file of any other format is stored whole. */
  uploadSize: number;
}

export interface SignInput extends FileTerms {
  bytes: Uint8Array<ArrayBuffer>;
  format: Format;
  /** Every signer's fields, for a PDF's first signature. */
  prepare?: Slot[] | undefined;
  /** `bytes` are an earlier signer's CAdES, which this signature joins. */
  joins?: boolean | undefined;
}

export interface SignOutput {
  tail: Uint8Array;
  isWhole: boolean;
  hash: string;
  size: number;
  hiddenFields: string[];
  /** When the certificate of its archive timestamp expires. Null below LTA. */
  protectedUntil: Instant | null;
}

interface Made {
  bytes: Uint8Array;
  hiddenFields?: string[];
}

async function startOf({ bytes, prepare = [], joins, ...terms }: SignInput): Promise<[Uint8Array, Partial<FileTerms>]> {
  if (joins) return [bytes, { beside: bytes }];
  return [prepare.length > 0 ? await prepareFields(bytes, prepare, terms) : bytes, {}];
}

/** Gives `make` a timestamper that notes its last token, which at LTA is the archive timestamp. */
async function output(
  { level, timestamper, uploadSize }: LevelOptions & Stored,
  format: Format,
  make: (watched: LevelOptions) => Promise<Made>,
): Promise<SignOutput> {
  let last: Uint8Array | undefined;
  const { bytes, hiddenFields = [] } = await make({
    timestamper: timestamper && {
      tokenSize: () => timestamper.tokenSize(),
      stamp: async (hash, digest) => (last = await timestamper.stamp(hash, digest)),
    },
  });
  const certificate = level === 'LTA' && last && readToken(last, [], 'archive').certificate;
  const isWhole = format !== 'pades';
  return {
    tail: new Uint8Array(bytes.subarray(isWhole ? 0 : uploadSize)),
    isWhole,
    hash: createHash('sha256').update(bytes).digest('hex'),
    size: bytes.length,
    hiddenFields,
    protectedUntil: certificate ? describeCertificate(certificate).notAfter.toISOString() : null,
  };
}

/** A PDF's archive timestamp covers all its signatures. In the other formats each signature needs its own. */
function signed(input: LevelOptions & Stored, format: Format, sign: (options: LevelOptions) => Promise<Made>) {
  return output(input, format, async (watched) => {
    if (format === 'pades' || input.level !== 'LTA') return sign(watched);
    const { bytes } = await sign({ ...watched, level: 'LT' });
    return extendFile(bytes, { ...input, ...watched });
  });
}

export const storedJobs = {
  async sign(input: SignInput & Stored & LevelOptions & { signer: Signer }): Promise<SignOutput> {
    const [bytes, more] = await startOf(input);
    return signed(input, input.format, (watched) => signFile(bytes, { ...input, ...more, ...watched }));
  },

  /** With `complete`, for a key that must know every hash before it signs any. */
  async prepare(input: SignInput & { chain: Uint8Array[]; tokenSize: number }): Promise<SignatureDraft> {
    const [bytes, more] = await startOf(input);
    return prepareSignature(bytes, { ...input, ...more });
  },

  complete: ({
    draft,
    signature,
    ...input
  }: { draft: SignatureDraft; signature: Uint8Array } & Stored & LevelOptions) =>
    signed(input, draft.format, async (watched) => ({
      bytes: await completeSignature(draft, signature, { ...input, ...watched }),
      hiddenFields: draft.format === 'pades' ? draft.hiddenFields : [],
    })),

  renew({ bytes, format, ...given }: Pick<SignInput, 'bytes' | 'format'> & Stored & LevelOptions): Promise<SignOutput> {
    const input = { ...given, level: 'LTA' } as const;
    return output(input, format, async (watched) =>
      format === 'pades'
        ? { bytes: await timestampFile(bytes, { ...input, ...watched, as: 'pdf' }) }
        : extendFile(bytes, { ...input, ...watched }),
    );
  },
};

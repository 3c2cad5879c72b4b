/** One way in for validation: the format is told from the bytes. */
import { readCades } from './cms/cades.js';
import { containerOf } from './cms/unwrap.js';
import { TrustError } from './errors.js';
import type { OpenOptions } from './pdf/types.js';
import { readPades } from './pdf/validation/read-pades.js';
import { formatFor } from './sign.js';
import { readTimestampFile } from './timestamp/files.js';
import type { TrustOptions } from './types.js';
import type { Findings } from './validation/findings.js';
import { judge } from './validation/judge.js';
import type { Validation } from './validation/report.js';
import { readXades } from './xml/xades.js';

export interface ReadOptions extends OpenOptions {
  /** What a detached signature or a timestamp is of. */
  content?: Uint8Array | undefined;
}

export interface ValidateOptions extends ReadOptions, TrustOptions {
  /** The moment for which the verdict is given. Now by default. */
  at?: Date | undefined;
  /** A certificate is not good unless something says that it was not revoked. */
  requireRevocation?: boolean | undefined;
}

const GIVE_SIGNATURE =
  'If a signature came as a file of its own, give that as the file, and what it signs as the content.';

function unknownFormat({ length }: Uint8Array): TrustError {
  if (length === 0) return new TrustError('file_empty', 'The file is empty. Check that it was saved and sent whole.');
  const cause = 'The file is not a PDF, a CAdES or XAdES signature, or a timestamp.';
  return new TrustError('format_unknown', `${cause} ${GIVE_SIGNATURE}`);
}

/** `certificates` are looked at when a signature or a timestamp lacks its own. */
export function readSigned(bytes: Uint8Array, options: ReadOptions & { certificates?: Uint8Array[] } = {}): Findings {
  // First, since an envelope may hold a PDF.
  const container = containerOf(bytes);
  if (container) return container === 'signature' ? readCades(bytes, options) : readTimestampFile(bytes, options);
  const format = formatFor(bytes);
  if (format === 'cades') throw unknownFormat(bytes);
  if (format === 'xades') return readXades(bytes, options);
  // To pass over it would let a verdict on the PDF be taken for one on the content.
  if (options.content)
    throw new TrustError('option_invalid', `A PDF holds what it signs, so it takes no content. ${GIVE_SIGNATURE}`);
  return readPades(bytes, { password: options.password });
}

/** Validates every signature and timestamp of a PDF, a CAdES or XAdES file, a TSR or a TSD, from any producer. */
export async function validate(bytes: Uint8Array, options: ValidateOptions = {}): Promise<Validation> {
  const { content, password, trustAnchors = [], intermediates = [] } = options;
  const anchors = trustAnchors.map((anchor) => ('certificate' in anchor ? anchor.certificate : anchor));
  return judge(readSigned(bytes, { content, password, certificates: [...intermediates, ...anchors] }), options);
}

// Opens and reads a CAdES file: .p7m, .p7s, or any other CMS SignedData.
import { TrustError } from '../errors.js';
import type { Findings } from '../validation/findings.js';
import { damaged, readOid, sameBytes } from '../x509/ber.js';
import { contentOf, type Content } from './check-signer.js';
import { readClaims } from './claims.js';
import { CONTENT } from './oids.js';
import { coverageOf, SignatureReader } from './read.js';
import { parseSignedData, signerAt, type SignedData } from './structure.js';
import { unwrap } from './unwrap.js';
import { dataOfFile } from './validation-data.js';

export interface ReadOptions {
  /** What a detached signature or a timestamp is of. */
  content?: Uint8Array | undefined;
  /** Looked at when the file lacks the certificate of a signer or of a timestamp authority. */
  certificates?: Uint8Array[] | undefined;
}

export const contentRequired = () =>
  new TrustError('content_required', 'The file does not hold what it is about. Give that file too, as the content.');

/** The content that a file holds or else is given, and a problem if it has both and they differ. */
export function chooseContent(enclosed: Uint8Array | undefined, given: Uint8Array | undefined) {
  const differs = enclosed && given && !sameBytes(enclosed, given);
  const bytes = enclosed ?? given;
  return {
    content: bytes && contentOf(bytes),
    problems: differs ? ['The content that was given is not the content that the file holds.'] : [],
  };
}

export const describeContent = ({ parts }: Content, enclosed: unknown): string =>
  `the ${parts[0]?.length} bytes ${enclosed ? 'that the file holds' : 'of the separate file'}`;

export function openCades(bytes: Uint8Array, given?: Uint8Array) {
  const { ber, problems } = unwrap(bytes, ['signature'], 'a CAdES signature');
  const cms = parseSignedData(ber);
  if (readOid(cms.contentType) === CONTENT.tstInfo) throw damaged('it is a timestamp token in an odd encoding');
  const chosen = chooseContent(cms.content, given);
  return {
    cms,
    content: chosen.content,
    coversFile: problems.length === 0,
    problems: [...problems, ...chosen.problems],
  };
}

/** The signers' positions in signing order. DER sorts them by their bytes, so the claimed times know better. */
export function signingOrder({ signers }: SignedData): number[] {
  const times = signers.map(({ signed }) => readClaims(signed).claimedTime);
  const positions = [...signers.keys()];
  return times.includes(null) ? positions : positions.sort((a, b) => Number(times[a]) - Number(times[b]));
}

export function readCades(bytes: Uint8Array, options: ReadOptions = {}): Findings {
  const { cms, content, coversFile, problems } = openCades(bytes, options.content);
  const reader = new SignatureReader(cms, options.certificates);
  const signatures = signingOrder(cms).map((index) => {
    if (!content) throw contentRequired();
    const coverage = coverageOf(describeContent(content, cms.content), content);
    return { ...reader.signature(signerAt(cms, index), content), ...coverage, coversFile };
  });
  return { format: 'cades', signatures, documentTimestamps: [], data: dataOfFile(cms), problems };
}

// CAdES baseline signatures (ETSI EN 319 122-1), in three steps: prepare, have the key sign, complete.
import { assertSigned, digestOf } from '../algorithms.js';
import { TrustError } from '../errors.js';
import { reaches, type Draft, type LevelOptions, type Packaging, type Statement } from '../types.js';
import { readBer, readOctets, readOid, sameBytes } from '../x509/ber.js';
import { contentRequired, openCades, signingOrder } from './cades-file.js';
import { contentOf, type Content } from './check-signer.js';
import type { Claims } from './claims.js';
import { encodeSignedData, encodeSignerInfo, withAttribute, withData, withDigest, withSigner } from './edit.js';
import { assertIntact, isClosed, raise, withTimestamps, withValidationData } from './levels.js';
import { ATTRIBUTE } from './oids.js';
import { SignatureReader } from './read.js';
import { assembleCms, signedAttributesOf, signerInfoOf } from './signed-data.js';
import { MAX_SIGNERS, parseAttributes, parseSignedData, parseSignerInfo, signerAt, tooMany } from './structure.js';
import { valuesOf, type SignedData, type SignerInfo } from './structure.js';
import { noData } from './validation-data.js';

export { readCades } from './cades-file.js';
export { extractContent } from './extract.js';

export interface CadesTerms extends Statement, Pick<Claims, 'fileName' | 'mimeType'> {
  chain: readonly Uint8Array[];
  /** `enveloping` by default. A file that is there already keeps its own. */
  packaging?: Packaging | undefined;
  /** A CAdES signature of this content, which the new one joins. */
  beside?: Uint8Array | undefined;
  /** The file is a CAdES signature, and its signer at this index, from 0, is countersigned. */
  countersign?: number | undefined;
  /** What a detached signature signs, when it is countersigned. Level LTA needs it. */
  content?: Uint8Array | undefined;
}

export interface CadesDraft extends Draft {
  format: 'cades';
  packaging: Packaging;
  /** The file that the signature joins. */
  host?: Uint8Array | undefined;
  /** The position there of the signer that is countersigned. */
  parent?: number | undefined;
  /** Only where it is still needed: to be enclosed, or for a parent's archive timestamp. */
  content?: Uint8Array | undefined;
}

const invalid = (message: string) => new TrustError('option_invalid', message);

function openToChange(bytes: Uint8Array, given: Uint8Array | undefined) {
  const { cms, content, problems } = openCades(bytes, given);
  if (problems[0]) throw invalid(`${problems[0]} Give the signature as it was made, with the content that it signs.`);
  if (cms.signers.length === 0)
    throw new TrustError('not_signed', 'The file holds no signature. Sign its content first.');
  return { cms, content, order: signingOrder(cms) };
}

/** Opens a file that is to gain a signature. */
function openHost(bytes: Uint8Array, given: Uint8Array | undefined) {
  const { cms, content, order } = openToChange(bytes, given);
  if (isClosed(cms)) {
    throw invalid(
      'The file has an old kind of archive timestamp, which another signature would break. Sign apart from it.',
    );
  }
  const reader = new SignatureReader(cms);
  if (content) order.forEach((index, at) => assertIntact(reader.signature(signerAt(cms, index), content), at + 1));
  if (Math.max(reader.signatures, order.length) >= MAX_SIGNERS) throw tooMany('signatures with this one', MAX_SIGNERS);
  return { cms, content, order, packaging: cms.content ? ('enveloping' as const) : ('detached' as const) };
}

/** Where a new signature goes, and what it signs. */
type Place = Pick<CadesDraft, 'packaging' | 'host' | 'parent' | 'content'> & { signs: Content; type?: string | null };

function placeOf(bytes: Uint8Array, { packaging = 'enveloping', beside, countersign, content }: CadesTerms): Place {
  if (packaging !== 'enveloping' && packaging !== 'detached') {
    throw invalid(`A CAdES signature is enveloping or detached, not ${packaging}.`);
  }
  if (countersign !== undefined) {
    if (beside) throw invalid('A signature stands beside others or countersigns one. Give "beside" or "countersign".');
    const host = openHost(bytes, content);
    const parent = host.order[countersign] ?? countersign;
    const signs = contentOf(signerAt(host.cms, parent).signature);
    return { packaging: host.packaging, host: bytes, parent, content, signs, type: null };
  }
  if (!beside) return { packaging, content: packaging === 'enveloping' ? bytes : undefined, signs: contentOf(bytes) };
  // An enveloping signature may stand for the content that it holds.
  const host = openHost(beside, sameBytes(bytes, beside) ? undefined : bytes);
  if (!host.content) throw contentRequired();
  return { packaging: host.packaging, host: beside, signs: host.content, type: readOid(host.cms.contentType) };
}

export function prepareCades(bytes: Uint8Array, terms: CadesTerms): CadesDraft {
  const { signs, type, ...place } = placeOf(bytes, terms);
  const algorithm = { ...terms.algorithm, digest: digestOf(terms.algorithm) };
  const toBeSigned = signedAttributesOf({
    ...terms,
    // A countersignature is of a signature, not of the file.
    ...(type === null && { fileName: undefined, mimeType: undefined }),
    hash: signs.hash(algorithm.digest),
    contentType: type,
  });
  return { format: 'cades', toBeSigned, algorithm, chain: [...terms.chain], ...place };
}

/** Stands in for content that is known by the hash that was signed. The signature's timestamps use the same digest. */
function signedContent({ toBeSigned }: CadesDraft): Content {
  const [hash] = valuesOf(parseAttributes(readBer(toBeSigned)), ATTRIBUTE.messageDigest);
  return { parts: [], hash: () => readOctets(hash) };
}

async function countersigned(
  host: SignedData,
  index: number,
  own: SignerInfo,
  draft: CadesDraft,
  options: LevelOptions,
) {
  const { level = 'B' } = options;
  const parent = signerAt(host, index);
  const read = (signer: SignerInfo) =>
    new SignatureReader(host).countersignature(readBer(encodeSignerInfo(signer)), parent);
  const withOwn = (signer: SignerInfo) =>
    withSigner(host, index, withAttribute(parent, ATTRIBUTE.countersignature, encodeSignerInfo(signer)));

  if (level === 'LTA') {
    // An archive timestamp belongs to the parent, and covers it with all its countersignatures.
    const content = host.content ?? draft.content;
    if (!content) throw contentRequired();
    return raise(withOwn(own), [index], contentOf(content), options);
  }
  const stamped = reaches(level, 'T') ? await withTimestamps(own, read(own), options) : own;
  return level === 'LT' ? withValidationData(withOwn(stamped), index, read(stamped), options) : withOwn(stamped);
}

/** Only the new signature is raised to the level. */
export async function completeCades(
  draft: CadesDraft,
  signature: Uint8Array,
  options: LevelOptions = {},
): Promise<Uint8Array> {
  const { chain, algorithm, toBeSigned, content } = draft;
  assertSigned(chain, toBeSigned, signature, algorithm);
  const signed = { chain, algorithm, signedAttributes: toBeSigned, signature };
  if (!draft.host) {
    const bytes = assembleCms({ ...signed, content });
    if (!reaches(options.level ?? 'B', 'T')) return bytes;
    return encodeSignedData(await raise(parseSignedData(bytes), [0], signedContent(draft), options));
  }

  const own = parseSignerInfo(readBer(signerInfoOf(signed)));
  const host = withData(openCades(draft.host).cms, { ...noData(), certificates: chain });
  if (draft.parent !== undefined) return encodeSignedData(await countersigned(host, draft.parent, own, draft, options));
  const index = host.signers.length;
  const joined = withDigest(withSigner(host, index, own), digestOf(algorithm));
  return encodeSignedData(await raise(joined, [index], signedContent(draft), options));
}

/** Raises every signature of a file, whoever made it. At `LTA`, one that is there already gets a new archive timestamp. */
export async function extendCades(
  bytes: Uint8Array,
  options: LevelOptions & { content?: Uint8Array | undefined },
): Promise<Uint8Array> {
  const { cms, content, order } = openToChange(bytes, options.content);
  if (!content) throw contentRequired();
  return encodeSignedData(await raise(cms, order, content, options));
}

// Raises CMS signatures through the baseline levels (ETSI EN 319 122-1, 6).
import { digestIn, hashOf, isDigest } from '../algorithms.js';
import { TrustError } from '../errors.js';
import { timestamperOf } from '../levels.js';
import { collectValidationData } from '../revocation/collect.js';
import { parseToken } from '../timestamp/token.js';
import { reaches, type Digest, type LevelOptions, type ValidationData } from '../types.js';
import { ARCHIVES, hashIndexOf, imprintV3, OLD_ARCHIVES, type Archived } from './archive.js';
import type { Content } from './check-signer.js';
import { encodeSignedData, encodeSignerInfo, withAttribute, withData, withDigest, withSigner } from './edit.js';
import { withValue, withValueAttributes } from './edit.js';
import { ATTRIBUTE } from './oids.js';
import { SignatureReader, type CmsSignature } from './read.js';
import { parseSignedData, parseSignerInfo, signerAt, valuesOf, type SignedData, type SignerInfo } from './structure.js';
import { timeOfToken } from './timestamps.js';
import { joinData } from './validation-data.js';

const hasOldArchive = ({ unsigned }: SignerInfo) => unsigned.some(({ type }) => OLD_ARCHIVES.includes(type));

/** Whether its certificates and CRLs must stay as they are. */
export const isClosed = (cms: SignedData): boolean => cms.signers.some(hasOldArchive);

/** The signature's own, unless that is one that we no longer use. */
function digestFor({ digestAlgorithm }: SignerInfo): Digest {
  const { name } = digestIn(digestAlgorithm);
  return isDigest(name) ? name : 'sha256';
}

const withCountersignatures = (found: CmsSignature): CmsSignature[] => [
  found,
  ...found.countersignatures.flatMap(withCountersignatures),
];

/** A timestamp would make a broken signature look cared for. */
export function assertIntact(found: CmsSignature, number: number): void {
  for (const { integrity, fault, timestamps } of withCountersignatures(found)) {
    const name =
      found.integrity === 'intact' && integrity !== 'intact' ? 'A countersignature of signature' : 'Signature';
    if (integrity !== 'intact') {
      const cure = 'Check that it is the right file, with the right content, or have it signed again.';
      throw new TrustError('signature_invalid', `${name} ${number} does not verify. ${fault} ${cure}`);
    }
    const broken = timestamps.find((timestamp) => timestamp.integrity === 'broken');
    if (broken) {
      const cure = 'Get the file again from where it came from.';
      throw new TrustError(
        'timestamp_invalid',
        `A timestamp of signature ${number} is broken. ${broken.fault} ${cure}`,
      );
    }
  }
}

/** Level T for a signature and its countersignatures. What has a timestamp already, of any later kind, is left alone. */
export async function withTimestamps(
  signer: SignerInfo,
  found: CmsSignature,
  options: LevelOptions,
): Promise<SignerInfo> {
  if (hasOldArchive(signer)) return signer;
  let stamped = signer;
  for (const [index, counter] of found.countersignatures.entries()) {
    const value = valuesOf(stamped.unsigned, ATTRIBUTE.countersignature)[index];
    if (!value || counter.timestamps.some(({ kind }) => kind === 'archive')) continue;
    const before = parseSignerInfo(value);
    const after = await withTimestamps(before, counter, options);
    if (after !== before) stamped = withValue(stamped, value, encodeSignerInfo(after));
  }
  if (found.timestamps.some(({ kind, integrity }) => kind !== 'content' && integrity === 'intact')) return stamped;
  const digest = digestFor(signer);
  const token = await timestamperOf(options).stamp(hashOf(digest, signer.signature), digest);
  return withAttribute(stamped, ATTRIBUTE.signatureTimestamp, token);
}

/** In a closed file, the newest archive timestamp takes the data, since nothing covers it yet (5.5.3). */
function withOwnData(signer: SignerInfo, data: ValidationData): SignerInfo {
  const archives = ARCHIVES.flatMap((type) => valuesOf(signer.unsigned, type));
  const newest = archives.sort((a, b) => timeOfToken(a) - timeOfToken(b)).at(-1);
  if (!newest) return withValueAttributes(signer, data);
  return withValue(signer, newest, encodeSignedData(withData(parseSignedData(newest.bytes), data)));
}

/** Level LT for `found`, which is the signature at `index` or one of its countersignatures. */
export async function withValidationData(
  cms: SignedData,
  index: number,
  found: CmsSignature,
  options: LevelOptions,
): Promise<SignedData> {
  const signatures = withCountersignatures(found);
  const timestamps = [...new Set(signatures.flatMap((signature) => signature.timestamps))].filter(
    ({ integrity }) => integrity === 'intact',
  );
  const signed = [...signatures, ...timestamps];
  const times = timestamps.filter(({ kind }) => kind === 'signature').map(({ time }) => Number(time));
  const data = await collectValidationData(signed, {
    ...options,
    have: joinData(...signed.map((item) => item.data)),
    after: times.length > 0 ? new Date(Math.max(...times)) : undefined,
  });
  if (data.certificates.length + data.crls.length + data.ocsps.length === 0) return cms;
  return isClosed(cms) ? withSigner(cms, index, withOwnData(signerAt(cms, index), data)) : withData(cms, data);
}

/** The index goes into the token, as an unsigned attribute of the authority's signature. */
async function withArchiveTimestamp(archived: Archived, options: LevelOptions): Promise<SignerInfo> {
  const digest = digestFor(archived.signer);
  const index = hashIndexOf(archived, digest);
  const token = parseToken(await timestamperOf(options).stamp(imprintV3(archived, index, digest), digest));
  const indexed = withSigner(token.cms, 0, withAttribute(token.signer, ATTRIBUTE.hashIndexV3, index));
  return withAttribute(archived.signer, ATTRIBUTE.archiveTimestampV3, encodeSignedData(indexed));
}

/** Raises the signatures at `indexes`, each of which must be intact. One that is at LTA gets a new archive timestamp. */
export async function raise(
  start: SignedData,
  indexes: number[],
  content: Content,
  options: LevelOptions,
): Promise<SignedData> {
  const { level = 'B' } = options;
  let cms = start;
  const read = (index: number) =>
    new SignatureReader(cms, options.intermediates).signature(signerAt(cms, index), content);

  const signatures = indexes.map((index) => ({ index, found: read(index) }));
  signatures.forEach(({ found }, position) => assertIntact(found, position + 1));
  if (!reaches(level, 'T')) return cms;
  for (const { index, found } of signatures) {
    cms = withSigner(cms, index, await withTimestamps(signerAt(cms, index), found, options));
  }
  if (!reaches(level, 'LT')) return cms;
  // All data goes in before the first archive timestamp, so that each of them covers it.
  for (const index of indexes) cms = await withValidationData(cms, index, read(index), options);
  if (!reaches(level, 'LTA')) return cms;
  for (const index of indexes) {
    const signer = await withArchiveTimestamp({ cms, signer: signerAt(cms, index), content }, options);
    cms = withDigest(withSigner(cms, index, signer), digestFor(signer));
  }
  return cms;
}

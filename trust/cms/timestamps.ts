// The timestamps of one CMS signature (ETSI EN 319 122-1, 5.2.8, 5.3, 5.5 and A.1.5).
import { checkToken, imprintOf, parseToken, type Covers } from '../timestamp/token.js';
import type { FoundTimestamp } from '../validation/findings.js';
import type { Ber } from '../x509/ber.js';
import { ARCHIVES, coveredByV2, coveredByV3, type Archived } from './archive.js';
import { contentOf, type Content } from './check-signer.js';
import { ATTRIBUTE } from './oids.js';
import { ifReadable, valuesOf, type Attribute } from './structure.js';

export interface Stamp {
  found: FoundTimestamp;
  value: Ber;
  /** For an archive timestamp: the unsigned values that it protects. */
  covered: Ber[];
}

const REFERENCES = [ATTRIBUTE.certificateReferences, ATTRIBUTE.revocationReferences];
const TIMESTAMPS = [
  ATTRIBUTE.contentTimestamp,
  ATTRIBUTE.signatureTimestamp,
  ATTRIBUTE.cadesCTimestamp,
  ATTRIBUTE.referencesTimestamp,
  ...ARCHIVES,
];

export const countTimestamps = (attributes: Attribute[]): number =>
  TIMESTAMPS.flatMap((type) => valuesOf(attributes, type)).length;

export const timeOfToken = (value: Ber | undefined): number =>
  (value && ifReadable(() => parseToken(value.bytes).time.getTime())) ?? Infinity;

/** Each attribute's type and values, without the header around them. */
const bare = (attributes: Attribute[], types: string[]) =>
  types.flatMap((id) => attributes.filter(({ type }) => type === id).map(({ whole }) => whole.content));

function plainStamps({ signer, content }: Archived, pool: Uint8Array[]): Stamp[] {
  const { signed, unsigned, signature } = signer;
  const read = (values: Ber[], kind: FoundTimestamp['kind'], over: Content) => {
    const covers = imprintOf(over);
    return values
      .map((value) => ({ found: checkToken(value.bytes, covers, kind, pool), value, covered: [] }))
      .sort((a, b) => Number(a.found.time) - Number(b.found.time));
  };
  const cadesC = contentOf(signature, ...bare(unsigned, [ATTRIBUTE.signatureTimestamp, ...REFERENCES]));
  return [
    ...read(valuesOf(signed, ATTRIBUTE.contentTimestamp), 'content', content),
    ...read(valuesOf(unsigned, ATTRIBUTE.signatureTimestamp), 'signature', contentOf(signature)),
    ...read(valuesOf(unsigned, ATTRIBUTE.cadesCTimestamp), 'references', cadesC),
    ...read(valuesOf(unsigned, ATTRIBUTE.referencesTimestamp), 'references', contentOf(...bare(unsigned, REFERENCES))),
  ];
}

function archiveStamps(archived: Archived, pool: Uint8Array[]): Stamp[] {
  const { unsigned } = archived.signer;
  const archives = unsigned.filter(({ type }) => ARCHIVES.includes(type));
  const times = new Map(archives.map((attribute) => [attribute, timeOfToken(attribute.values[0])]));
  const before = (time: Date) => unsigned.filter((attribute) => (times.get(attribute) ?? -Infinity) < time.getTime());

  const read = (type: string, value: Ber): Stamp => {
    let covered: Ber[] | undefined;
    const covers: Covers = (token, digest) => {
      covered =
        type === ATTRIBUTE.archiveTimestampV3
          ? coveredByV3(archived, token, digest)
          : coveredByV2(archived, before(token.time), token, digest);
      return !!covered;
    };
    const found = checkToken(value.bytes, covers, 'archive', pool);
    if (covered || type !== ATTRIBUTE.archiveTimestampV1) return { found, value, covered: covered ?? [] };
    // Producers never agreed on what the first version covers, so a mismatch shows no change.
    const fault = 'It is an archive timestamp of the first version, which is not supported.';
    return { found: { ...found, integrity: 'unsupported', fault }, value, covered: [] };
  };
  return archives
    .flatMap(({ type, values }) => values.map((value) => read(type, value)))
    .sort((a, b) => Number(a.found.time) - Number(b.found.time));
}

/**
 * Innermost first, by what the archive timestamps do cover: a token that was added beside one gains nothing from it,
 * whatever time it states.
 */
export function readTimestamps(archived: Archived, pool: Uint8Array[]): Stamp[] {
  const archives = archiveStamps(archived, pool);
  const depthOf = ({ found, value }: Stamp) =>
    found.kind === 'content' ? archives.length : archives.filter(({ covered }) => covered.includes(value)).length;
  // Among those at one depth, an archive timestamp comes before what it does not cover.
  const rank = (stamp: Stamp) => (stamp.found.kind === 'archive' ? 0.5 : 0) + depthOf(stamp);
  const plain = plainStamps(archived, pool);
  return [...plain, ...archives]
    .map((stamp) => ({ stamp, rank: rank(stamp) }))
    .sort((a, b) => b.rank - a.rank)
    .map(({ stamp }) => stamp);
}

// The timestamps of one CMS signature (ETSI EN 319 122-1, 5.2.8, 5.3, 5.5 and A.1.5).
import { checkToken, imprintOf, parseToken, type Covers } from '../timestamp/token.js';
import type { FoundTimestamp } from '../validation/findings.js';
import type { Ber } from '../x509/ber.js';
import { ARCHIVES, coveredByV2, coveredByV3, leftOutOfV3, type Archived } from './archive.js';
import { contentOf } from './check-signer.js';
import { ATTRIBUTE } from './oids.js';
import { ifReadable, valuesOf, type Attribute } from './structure.js';

export interface Stamp {
  found: FoundTimestamp;
  value: Ber;
  /** For an archive timestamp: the values that it protects. */
  covered: Set<Ber>;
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

/**
 * The attributes of these types after `start`, each without the header around it. The standard has them in the order
 * of `types`; some producers take them as the file has them.
 */
function overAttributes(unsigned: Attribute[], types: string[], ...start: Uint8Array[]): Covers {
  const inFile = unsigned.filter(({ type }) => types.includes(type));
  const inStandard = inFile.toSorted((a, b) => types.indexOf(a.type) - types.indexOf(b.type));
  const readings = [inStandard, inFile].map((list) =>
    imprintOf(contentOf(...start, ...list.map(({ whole }) => whole.content))),
  );
  return (token, digest) => readings.some((covers) => covers(token, digest));
}

function plainStamps({ signer, content }: Archived, pool: Uint8Array[]): Stamp[] {
  const { signed, unsigned, signature } = signer;
  const read = (values: Ber[], kind: FoundTimestamp['kind'], covers: Covers) =>
    values
      .map((value) => ({ found: checkToken(value.bytes, covers, kind, pool), value, covered: new Set<Ber>() }))
      .sort((a, b) => Number(a.found.time) - Number(b.found.time));
  const cadesC = overAttributes(unsigned, [ATTRIBUTE.signatureTimestamp, ...REFERENCES], signature);
  return [
    ...read(valuesOf(signed, ATTRIBUTE.contentTimestamp), 'content', imprintOf(content)),
    ...read(valuesOf(unsigned, ATTRIBUTE.signatureTimestamp), 'signature', imprintOf(contentOf(signature))),
    ...read(valuesOf(unsigned, ATTRIBUTE.cadesCTimestamp), 'references', cadesC),
    ...read(valuesOf(unsigned, ATTRIBUTE.referencesTimestamp), 'references', overAttributes(unsigned, REFERENCES)),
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
    if (covered || type !== ATTRIBUTE.archiveTimestampV1) return { found, value, covered: new Set(covered) };
    // Producers never agreed on what the first version covers, so a mismatch shows no change.
    const fault = 'It is an archive timestamp of the first version, which is not supported.';
    return { found: { ...found, integrity: 'unsupported', fault }, value, covered: new Set() };
  };
  return archives
    .flatMap(({ type, values }) => values.map((value) => read(type, value)))
    .sort((a, b) => Number(a.found.time) - Number(b.found.time));
}

/** The intact archive timestamps of which each covers all those before it. */
function chainOf(archives: Stamp[]): Stamp[] {
  const chain: Stamp[] = [];
  for (const stamp of archives.toSorted((a, b) => a.covered.size - b.covered.size).reverse()) {
    if (stamp.found.integrity === 'intact' && chain.every(({ covered }) => covered.has(stamp.value)))
      chain.unshift(stamp);
  }
  return chain;
}

/**
 * Innermost first. Each intact `archive` does cover all that is listed before it: a token that was added beside one comes
 * after it, whatever time it states, and an archive timestamp outside the chain counts only as one of the signature.
 */
export function readTimestamps(archived: Archived, pool: Uint8Array[]): Stamp[] {
  const archives = archiveStamps(archived, pool);
  const chain = chainOf(archives);
  const last = chain.at(-1);
  if (last && valuesOf(archived.signer.unsigned, ATTRIBUTE.archiveTimestampV3).includes(last.value)) {
    last.found.unsealed = leftOutOfV3(archived, last.covered);
  }
  const others = archives
    .filter((stamp) => !chain.includes(stamp))
    .map((stamp): Stamp =>
      stamp.found.integrity === 'intact' ? { ...stamp, found: { ...stamp.found, kind: 'signature' } } : stamp,
    );
  const placeOf = ({ found, value }: Stamp) =>
    found.kind === 'content' ? -1 : chain.findLastIndex(({ covered }) => !covered.has(value));
  // An archive timestamp does not cover itself, so it heads its own place.
  return [...chain, ...plainStamps(archived, pool), ...others].sort((a, b) => placeOf(a) - placeOf(b));
}

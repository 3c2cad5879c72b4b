// What archive timestamps cover: v3 with its hash index (ETSI EN 319 122-1, 5.5.2 and 5.5.3), and v2 (A.2.4).
import { digestIdentifier, digestIn, hashOf } from '../algorithms.js';
import type { Token } from '../timestamp/token.js';
import type { Digest } from '../types.js';
import { itemsOf, readBer, readOctets, sameBytes, type Ber } from '../x509/ber.js';
import { context, octetString, sequence } from '../x509/der.js';
import { contentOf, type Content } from './check-signer.js';
import { ATTRIBUTE } from './oids.js';
import { membersOf, type Attribute, type SignedData, type SignerInfo } from './structure.js';
import { dataOfFile } from './validation-data.js';

export interface Archived {
  cms: SignedData;
  signer: SignerInfo;
  content: Content;
}

/** These cover the file's certificates and CRLs as a whole, so nothing may be added to either. */
export const OLD_ARCHIVES = [ATTRIBUTE.archiveTimestampV1, ATTRIBUTE.archiveTimestampV2];
export const ARCHIVES = [...OLD_ARCHIVES, ATTRIBUTE.archiveTimestampV3];

const INDEXES = [ATTRIBUTE.hashIndexV1, ATTRIBUTE.hashIndexV2, ATTRIBUTE.hashIndexV3];

/** Something that an index may list, with the values that it stands for. */
interface Entry {
  content: Content;
  values: Ber[];
}

// Each of a signature's archive timestamps lists the same certificates and CRLs, which may be large.
const entriesOfSets = new WeakMap<Ber, Entry[]>();

function entriesOf(set: Ber | undefined): Entry[] {
  if (!set) return [];
  const entries =
    entriesOfSets.get(set) ?? membersOf(set).map((member) => ({ content: contentOf(member.bytes), values: [member] }));
  entriesOfSets.set(set, entries);
  return entries;
}

/** The third index lists each value with its type. The earlier ones list whole attributes. */
function indexable({ cms, signer }: Archived, version: string): Entry[][] {
  const attributes = signer.unsigned.flatMap(({ encodedType, values, whole }) =>
    version === ATTRIBUTE.hashIndexV3
      ? values.map((value) => ({ content: contentOf(encodedType, value.bytes), values: [value] }))
      : [{ content: contentOf(whole.bytes), values }],
  );
  return [entriesOf(cms.certificates), entriesOf(cms.crls), attributes];
}

/** ATSHashIndexV3 of all that the signature has now. */
export function hashIndexOf(archived: Archived, digest: Digest): Uint8Array {
  const lists = indexable(archived, ATTRIBUTE.hashIndexV3).map((entries) =>
    sequence(...entries.map(({ content }) => octetString(content.hash(digest)))),
  );
  return sequence(digestIdentifier(digest), ...lists);
}

export function imprintV3({ cms, signer, content }: Archived, index: Uint8Array, digest: string): Uint8Array {
  return hashOf(digest, cms.contentType.bytes, content.hash(digest), ...signer.fields, index);
}

/** The values that a v3 timestamp covers. Nothing, if it is of other bytes or anything that it lists is gone. */
export function coveredByV3(archived: Archived, token: Token, digest: string): Ber[] | undefined {
  const attribute = token.signer.unsigned.find(({ type }) => INDEXES.includes(type));
  const index = attribute?.values[0];
  if (!index || !sameBytes(token.imprint, imprintV3(archived, index.bytes, digest))) return undefined;

  const lists = itemsOf(index);
  const indexDigest = lists.length > 3 ? digestIn(lists.shift()).name : 'sha256';
  if (!indexDigest) return undefined;
  const hex = (hash: Uint8Array) => Buffer.from(hash).toString('hex');
  const listed = indexable(archived, attribute.type).flatMap((entries, position) => {
    const present = new Map(entries.map((entry) => [hex(entry.content.hash(indexDigest)), entry]));
    return itemsOf(lists[position]).map((hash) => present.get(hex(readOctets(hash))));
  });
  return listed.every((entry) => !!entry) ? [...new Set(listed)].flatMap(({ values }) => values) : undefined;
}

/** The file's revocation data that a v3 timestamp does not cover. */
export function leftOutOfV3({ cms }: Archived, covered: Set<Ber>): Uint8Array[] {
  const rest = entriesOf(cms.crls).flatMap(({ values }) => values.filter((value) => !covered.has(value)));
  const others = readBer(context(1, ...rest.map(({ bytes }) => bytes)));
  const { crls, ocsps } = dataOfFile({ ...cms, certificates: undefined, crls: others });
  return [...crls, ...ocsps];
}

/** The values that a v2 timestamp covers: those of every unsigned attribute that was there before it, `earlier`. */
export function coveredByV2(archived: Archived, earlier: Attribute[], token: Token, digest: string): Ber[] | undefined {
  const { cms, signer, content } = archived;
  const start = [
    cms.encapsulated.bytes,
    ...(cms.content ? [] : content.parts),
    ...[cms.certificates, cms.crls].flatMap((set) => (set ? [set.bytes] : [])),
    ...signer.fields,
  ];
  // Editions of the standard differ on whether the attributes come with the header of their set.
  const attributes = earlier.map(({ whole }) => whole.bytes);
  const matches = [[context(1, ...attributes)], attributes].some((end) =>
    sameBytes(token.imprint, hashOf(digest, ...start, ...end)),
  );
  return matches ? earlier.flatMap(({ values }) => values) : undefined;
}

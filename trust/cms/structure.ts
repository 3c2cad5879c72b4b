// The parts of a CMS SignedData (RFC 5652, 5), each with the bytes that it came in.
import { TrustError } from '../errors.js';
import {
  damaged,
  expectTag,
  isOctetString,
  itemsOf,
  readBer,
  readOctets,
  readOid,
  TAG,
  type Ber,
} from '../x509/ber.js';
import { CONTENT } from './oids.js';

export interface Attribute {
  type: string;
  encodedType: Uint8Array;
  values: Ber[];
  whole: Ber;
}

export interface SignerInfo {
  /** Every field but the unsigned attributes. */
  fields: Uint8Array[];
  id: Ber;
  digestAlgorithm: Ber;
  signedSet: Ber | undefined;
  signed: Attribute[];
  signatureAlgorithm: Ber;
  signature: Uint8Array;
  unsigned: Attribute[];
}

export interface SignedData {
  version: Ber;
  digestAlgorithms: Ber;
  encapsulated: Ber;
  contentType: Ber;
  /** Nothing when it is detached. */
  content: Uint8Array | undefined;
  certificates: Ber | undefined;
  crls: Ber | undefined;
  signers: SignerInfo[];
}

export const MAX_SIGNERS = 100;
const MAX_ATTRIBUTE_VALUES = 1000;

export const tooMany = (what: string, limit: number) =>
  new TrustError('file_too_complex', `The file has over ${limit} ${what}, which is the limit. Ask for a smaller one.`);

/** Takes the next field if it has this tag. */
export const optional = (fields: Ber[], tag: number) => (fields[0]?.tag === tag ? fields.shift() : undefined);

/** The items of a set that may be absent. */
export const membersOf = (set: Ber | undefined): Ber[] => (set ? itemsOf(set, set.tag) : []);

function parseAttribute(whole: Ber): Attribute {
  const [type, values, extra] = itemsOf(whole);
  if (!type || extra) throw damaged('an attribute is malformed');
  return { type: readOid(type), encodedType: type.bytes, values: itemsOf(values, TAG.set), whole };
}

export function parseAttributes(set: Ber | undefined): Attribute[] {
  let count = 0;
  return membersOf(set).map((item) => {
    const attribute = parseAttribute(item);
    count += Math.max(attribute.values.length, 1);
    if (count > MAX_ATTRIBUTE_VALUES) throw tooMany('attributes in one signature', MAX_ATTRIBUTE_VALUES);
    return attribute;
  });
}

export const valuesOf = (attributes: Attribute[], id: string): Ber[] =>
  attributes.flatMap(({ type, values }) => (type === id ? values : []));

export function parseSignerInfo(value: Ber): SignerInfo {
  const all = itemsOf(value);
  const [version, id, digestAlgorithm, ...rest] = all;
  expectTag(version, TAG.integer);
  const signedSet = optional(rest, TAG.context);
  const signatureAlgorithm = expectTag(rest.shift(), TAG.sequence);
  const signature = readOctets(rest.shift());
  const unsignedSet = optional(rest, TAG.context + 1);
  if (!id || rest.length > 0) throw damaged('a signature is malformed');
  return {
    fields: all.filter((field) => field !== unsignedSet).map(({ bytes }) => bytes),
    id,
    digestAlgorithm: expectTag(digestAlgorithm, TAG.sequence),
    signedSet,
    signed: parseAttributes(signedSet),
    signatureAlgorithm,
    signature,
    unsigned: parseAttributes(unsignedSet),
  };
}

/** The one value inside an explicit `[0]`. */
function wrappedIn(wrapper: Ber | undefined): Ber {
  const [value, extra] = itemsOf(wrapper, TAG.context);
  if (!value || extra) throw damaged('its content is malformed');
  return value;
}

/** The fields of a ContentInfo's content, which must be of this type. */
export function fieldsOfContent(bytes: Uint8Array, type: string): Ber[] {
  const [found, content, extra] = itemsOf(readBer(bytes));
  if (readOid(found) !== type || extra) throw damaged('it holds another kind of content');
  return itemsOf(wrappedIn(content));
}

export function parseSignedData(bytes: Uint8Array): SignedData {
  const [version, digestAlgorithms, encapsulated, ...rest] = fieldsOfContent(bytes, CONTENT.signedData);
  const [contentType, wrapper, extra] = itemsOf(encapsulated);
  const content = wrapper && wrappedIn(wrapper);
  const certificates = optional(rest, TAG.context);
  const crls = optional(rest, TAG.context + 1);
  const signers = itemsOf(rest.shift(), TAG.set);
  if (extra || rest.length > 0) throw damaged('it has values that belong to no signature');
  if (signers.length > MAX_SIGNERS) throw tooMany('signatures', MAX_SIGNERS);
  return {
    version: expectTag(version, TAG.integer),
    digestAlgorithms: expectTag(digestAlgorithms, TAG.set),
    encapsulated: expectTag(encapsulated, TAG.sequence),
    contentType: expectTag(contentType, TAG.oid),
    // PKCS#7 let the content be of any type, and signed it without its header.
    content: isOctetString(content) ? readOctets(content) : content?.content,
    certificates,
    crls,
    signers: signers.map(parseSignerInfo),
  };
}

/** For what is not worth failing over: gives nothing when the part cannot be read. */
export function ifReadable<T>(read: () => T): T | undefined {
  try {
    return read();
  } catch (error) {
    if (error instanceof TrustError) return undefined;
    throw error;
  }
}

export function signerAt({ signers }: SignedData, index: number): SignerInfo {
  const signer = signers[index];
  if (signer) return signer;
  throw new TrustError('option_invalid', `The file has no signature at the index ${index}. Count from 0.`);
}

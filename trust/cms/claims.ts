// What a signer states in signed attributes (ETSI EN 319 122-1, 5.2), written and read.
import { assertHash, digestIdentifier } from '../algorithms.js';
import { TrustError } from '../errors.js';
import type { SignaturePolicy, Statement } from '../types.js';
import type { FoundSignature } from '../validation/findings.js';
import { itemsOf, readBer, readOid, readText, readTime, TAG, type Ber } from '../x509/ber.js';
import { context, octetString, oid, sequence, tagged, time, utf8String } from '../x509/der.js';
import { ATTRIBUTE, CONTENT, POLICY_URL } from './oids.js';
import { ifReadable, parseAttributes, valuesOf, type SignerInfo } from './structure.js';

export interface Claims extends Omit<Statement, 'time' | 'algorithm'> {
  /** A PDF has it in its signature dictionary instead. */
  time?: Date | undefined;
  fileName?: string | undefined;
  mimeType?: string | undefined;
}

// No standard attribute names a profile, and an identifier of our own would need an arc too long for some readers.
const PROFILE = 'Signature profile ';

const TYPES = new Map(Object.values(ATTRIBUTE).map((type) => [type, oid(type)]));

export const attribute = (type: string, value: Uint8Array): Uint8Array =>
  sequence(TYPES.get(type) ?? oid(type), tagged(TAG.set, value));

/** An identifier that a caller gave. */
export function policyOid(id: string): Uint8Array {
  const encoded = /^[0-2](\.\d{1,39}){1,30}$/.test(id) ? oid(id) : undefined;
  if (encoded && ifReadable(() => readOid(readBer(encoded))) === id) return encoded;
  throw new TrustError('option_invalid', `The policy "${id}" is not an OID. Write it in digits and dots: 2.999.1.`);
}

function policyIdentifier({ oid: id, hash, digest, url }: SignaturePolicy): Uint8Array {
  assertHash(hash, digest);
  const ascii = url?.replace(/[^!-~]+/g, (others) => Buffer.from(others).toString('hex').replace(/../g, '%$&'));
  const qualifiers = ascii ? [sequence(sequence(oid(POLICY_URL), tagged(TAG.ia5String, Buffer.from(ascii))))] : [];
  return sequence(policyOid(id), sequence(digestIdentifier(digest), octetString(hash)), ...qualifiers);
}

function signingTime(date: Date): Uint8Array {
  if (date.getUTCFullYear() >= 1000 && date.getUTCFullYear() <= 9999) return time(date);
  throw new TrustError('option_invalid', 'The signing time is not a date. Give a valid Date.');
}

export function claimAttributes(claims: Claims): Uint8Array[] {
  const stated = <T>(type: string, value: T | undefined, encode: (value: T) => Uint8Array) =>
    value ? [attribute(type, encode(value))] : [];
  return [
    ...stated(ATTRIBUTE.signingTime, claims.time, signingTime),
    ...stated(ATTRIBUTE.policy, claims.policy, policyIdentifier),
    ...stated(ATTRIBUTE.description, claims.profile, (profile) => utf8String(PROFILE + profile)),
    ...stated(ATTRIBUTE.signingDescription, claims.reason, utf8String),
    ...stated(ATTRIBUTE.signerLocation, claims.location, (place) => sequence(context(1, utf8String(place)))),
    ...stated(ATTRIBUTE.signerAttributesV2, claims.name, (name) =>
      sequence(context(0, sequence(attribute(ATTRIBUTE.commonName, utf8String(name))))),
    ),
    ...stated(ATTRIBUTE.mimeType, claims.mimeType, utf8String),
    ...stated(ATTRIBUTE.contentHints, claims.fileName, (name) => sequence(utf8String(name), oid(CONTENT.data))),
  ];
}

/** Country, locality and postal address, the narrowest first. */
function readLocation(value: Ber): string {
  return itemsOf(value)
    .toReversed()
    .map(({ content }) => readBer(content))
    .flatMap((part) => (part.tag === TAG.sequence ? itemsOf(part) : [part]))
    .map(readText)
    .join(', ');
}

function readName(value: Ber): string | undefined {
  const claimed = parseAttributes(itemsOf(itemsOf(value)[0], TAG.context).find(({ tag }) => tag === TAG.sequence));
  return valuesOf(claimed, ATTRIBUTE.commonName).map(readText)[0];
}

function readProfile(value: Ber): string | undefined {
  const text = readText(value);
  return text.startsWith(PROFILE) ? text.slice(PROFILE.length) : undefined;
}

type FoundClaims = Pick<FoundSignature, 'claimedTime' | 'claimedName' | 'reason' | 'location' | 'policy' | 'profile'>;

export function readClaims(signed: SignerInfo['signed']): FoundClaims {
  const stated = <T>(type: string, read: (value: Ber) => T) => {
    const [value] = valuesOf(signed, type);
    return (value && ifReadable(() => read(value))) || null;
  };
  return {
    claimedTime: stated(ATTRIBUTE.signingTime, readTime),
    claimedName: stated(ATTRIBUTE.signerAttributesV2, readName),
    reason: stated(ATTRIBUTE.signingDescription, readText),
    location: stated(ATTRIBUTE.signerLocation, readLocation),
    policy: stated(ATTRIBUTE.policy, (value) => readOid(itemsOf(value)[0])),
    profile: stated(ATTRIBUTE.description, readProfile),
  };
}

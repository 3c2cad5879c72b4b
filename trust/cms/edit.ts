// Adds to a SignedData. Only the lists around what is added are encoded anew, so nothing that is signed changes.
import { digestIdentifier, digestIn } from '../algorithms.js';
import type { Digest, ValidationData } from '../types.js';
import { itemsOf, readBer, readNumber, readOctets, sameBytes, TAG, type Ber } from '../x509/ber.js';
import { context, integer, oid, sequence, setOf, tagged } from '../x509/der.js';
import { attribute } from './claims.js';
import { ATTRIBUTE, OCSP_RESPONSE } from './oids.js';
import { contentInfoOf } from './signed-data.js';
import { ifReadable, membersOf, parseSignerInfo, type SignedData, type SignerInfo } from './structure.js';

/** RFC 5652, 5.1: for revocation data other than CRLs. */
const VERSION_WITH_OCSP = 5;

const bytesOf = (values: Ber[]) => values.map(({ bytes }) => bytes);

function encodeSigner({ fields }: SignerInfo, unsigned: Uint8Array[]): Uint8Array {
  return sequence(...fields, ...(unsigned.length > 0 ? [context(1, ...unsigned)] : []));
}

const unsignedOf = ({ unsigned }: SignerInfo) => unsigned.map(({ whole }) => whole.bytes);

export const encodeSignerInfo = (signer: SignerInfo) => encodeSigner(signer, unsignedOf(signer));

/** Signers and unsigned attributes keep their order, which tells their history and which old archive timestamps cover. */
export function encodeSignedData(cms: SignedData): Uint8Array {
  const { version, digestAlgorithms, encapsulated, certificates, crls, signers } = cms;
  const fields = [version, digestAlgorithms, encapsulated, certificates, crls].filter((field) => !!field);
  return contentInfoOf(...bytesOf(fields), tagged(TAG.set, ...signers.map(encodeSignerInfo)));
}

/** Always as an attribute of its own, since an archive timestamp may cover those that are there. */
export function withAttribute(signer: SignerInfo, type: string, value: Uint8Array): SignerInfo {
  return parseSignerInfo(readBer(encodeSigner(signer, [...unsignedOf(signer), attribute(type, value)])));
}

/** Puts other bytes in the place of one unsigned value. */
export function withValue(signer: SignerInfo, old: Ber, bytes: Uint8Array): SignerInfo {
  const unsigned = signer.unsigned.map(({ encodedType, values, whole }) =>
    values.includes(old)
      ? sequence(encodedType, tagged(TAG.set, ...values.map((value) => (value === old ? bytes : value.bytes))))
      : whole.bytes,
  );
  return parseSignerInfo(readBer(encodeSigner(signer, unsigned)));
}

export const withSigner = (cms: SignedData, index: number, signer: SignerInfo): SignedData => ({
  ...cms,
  signers: cms.signers.toSpliced(index, 1, signer),
});

export function withDigest(cms: SignedData, digest: Digest): SignedData {
  const listed = membersOf(cms.digestAlgorithms);
  if (listed.some((identifier) => ifReadable(() => digestIn(identifier).name) === digest)) return cms;
  return { ...cms, digestAlgorithms: readBer(setOf(...bytesOf(listed), digestIdentifier(digest))) };
}

function joined(set: Ber | undefined, number: number, more: Uint8Array[]): Ber | undefined {
  const present = bytesOf(membersOf(set));
  const added = more.filter((item) => !present.some((other) => sameBytes(item, other)));
  return added.length > 0 ? readBer(context(number, ...present, ...added)) : set;
}

/** Where level LT keeps its data (ETSI EN 319 122-1, 5.4; RFC 5940). */
export function withData(cms: SignedData, { certificates, crls, ocsps }: ValidationData): SignedData {
  const others = ocsps.map((response) => context(1, oid(OCSP_RESPONSE), response));
  const isOlder = ocsps.length > 0 && readNumber(cms.version) < VERSION_WITH_OCSP;
  return {
    ...cms,
    version: isOlder ? readBer(integer(VERSION_WITH_OCSP)) : cms.version,
    certificates: joined(cms.certificates, 0, certificates),
    crls: joined(cms.crls, 1, [...crls, ...others]),
  };
}

/** The signed part of an OCSPResponse. */
const basicResponse = (response: Uint8Array) =>
  readOctets(itemsOf(itemsOf(itemsOf(readBer(response))[1], TAG.context)[0])[1]);

/** The older place for the same (A.1.1.2, A.1.2.2). */
export function withValueAttributes(signer: SignerInfo, { certificates, crls, ocsps }: ValidationData): SignerInfo {
  const lists = [crls, ocsps.map(basicResponse)].flatMap((list, number) =>
    list.length > 0 ? [context(number, sequence(...list))] : [],
  );
  const withCertificates =
    certificates.length > 0 ? withAttribute(signer, ATTRIBUTE.certificateValues, sequence(...certificates)) : signer;
  return lists.length > 0
    ? withAttribute(withCertificates, ATTRIBUTE.revocationValues, sequence(...lists))
    : withCertificates;
}

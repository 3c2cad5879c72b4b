// What certificates, CRLs and OCSP responses have in common (RFC 5280).
import { type Ber, damaged, expectTag, itemsOf, readBer, readOid, TAG } from './ber.js';

export const withTag = (parts: Ber[], tag: number) => parts.find((part) => part.tag === tag);

/** What an explicit tag wraps. */
export const inside = (element: Ber | undefined) => element && readBer(element.content);

export function readInteger(element: Ber | undefined, tag: number = TAG.integer): bigint {
  const { content } = expectTag(element, tag);
  if (content.length === 0 || content.length > 256) throw damaged('a number is out of range');
  return BigInt.asIntN(content.length * 8, BigInt(`0x${content.toString('hex')}`));
}

export const isTrue = (element: Ber | undefined): boolean => !!element?.content[0];

/** The first sixteen named bits of a BIT STRING: bit 0 is 0x8000. */
export function readFlags(element: Ber | undefined, tag: number = TAG.bitString): number {
  const [, high = 0, low = 0] = expectTag(element, tag).content;
  return (high << 8) | low;
}

export const isTime = (element: Ber | undefined) =>
  element?.tag === TAG.utcTime || element?.tag === TAG.generalizedTime;

export type Extensions = ReadonlyMap<string, { critical: boolean; value: Buffer }>;

export function readExtensions(list: Ber | undefined): Extensions {
  const extensions = new Map<string, { critical: boolean; value: Buffer }>();
  for (const extension of list ? itemsOf(list) : []) {
    const parts = itemsOf(extension);
    const id = readOid(parts[0]);
    if (extensions.has(id)) throw damaged(`the extension ${id} is there twice`);
    const value = expectTag(parts.at(-1), TAG.octetString).content;
    extensions.set(id, { critical: isTrue(withTag(parts, TAG.boolean)), value });
  }
  return extensions;
}

export function valueOf(extensions: Extensions, id: string): Ber | undefined {
  const extension = extensions.get(id);
  return extension && readBer(extension.value);
}

export function unknownCritical(extensions: Extensions, known: readonly string[]): string | undefined {
  for (const [id, { critical }] of extensions) if (critical && !known.includes(id)) return id;
  return undefined;
}

/** The shape that a certificate, a CRL and an OCSP response share. */
export interface Signed {
  body: Ber;
  /** The DER AlgorithmIdentifier. */
  algorithm: Buffer;
  /** Empty, and so never right, if it is not a whole number of bytes. */
  signature: Buffer;
}

export function readSignedParts([body, algorithm, value]: Ber[]): Signed {
  const { content } = expectTag(value, TAG.bitString);
  return {
    body: expectTag(body, TAG.sequence),
    algorithm: expectTag(algorithm, TAG.sequence).bytes,
    signature: content.subarray(content[0] === 0 ? 1 : content.length),
  };
}

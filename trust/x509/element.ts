// DER, read one level at a time and in place. A CRL can list a million certificates, which a parser that builds the
// whole tree cannot hold. These functions throw a plain Error, which their callers explain.

export interface Element {
  tag: number;
  /** With its tag and length. */
  bytes: Buffer;
  content: Buffer;
}

export const TAG = {
  boolean: 0x01,
  integer: 0x02,
  bitString: 0x03,
  octetString: 0x04,
  oid: 0x06,
  enumerated: 0x0a,
  utcTime: 0x17,
  generalizedTime: 0x18,
  sequence: 0x30,
  set: 0x31,
};

export const asBuffer = (bytes: Uint8Array): Buffer => Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);

export function elementAt(source: Uint8Array, at = 0): Element {
  const bytes = Buffer.isBuffer(source) ? source : asBuffer(source);
  const [tag = 0, first = 0x80] = [bytes[at], bytes[at + 1]];
  const digits = first < 0x80 ? 0 : first - 0x80;
  if ((tag & 0x1f) === 0x1f || first === 0x80 || digits > 4) throw new Error('Expected DER');
  const start = at + 2 + digits;
  const end = start + (digits ? bytes.readUIntBE(at + 2, digits) : first);
  if (end > bytes.length) throw new Error('A value is cut short');
  return { tag, bytes: bytes.subarray(at, end), content: bytes.subarray(start, end) };
}

export function expectTag(element: Element | undefined, tag: number): Element {
  if (element?.tag !== tag) throw new Error(`Expected the tag ${tag}`);
  return element;
}

export function* eachPart(element: Element | undefined, tag = TAG.sequence): Generator<Element> {
  const { content } = expectTag(element, tag);
  for (let at = 0; at < content.length;) {
    const part = elementAt(content, at);
    at += part.bytes.length;
    yield part;
  }
}

/** Of anything but a CRL's entries. */
const MAX_PARTS = 10_000;

export function partsOf(element: Element | undefined, tag = TAG.sequence): Element[] {
  const parts: Element[] = [];
  for (const part of eachPart(element, tag)) if (parts.push(part) > MAX_PARTS) throw new Error('Too many values');
  return parts;
}

export const withTag = (parts: Element[], tag: number) => parts.find((part) => part.tag === tag);

/** What an explicit tag wraps. */
export const inside = (element: Element | undefined) => element && elementAt(element.content);

export function readOid(element: Element | undefined): string {
  const { content } = expectTag(element, TAG.oid);
  if (content.length > 128 || (content.at(-1) ?? 0x80) >= 0x80) throw new Error('Expected an object identifier');
  const arcs: bigint[] = [];
  let arc = 0n;
  for (const byte of content) {
    arc = (arc << 7n) | BigInt(byte & 0x7f);
    if (byte >= 0x80) continue;
    if (arcs.length > 0) arcs.push(arc);
    else arcs.push(...(arc < 80n ? [arc / 40n, arc % 40n] : [2n, arc - 80n]));
    arc = 0n;
  }
  return arcs.join('.');
}

export function readInteger(element: Element | undefined, tag = TAG.integer): bigint {
  const { content } = expectTag(element, tag);
  if (content.length === 0 || content.length > 256) throw new Error('Expected an integer');
  return BigInt.asIntN(content.length * 8, BigInt(`0x${content.toString('hex')}`));
}

export const isTrue = (element: Element | undefined): boolean => !!element?.content[0];

/** The first sixteen named bits of a BIT STRING: bit 0 is 0x8000. */
export function readFlags(element: Element | undefined, tag = TAG.bitString): number {
  const [, high = 0, low = 0] = expectTag(element, tag).content;
  return (high << 8) | low;
}

export const isTime = (element: Element | undefined) =>
  element?.tag === TAG.utcTime || element?.tag === TAG.generalizedTime;

export function readTime(element: Element | undefined): Date {
  const text = element && isTime(element) ? element.content.toString('latin1', 0, 40) : '';
  const century = element?.tag === TAG.utcTime ? (text < '50' ? '20' : '19') : '';
  const match = /^(\d{4})(\d\d)(\d\d)(\d\d)(\d\d)(\d\d(?:\.\d+)?)?(Z|[+-]\d{4})$/.exec(century + text);
  const [, year, month, day, hour, minute, second = '00', zone] = match ?? [];
  const date = new Date(`${year}-${month}-${day}T${hour}:${minute}:${second}${zone}`);
  if (!match || Number.isNaN(date.getTime())) throw new Error('Expected a time');
  return date;
}

export type Extensions = ReadonlyMap<string, { critical: boolean; value: Buffer }>;

export function readExtensions(list: Element | undefined): Extensions {
  const extensions = new Map<string, { critical: boolean; value: Buffer }>();
  for (const extension of list ? partsOf(list) : []) {
    const parts = partsOf(extension);
    const id = readOid(parts[0]);
    if (extensions.has(id)) throw new Error(`The extension ${id} is there twice`);
    const value = expectTag(parts.at(-1), TAG.octetString).content;
    extensions.set(id, { critical: isTrue(withTag(parts, TAG.boolean)), value });
  }
  return extensions;
}

export function valueOf(extensions: Extensions, id: string): Element | undefined {
  const extension = extensions.get(id);
  return extension && elementAt(extension.value);
}

export function unknownCritical(extensions: Extensions, known: readonly string[]): string | undefined {
  for (const [id, { critical }] of extensions) if (critical && !known.includes(id)) return id;
  return undefined;
}

/** The shape that a certificate, a CRL and an OCSP response share. */
export interface Signed {
  body: Element;
  /** The DER AlgorithmIdentifier. */
  algorithm: Buffer;
  /** Empty, and so never right, if it is not a whole number of bytes. */
  signature: Buffer;
}

export function readSignedParts([body, algorithm, value]: Element[]): Signed {
  const { content } = expectTag(value, TAG.bitString);
  return {
    body: expectTag(body, TAG.sequence),
    algorithm: expectTag(algorithm, TAG.sequence).bytes,
    signature: content.subarray(content[0] === 0 ? 1 : content.length),
  };
}

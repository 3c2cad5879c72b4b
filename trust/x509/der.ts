// X.690. Values are put together from encoded parts, so what was signed elsewhere (a name, a certificate) is
// never encoded a second time.
import * as asn1js from 'asn1js';

export function tagged(tag: number, ...parts: Uint8Array[]): Uint8Array {
  const size = parts.reduce((sum, part) => sum + part.length, 0);
  const digits: number[] = [];
  for (let rest = size; rest > 0; rest >>>= 8) digits.unshift(rest & 0xff);
  const length = size < 0x80 ? [size] : [0x80 | digits.length, ...digits];
  return Buffer.concat([Uint8Array.of(tag, ...length), ...parts]);
}

export const encode = (value: asn1js.AsnType): Uint8Array => new Uint8Array(value.toBER());
export const sequence = (...parts: Uint8Array[]) => tagged(0x30, ...parts);
export const setOf = (...parts: Uint8Array[]) => tagged(0x31, ...inSetOrder(parts));
const inSetOrder = (parts: readonly Uint8Array[]) => parts.toSorted((a, b) => Buffer.compare(a, b));
/** A constructed, context-specific value: `[number]`. */
export const context = (number: number, ...parts: Uint8Array[]) => tagged(0xa0 | number, ...parts);
export const octetString = (bytes: Uint8Array) => tagged(0x04, bytes);
export const integer = (value: number) => encode(new asn1js.Integer({ value }));
export const oid = (value: string) => encode(new asn1js.ObjectIdentifier({ value }));
export const utf8String = (text: string) => tagged(0x0c, Buffer.from(text));

/** An INTEGER from the big-endian bytes of a number that is not negative. */
export function unsignedInteger(bytes: Uint8Array): Uint8Array {
  const first = bytes.findIndex((byte) => byte !== 0);
  const digits = bytes.subarray(first === -1 ? bytes.length : first);
  return tagged(0x02, new Uint8Array((digits[0] ?? 0x80) >> 7), digits);
}

/** In whole seconds: a UTCTime from 1950 to 2049, else a GeneralizedTime (RFC 5280, 4.1.2.5; RFC 5652, 11.3). */
export function time(date: Date): Uint8Array {
  const digits = date.toISOString().replace(/[-:T]|\.\d+/g, '');
  const year = date.getUTCFullYear();
  return year >= 1950 && year < 2050 ? tagged(0x17, Buffer.from(digits.slice(2))) : tagged(0x18, Buffer.from(digits));
}

/** Parses BER within asn1js's bounds on depth and size. */
export function parse(bytes: Uint8Array): asn1js.AsnType {
  const { offset, result } = asn1js.fromBER(new Uint8Array(bytes), { parseEmbedded: false });
  if (offset === -1) throw new Error(result.error);
  return result;
}

export function childrenOf(value: asn1js.AsnType | undefined): asn1js.AsnType[] {
  if (!(value instanceof asn1js.Constructed)) throw new Error('Expected a constructed value');
  return value.valueBlock.value;
}

export function oidOf(value: asn1js.AsnType | undefined): string {
  if (!(value instanceof asn1js.ObjectIdentifier)) throw new Error('Expected an object identifier');
  return value.getValue();
}

export function integerOf(value: asn1js.AsnType | undefined): number {
  if (!(value instanceof asn1js.Integer)) throw new Error('Expected an integer');
  return Number(value.toBigInt());
}

/** The content of an OCTET STRING, which may be implicitly tagged and, in BER, come in pieces. */
export function octetsOf(value: asn1js.AsnType | undefined): Uint8Array {
  if (value instanceof asn1js.OctetString) return new Uint8Array(value.getValue());
  if (value instanceof asn1js.Primitive) return value.valueBlock.valueHexView;
  return Buffer.concat(childrenOf(value).map(octetsOf));
}

// Reads BER (X.690) one level at a time, as views of the input. asn1js builds the whole tree and stops at 16 MB or
// 10,000 values; a signed file may be larger, and what it signed must be hashed as it stands.
import { TrustError } from '../errors.js';

export const TAG = {
  boolean: 0x01,
  integer: 0x02,
  bitString: 0x03,
  octetString: 0x04,
  null: 0x05,
  oid: 0x06,
  enumerated: 0x0a,
  utf8String: 0x0c,
  ia5String: 0x16,
  utcTime: 0x17,
  generalizedTime: 0x18,
  bmpString: 0x1e,
  sequence: 0x30,
  set: 0x31,
  /** A constructed `[0]`. Add the number for the others. */
  context: 0xa0,
} as const;

const CONSTRUCTED = 0x20;
const INDEFINITE = -1;
const MAX_CHILDREN = 10_000;
const MAX_STRING_DEPTH = 4;
const MAX_OID_LENGTH = 64;

export interface Ber {
  /** The first identifier byte. */
  tag: number;
  /** The whole value, with its header. */
  bytes: Buffer;
  content: Buffer;
}

export const damaged = (cause: string) =>
  new TrustError('asn1_invalid', `The file is damaged: ${cause}. Get it again from where it came from.`);

export const asBuffer = (bytes: Uint8Array): Buffer =>
  Buffer.isBuffer(bytes) ? bytes : Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);

function headerAt(bytes: Uint8Array, offset: number): { tag: number; start: number; length: number } {
  let start = offset;
  const tag = bytes[start++] ?? 0;
  if ((tag & 0x1f) === 0x1f) while ((bytes[start++] ?? 0) & 0x80);
  let length = bytes[start++] ?? 0;
  if (length === 0x80) {
    if (!(tag & CONSTRUCTED)) throw damaged('a plain value has no length');
    length = INDEFINITE;
  } else if (length > 0x80) {
    const end = start + (length & 0x7f);
    for (length = 0; start < end; start++) length = length * 256 + (bytes[start] ?? 0);
  }
  if (start + Math.max(length, 0) > bytes.length) throw damaged('it ends in the middle of a value');
  return { tag, start, length };
}

/** The value that starts at `offset`. What follows it is not looked at. */
export function readBer(source: Uint8Array, offset = 0): Ber {
  const bytes = asBuffer(source);
  const { tag, start, length } = headerAt(bytes, offset);
  let end = start + Math.max(length, 0);
  for (let open = length === INDEFINITE ? 1 : 0; open > 0;) {
    const inner = headerAt(bytes, end);
    if (inner.tag === 0 && inner.start + inner.length !== end + 2) throw damaged('a value has no proper end');
    if (inner.tag === 0) open--;
    else if (inner.length === INDEFINITE) open++;
    end = inner.start + Math.max(inner.length, 0);
  }
  const content = bytes.subarray(start, length === INDEFINITE ? end - 2 : end);
  return { tag, bytes: bytes.subarray(offset, end), content };
}

export function expectTag(value: Ber | undefined, tag: number): Ber {
  if (value?.tag !== tag) throw damaged('a value is missing or of the wrong type');
  return value;
}

/** The values inside a constructed one, for a list of any length. */
export function* eachIn({ content }: Ber): Generator<Ber> {
  for (let offset = 0; offset < content.length;) {
    const item = readBer(content, offset);
    offset += item.bytes.length;
    yield item;
  }
}

/** The values inside a SEQUENCE, or inside a value with another `tag`. */
export function itemsOf(value: Ber | undefined, tag: number = TAG.sequence): Ber[] {
  const items: Ber[] = [];
  for (const item of eachIn(expectTag(value, tag))) {
    if (items.push(item) > MAX_CHILDREN) {
      throw new TrustError('file_too_complex', `The file has a list of over ${MAX_CHILDREN} values. Ask for it anew.`);
    }
  }
  return items;
}

export const isOctetString = (value: Ber | undefined): boolean =>
  !!value && (value.tag & ~CONSTRUCTED) === TAG.octetString;

/** The content of an OCTET STRING, which may come in pieces. */
export function readOctets(value: Ber | undefined): Uint8Array {
  if (value?.tag !== (TAG.octetString | CONSTRUCTED)) return expectTag(value, TAG.octetString).content;
  const joined = new Uint8Array(value.content.length);
  let size = 0;
  const append = (pieces: Ber, depth: number): void => {
    for (const piece of eachIn(pieces)) {
      if (piece.tag === value.tag && depth < MAX_STRING_DEPTH) append(piece, depth + 1);
      else {
        joined.set(expectTag(piece, TAG.octetString).content, size);
        size += piece.content.length;
      }
    }
  };
  append(value, 1);
  return joined.subarray(0, size);
}

export function readOid(value: Ber | undefined): string {
  const { content } = expectTag(value, TAG.oid);
  if (content.length > MAX_OID_LENGTH || (content.at(-1) ?? 0x80) & 0x80) throw damaged('an identifier is malformed');
  const arcs: bigint[] = [];
  let arc = 0n;
  for (const byte of content) {
    if (arc === 0n && byte === 0x80) throw damaged('an identifier is malformed');
    arc = (arc << 7n) | BigInt(byte & 0x7f);
    if (byte & 0x80) continue;
    if (arcs.length > 0) arcs.push(arc);
    else arcs.push(...(arc < 80n ? [arc / 40n, arc % 40n] : [2n, arc - 80n]));
    arc = 0n;
  }
  return arcs.join('.');
}

/** A small INTEGER, such as a version or a status. */
export function readNumber(value: Ber | undefined): number {
  const { content } = expectTag(value, TAG.integer);
  if (content.length === 0 || content.length > 6) throw damaged('a number is out of range');
  return content.readIntBE(0, content.length);
}

/** Any of the string types. The old 8-bit ones are taken as Latin-1. */
export function readText(value: Ber | undefined): string {
  if (!value || value.tag & CONSTRUCTED) throw damaged('a text is missing');
  if (value.tag === TAG.bmpString) return new TextDecoder('utf-16be').decode(value.content);
  return value.content.toString(value.tag === TAG.utf8String ? 'utf8' : 'latin1');
}

const TIME = /^(\d{4})(\d\d)(\d\d)(\d\d)(\d\d)(\d\d)?(?:[.,](\d{1,3})\d*)?(Z|[+-]\d{4})$/;

export function readTime(value: Ber | undefined): Date {
  const short = value?.tag === TAG.utcTime;
  const text = readText(short ? value : expectTag(value, TAG.generalizedTime));
  const century = short ? (text < '50' ? '20' : '19') : '';
  const [, year, month, day, hour, minute, second = '00', fraction = '', zone = ''] = TIME.exec(century + text) ?? [];
  const local = `${year}-${month}-${day}T${hour}:${minute}:${second}.${fraction.padEnd(3, '0')}`;
  const time = new Date(local + zone.replace(/\d\d$/, ':$&'));
  // Date would roll 31 February over into March.
  if (Number.isNaN(time.getTime()) || new Date(`${local}Z`).getUTCDate() !== Number(day)) {
    throw damaged('a time is malformed');
  }
  return time;
}

export const sameBytes = (a: Uint8Array, b: Uint8Array): boolean => Buffer.compare(a, b) === 0;

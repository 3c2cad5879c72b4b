// Distinguished names are equal when they match after string preparation (RFC 5280, 7.1; RFC 4518).
import { rememberBytes } from '../recent.js';
import { type Ber, itemsOf, readBer, readOid, TAG } from '../x509/ber.js';

const SINGLE_BYTE_STRINGS = [0x12, 0x13, 0x14, 0x16, 0x1a];

function decode({ tag, content }: Ber): string | undefined {
  if (SINGLE_BYTE_STRINGS.includes(tag)) return content.toString('latin1');
  if (tag === 0x1e && content.length % 2 === 0) return Buffer.from(content).swap16().toString('utf16le');
  const text = tag === 0x0c ? content.toString() : undefined;
  // Bytes that are not UTF-8 all decode alike, and must not match each other.
  return text?.includes('\ufffd') ? undefined : text;
}

const prepare = (text: string) =>
  text
    .replace(/[\t-\r\u0085\p{Z}]/gu, ' ')
    .replace(/[\p{Cc}\p{Cf}\p{Variation_Selector}]/gu, '')
    .normalize('NFKC')
    .toUpperCase()
    .toLowerCase()
    .replace(/ +/g, ' ')
    .trim();

/** One relative name, as a line of text. `tag` is for one that is implicitly tagged. */
export function relativeKey(name: Ber, tag: number = TAG.set): string {
  const attributes = itemsOf(name, tag).map((attribute) => {
    const [type, value] = itemsOf(attribute);
    if (!value) throw new Error('An attribute has no value');
    const text = decode(value);
    return readOid(type) + (text === undefined ? `#${value.bytes.toString('hex')}` : `=${prepare(text)}`);
  });
  return `${attributes.toSorted().join('\t')}\n`;
}

/** The same text for names that match. A name's key starts with the key of each name above it. */
export const nameKey = rememberBytes(1 << 20, (der) =>
  itemsOf(readBer(der))
    .map((name) => relativeKey(name))
    .join(''),
);

export const GENERAL_NAME = { email: 0x81, dns: 0x82, directory: 0xa4, uri: 0x86, address: 0x87 };

/** A GeneralName: its tag, with the key of a directory name or else its bytes as text. */
export interface GeneralName {
  form: number;
  value: string;
}

export const readGeneralName = ({ tag, content }: Ber): GeneralName => ({
  form: tag,
  value: tag === GENERAL_NAME.directory ? nameKey(content) : content.toString('latin1'),
});

export const directoryName = (value: string): GeneralName => ({ form: GENERAL_NAME.directory, value });

// A file's bytes as text (XML 1.0, appendix F), and edits to it that leave every other byte as it was.
import { TrustError } from '../errors.js';
import { asBuffer } from '../x509/ber.js';

export interface Source {
  bytes: Buffer;
  /** Without the byte-order mark. */
  text: string;
  encoding: string;
}

/** Puts ASCII `text` in place of `remove` ASCII characters. `at` is at a `<`, at a `/>` or after a `>`. */
export interface Edit {
  at: number;
  remove?: number;
  text: string;
}

const DECLARED = /^<\?xml\s[^>]*?encoding\s*=\s*["']([\w.:-]+)["']/;
const LATIN_1 = /^(iso[-_]?8859[-_]?1|latin-?1|l1)$/;
const MARKS = [
  ['efbbbf', 'utf-8'],
  ['fffe', 'utf-16le'],
  ['feff', 'utf-16be'],
  ['3c003f00', 'utf-16le'],
  ['003c003f', 'utf-16be'],
] as const;

const isWide = (encoding: string) => encoding.startsWith('utf-16');
const declaredIn = (text: string) => DECLARED.exec(text.slice(0, 256))?.[1]?.toLowerCase();
const misencoded = (fault: string) =>
  new TrustError('xml_invalid', `The XML ${fault}. Save it as UTF-8, with encoding="UTF-8" in its declaration.`);

function decoderFor(encoding: string) {
  try {
    const decoder = new TextDecoder(encoding, { fatal: true });
    // There, the byte of a `<` can be half of another character.
    if (decoder.encoding !== 'iso-2022-jp') return decoder;
  } catch {
    // Refused below.
  }
  throw misencoded(`declares the encoding ${encoding}, which is not supported`);
}

function decode(bytes: Buffer, encoding: string): string {
  // TextDecoder takes the names of ISO-8859-1 and ASCII for windows-1252, as browsers do and XML parsers do not.
  if (LATIN_1.test(encoding)) return bytes.toString('latin1');
  const decoder = decoderFor(encoding);
  try {
    // Unless it streams, some releases of Node read windows-1252 as ISO-8859-1.
    const text = decoder.decode(bytes, { stream: encoding !== 'utf-8' }) + decoder.decode();
    if (!encoding.endsWith('ascii') || Buffer.byteLength(text) === text.length) return text;
  } catch {
    // Refused below.
  }
  throw misencoded(`has bytes that are not ${encoding.toUpperCase()}, the encoding that it states or implies`);
}

const markOf = (bytes: Buffer) => MARKS.find(([mark]) => bytes.toString('hex', 0, 4).startsWith(mark))?.[1];

export function readSource(input: Uint8Array): Source {
  const bytes = asBuffer(input);
  const marked = markOf(bytes);
  const encoding = marked ?? declaredIn(bytes.toString('latin1', 0, 256)) ?? 'utf-8';
  if (!marked && isWide(encoding)) throw misencoded('declares UTF-16, but is not saved in it');
  const text = decode(bytes, encoding);
  const declared = declaredIn(text);
  if (marked && declared && !marked.replace('-', '').startsWith(declared.replace('-', ''))) {
    throw misencoded(`is saved as ${marked.toUpperCase()}, but declares ${declared.toUpperCase()}`);
  }
  return { bytes, text, encoding };
}

/** In every encoding read here but UTF-16, the nth `<` or `>` of the text is the nth such byte. */
function byteOffset({ bytes, text, encoding }: Source, at: number): number {
  if (isWide(encoding)) return bytes.length - 2 * (text.length - at);
  const anchor = text[at] === '<' ? at : text[at - 1] === '>' ? at - 1 : at + 1;
  const bracket = text.charAt(anchor);
  let offset = bytes.length;
  for (let seen = text.length; seen > anchor; seen = text.lastIndexOf(bracket, seen - 1)) {
    offset = bytes.lastIndexOf(bracket.charCodeAt(0), offset - 1);
  }
  return offset + at - anchor;
}

export function encodeAscii(text: string, encoding: string): Buffer {
  const bytes = Buffer.from(text, isWide(encoding) ? 'utf16le' : 'latin1');
  return encoding === 'utf-16be' ? bytes.swap16() : bytes;
}

export function splice(source: Source, edits: Edit[]): Uint8Array {
  const parts: Uint8Array[] = [];
  let done = 0;
  for (const { at, remove = 0, text } of edits.toSorted((a, b) => a.at - b.at)) {
    const offset = byteOffset(source, at);
    parts.push(source.bytes.subarray(done, offset), encodeAscii(text, source.encoding));
    done = offset + remove * (isWide(source.encoding) ? 2 : 1);
  }
  return Buffer.concat([...parts, source.bytes.subarray(done)]);
}

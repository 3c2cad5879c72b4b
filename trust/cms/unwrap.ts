// A signature or a timestamp as people save it: binary, as PEM, or as bare base64.
import { TrustError } from '../errors.js';
import { decodeText } from '../text.js';
import { asBuffer, damaged, readBer, TAG } from '../x509/ber.js';
import { oid } from '../x509/der.js';
import { CONTENT } from './oids.js';

/** Room for the text that may stand before a PEM block. */
const HEAD = 8192;
const BEGIN = /-----BEGIN (?:PKCS ?#?7|CMS|SIGNED|TIME|TS[RTD])[A-Z ]{0,30}-----/;
const END = /-----END [A-Z0-9# ]{1,40}-----/;
const [SIGNED_DATA, TST_INFO, TSD] = [oid(CONTENT.signedData), oid(CONTENT.tstInfo), oid(CONTENT.timestampedData)];

export type Container = 'signature' | 'token' | 'tsr' | 'tsd';

function splitText(bytes: Uint8Array): { base64: string; around: string } {
  const text = decodeText(bytes);
  const begin = BEGIN.exec(text.slice(0, HEAD));
  if (!begin) return { base64: text, around: '' };
  const rest = text.slice(begin.index + begin[0].length);
  const end = END.exec(rest);
  const after = end ? rest.slice(end.index + end[0].length) : '';
  return { base64: rest.slice(0, end?.index), around: text.slice(0, begin.index) + after };
}

/** By the first bytes alone, so that a file that is cut short is still known for what it is. */
function containerOfBer(bytes: Buffer): Container | undefined {
  if (bytes[0] !== TAG.sequence) return undefined;
  const after = (offset: number) => offset + 2 + Math.max((bytes[offset + 1] ?? 0) - 0x80, 0);
  const inner = after(0);
  const startsWith = (expected: Uint8Array) => bytes.subarray(inner, inner + expected.length).equals(expected);
  if (startsWith(TSD)) return 'tsd';
  if (startsWith(SIGNED_DATA)) {
    // Past the content's two headers and the version, the list of digests comes before the type.
    const digests = after(after(inner + SIGNED_DATA.length)) + 3;
    const type = after(digests + 2 + (bytes[digests + 1] ?? 0));
    return bytes.subarray(type, type + TST_INFO.length).equals(TST_INFO) ? 'token' : 'signature';
  }
  const status = bytes.toString('hex', after(inner), after(inner) + 3);
  // A CRL starts as a granted response does.
  const isResponse = /^02010[01]$/.test(status) ? bytes.includes(asBuffer(SIGNED_DATA)) : /^02010[2-5]$/.test(status);
  return bytes[inner] === TAG.sequence && isResponse ? 'tsr' : undefined;
}

/** Nothing, if the file is none of these. */
export function containerOf(bytes: Uint8Array): Container | undefined {
  const head = asBuffer(bytes).subarray(0, 2 * HEAD);
  const binary = containerOfBer(head);
  if (binary) return binary;
  const base64 = splitText(head).base64.replace(/\s+/g, '').slice(0, 400);
  return /^[A-Za-z0-9+/=]+$/.test(base64) ? containerOfBer(Buffer.from(base64, 'base64')) : undefined;
}

function unknown(bytes: Uint8Array, expected: string): TrustError {
  if (bytes.length === 0) return new TrustError('file_empty', 'The file is empty. Check that it was saved whole.');
  const cure = /application\/(x-)?pkcs7-/i.test(decodeText(bytes.subarray(0, HEAD)))
    ? 'It is an S/MIME message: take the signature out with "openssl cms -cmsout -outform DER".'
    : 'Check that it is the right file.';
  return new TrustError('format_unknown', `The file is not ${expected}. ${cure}`);
}

/** The BER of a file that must be one of the `accepted`. `problems` says if the file has more, which nothing signs. */
export function unwrap(bytes: Uint8Array, accepted: Container[], expected: string) {
  const container = containerOf(bytes);
  if (!container || !accepted.includes(container)) throw unknown(bytes, expected);
  let [ber, around] = [asBuffer(bytes), ''];
  if (!containerOfBer(ber)) {
    const text = splitText(bytes);
    // Node would pass over what is not base64, and stop at the first padding.
    if (/[^\sA-Za-z0-9+/=]|=\s*[^\s=]/.test(text.base64)) throw damaged('its text is not base64 throughout');
    [ber, around] = [Buffer.from(text.base64, 'base64'), text.around];
  }
  const value = readBer(ber).bytes;
  const isPadding = (byte: number) => byte === 0 || byte === 0x0a || byte === 0x0d || byte === 0x20;
  const hasMore = around.trim() !== '' || !ber.subarray(value.length).every(isPadding);
  const problems = hasMore ? ['The file holds other data as well, which nothing signs.'] : [];
  return { container, ber: value, problems };
}

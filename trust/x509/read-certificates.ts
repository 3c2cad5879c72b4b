/** Certificates as issuers hand them out: PEM, DER, bare base64, or a PKCS#7 bundle (.p7b) in any of those. */
import { TrustError } from '../errors.js';
import { decodeText } from '../text.js';
import { parseCertificate } from './certificate.js';
import { childrenOf, parse } from './der.js';

const [SEQUENCE, OBJECT_IDENTIFIER, CONTEXT_0] = [0x30, 0x06, 0xa0];
const BLOCK = /-----BEGIN ([A-Z\d #]{1,40})-----([^-]*)(-----END \1-----)?/g;
const WANTED = /^((X509 )?CERTIFICATE|PKCS7|CMS|PKCS #7 SIGNED DATA)$/;

const unreadable = (cause: string): TrustError =>
  new TrustError('certificate_unsuitable', `${cause}. Send certificates as PEM, DER, base64 or PKCS#7.`);

function decode(text: string): Uint8Array {
  // A PEM that was put into JSON twice has its line breaks spelt out.
  const base64 = text.replaceAll(/\s|\\[rn]/g, '');
  if (!/^[A-Za-z\d+/]+={0,2}$/.test(base64)) throw unreadable('This is no certificate, or a damaged one');
  return Buffer.from(base64, 'base64');
}

function valuesIn(bytes: Uint8Array): Uint8Array[] {
  if (bytes[0] === SEQUENCE && (bytes[1] ?? 0) >= 0x80) return [bytes];
  const text = decodeText(bytes);
  const blocks = [...text.matchAll(BLOCK)];
  if (blocks.length === 0) return [decode(text)];
  const wanted = blocks.filter(([, label = '']) => WANTED.test(label));
  if (wanted.length === 0) throw unreadable(`This is a ${blocks[0]?.[1]}, not a certificate`);
  if (wanted.some(([, , , end]) => !end)) throw unreadable('A certificate is cut short or damaged');
  return wanted.map(([, , body = '']) => decode(body));
}

function certificatesIn(value: Uint8Array): Uint8Array[] {
  try {
    const whole = parse(value);
    const [first, content] = childrenOf(whole);
    if (first?.valueBeforeDecodeView[0] !== OBJECT_IDENTIFIER) {
      const certificate = whole.valueBeforeDecodeView;
      const rest = value.subarray(certificate.length);
      return [certificate, ...(rest[0] === SEQUENCE ? certificatesIn(rest) : [])];
    }
    const set = childrenOf(childrenOf(content)[0]).find((part) => part.valueBeforeDecodeView[0] === CONTEXT_0);
    return childrenOf(set).map((certificate) => certificate.valueBeforeDecodeView);
  } catch {
    throw unreadable('This is no certificate, or a damaged one');
  }
}

/** Gives at least one, as DER. */
export function readCertificates(bytes: Uint8Array): Uint8Array[] {
  const certificates = valuesIn(bytes).flatMap(certificatesIn);
  if (certificates.length === 0) throw unreadable('The bundle holds no certificate');
  return certificates.map((der) => parseCertificate(new Uint8Array(der)).der);
}

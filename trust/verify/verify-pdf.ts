// Checks a PDF's signatures (ISO 32000-2, 12.8.1): that each is intact, what it covers, and whose it is.
import type { PDFDict } from 'pdf-lib';
import { TrustError } from '../errors.js';
import { bytesOf, entryOf, isString } from '../pdf/objects.js';
import { openPdf, type Pdf } from '../pdf/reader/open.js';
import type { OpenOptions } from '../pdf/types.js';
import { type CertificateDescription, describeCertificate, parseCertificate } from '../x509/certificate.js';
import { chainFault } from './check-chain.js';
import { checkCms, type CmsVerdict, type Integrity } from './check-cms.js';

export interface VerifyOptions extends OpenOptions {
  /** DER certificates. Left out, it is not checked whose a signature is. */
  trustAnchors?: Uint8Array[] | undefined;
}

export interface SignatureVerdict {
  integrity: Integrity;
  /** As the signature states it, or else the name in its certificate. */
  signerName: string | null;
  /** As the signature states it. No timestamp is checked. */
  signedAt: string | null;
  reason: string | null;
  /** No byte follows what it signed. */
  coversFile: boolean;
  /** Null without trust anchors. */
  trusted: boolean | null;
  certificate: CertificateDescription | null;
}

export interface PdfVerdict {
  valid: boolean;
  /** In signing order. */
  signatures: SignatureVerdict[];
  /** Why it is not valid. */
  problems: string[];
}

const FORMATS = ['ETSI.CAdES.detached', 'adbe.pkcs7.detached'];
const MAX_SIGNATURES = 250;

interface Signature {
  dict: PDFDict;
  range: number[];
  /** How many bytes of the file its revision has. */
  end: number;
}

function signaturesOf({ store, fields }: Pdf): Signature[] {
  return [...new Set(fields.flatMap(({ signature }) => signature ?? []))]
    .map((dict) => {
      const range = store.numbers(dict, 'ByteRange');
      return { dict, range, end: (range[2] ?? 0) + (range[3] ?? 0) };
    })
    .toSorted((a, b) => a.end - b.end);
}

/** The signature's value, if that is all that its byte range leaves out. */
function valueOf(bytes: Buffer, { dict, range, end }: Signature): Buffer | undefined {
  const [first, start = 0, stop = 0] = range;
  const isOrdered = range.length === 4 && first === 0 && start > 0 && start < stop && stop < end && end <= bytes.length;
  const contents = entryOf(dict, 'Contents');
  if (!isOrdered || !range.every(Number.isInteger) || !isString(contents)) return undefined;
  const value = bytesOf(contents);
  const gap = bytes.toString('latin1', start, stop).replaceAll(/\s/g, '').toLowerCase();
  return gap === `<${value.toString('hex')}>` ? value : undefined;
}

/** The file as it was signed. A later revision can redefine any object, the signature's own too. */
function revisionOf(pdf: Pdf, { end }: Signature, options: OpenOptions): Pdf | undefined {
  try {
    return end === pdf.bytes.length ? pdf : openPdf(pdf.bytes.subarray(0, end), options);
  } catch (error) {
    if (error instanceof TrustError) return undefined;
    throw error;
  }
}

/** A signature that a later revision took out of the form is still in the file's bytes. */
function hasLostSignature(bytes: Buffer, found: Signature[]): boolean {
  for (let at = bytes.indexOf('/ByteRange'); at !== -1; at = bytes.indexOf('/ByteRange', at + 1)) {
    const match = /^\/ByteRange\s*\[\s*0\s+(\d+)\s+(\d+)\s/.exec(bytes.toString('latin1', at, at + 80));
    const [start, stop] = [Number(match?.[1]), Number(match?.[2])];
    const isOfThisFile = bytes[start] === 0x3c && bytes[stop - 1] === 0x3e;
    if (isOfThisFile && !found.some(({ range }) => range[1] === start)) return true;
  }
  return false;
}

/** ISO 32000-2, 7.9.4. */
function readDate(text = ''): Date | undefined {
  const match = /^(?:D:)?(\d{4})(\d\d)(\d\d)(\d\d)(\d\d)(\d\d)?(?:([+-]\d\d)'?(\d\d)?)?/.exec(text);
  if (!match) return undefined;
  const [, year, month, day, hour, minute, second = '00', hours = '+00', minutes = '00'] = match;
  const date = new Date(`${year}-${month}-${day}T${hour}:${minute}:${second}${hours}:${minutes}`);
  return Number.isNaN(date.getTime()) ? undefined : date;
}

function checkIntegrity(revision: Pdf | undefined, signature: Signature | undefined): CmsVerdict {
  const value = revision && signature && valueOf(revision.bytes, signature);
  if (!value)
    return { integrity: 'broken', fault: 'It does not cover a whole revision of the file.', certificates: [] };
  const format = revision.store.name(signature.dict, 'SubFilter') ?? 'unnamed';
  if (!FORMATS.includes(format)) {
    return { integrity: 'unsupported', fault: `Its format, ${format}, is not supported.`, certificates: [] };
  }
  return checkCms(value, [revision.bytes.subarray(0, signature.range[1]), revision.bytes.subarray(signature.range[2])]);
}

/** Throws a `TrustError` when the file cannot be read. Neither revocation nor the changes between signatures are judged. */
export function verifyPdf(bytes: Uint8Array, options: VerifyOptions = {}): PdfVerdict {
  const pdf = openPdf(bytes, options);
  const anchors = options.trustAnchors?.map(parseCertificate);
  const found = signaturesOf(pdf);
  if (found.length > MAX_SIGNATURES) {
    throw new TrustError('pdf_too_complex', `The PDF has more than ${MAX_SIGNATURES} signatures, too many to check.`);
  }
  const problems = found.length === 0 ? ['The PDF has no signature.'] : [];

  const signatures = found.map((latest, index): SignatureVerdict => {
    const revision = valueOf(pdf.bytes, latest) && revisionOf(pdf, latest, options);
    const signed = revision && signaturesOf(revision).find(({ range }) => range.join() === latest.range.join());
    const { integrity, fault, signer, certificates } = checkIntegrity(revision, signed);
    const stated = (key: string) =>
      signed ? revision?.store.text(signed.dict, key) : pdf.store.text(latest.dict, key);
    const signedAt = readDate(stated('M'));
    const distrust = anchors && signer && chainFault(signer, certificates, anchors, signedAt ?? new Date());
    for (const problem of [fault, distrust]) if (problem) problems.push(`Signature ${index + 1}: ${problem}`);

    const certificate = signer ? describeCertificate(signer.der) : null;
    return {
      integrity,
      signerName: stated('Name') ?? certificate?.commonName ?? null,
      signedAt: signedAt?.toISOString() ?? null,
      reason: stated('Reason') ?? null,
      coversFile: !!signed && latest.end === bytes.length,
      trusted: anchors ? integrity === 'intact' && !distrust : null,
      certificate,
    };
  });
  if (hasLostSignature(pdf.bytes, found)) problems.push('A signature was removed from the PDF.');
  const unsigned = bytes.length - (found.at(-1)?.end ?? bytes.length);
  if (unsigned > 0)
    problems.push(`${unsigned} unsigned bytes follow the last signature. They can change what is shown.`);
  return { valid: problems.length === 0, signatures, problems };
}

/** What a file is, by its content. Its name and the type that its sender claims count for nothing. */
import { unzipSync } from 'fflate';

export interface Format {
  contentType: string;
  /** The usual one first. */
  extensions: [string, ...string[]];
  /** LibreOffice's name for its reader, where the format is converted. */
  filter?: string;
}

const OOXML = 'application/vnd.openxmlformats-officedocument';
const ODF = 'application/vnd.oasis.opendocument';

const PACKAGES: Format[] = [
  { contentType: `${OOXML}.wordprocessingml.document`, extensions: ['docx'], filter: 'MS Word 2007 XML' },
  { contentType: `${OOXML}.spreadsheetml.sheet`, extensions: ['xlsx'], filter: 'Calc MS Excel 2007 XML' },
  { contentType: `${OOXML}.presentationml.presentation`, extensions: ['pptx'] },
  { contentType: `${ODF}.text`, extensions: ['odt'], filter: 'writer8' },
  { contentType: `${ODF}.spreadsheet`, extensions: ['ods'] },
  { contentType: `${ODF}.presentation`, extensions: ['odp'] },
];

/** Matched against the first bytes, in hexadecimal. */
const STARTS: [RegExp, Format][] = [
  [/^89504e470d0a1a0a/, { contentType: 'image/png', extensions: ['png'] }],
  [/^ffd8ff/, { contentType: 'image/jpeg', extensions: ['jpg', 'jpeg'] }],
  [/^474946383[79]61/, { contentType: 'image/gif', extensions: ['gif'] }],
  [/^52494646.{8}57454250/, { contentType: 'image/webp', extensions: ['webp'] }],
  [/^(49492a00|4d4d002a)/, { contentType: 'image/tiff', extensions: ['tif', 'tiff'] }],
  [/^.{8}66747970(686569(63|78)|6d696631)/, { contentType: 'image/heic', extensions: ['heic', 'heif'] }],
];

const PDF: Format = { contentType: 'application/pdf', extensions: ['pdf'] };
const MAX_INDEX_BYTES = 2_000_000;

export const isZip = (bytes: Uint8Array): boolean => bytes[0] === 0x50 && bytes[1] === 0x4b;

export function formatOf(bytes: Uint8Array): Format | null {
  const head = Buffer.from(bytes.subarray(0, 1024));
  if (isZip(bytes)) return packageOf(bytes);
  const start = head.toString('hex', 0, 16);
  return STARTS.find(([pattern]) => pattern.test(start))?.[1] ?? (head.includes('%PDF-') ? PDF : null);
}

function packageOf(bytes: Uint8Array): Format | null {
  const wanted = new Set(['mimetype', '[Content_Types].xml']);
  try {
    const parts = unzipSync(bytes, {
      filter: ({ name, size, originalSize }) => Math.max(size, originalSize) < MAX_INDEX_BYTES && wanted.delete(name),
    });
    const [stated, index] = [parts.mimetype, parts['[Content_Types].xml']].map((part) =>
      new TextDecoder().decode(part),
    );
    const matches = ({ contentType }: Format): boolean =>
      stated ? stated.trim() === contentType : !!index?.includes(`${contentType}.main+xml`);
    return PACKAGES.find(matches) ?? null;
  } catch {
    return null;
  }
}

/** Also the older office formats and plain text, which have less to be told by. */
export function formatOrText(bytes: Uint8Array): Format | null {
  const whole = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  const known = formatOf(bytes);
  if (known) return known;
  if (whole.toString('hex', 0, 8) === 'd0cf11e0a1b11ae1') {
    const hasStream = (name: string): boolean => whole.includes(`${name}\0`, 0, 'utf16le');
    if (hasStream('WordDocument')) return { contentType: 'application/msword', extensions: ['doc'] };
    return hasStream('Workbook') ? { contentType: 'application/vnd.ms-excel', extensions: ['xls'] } : null;
  }
  if (whole.toString('latin1', 0, 5) === '{\\rtf') return { contentType: 'application/rtf', extensions: ['rtf'] };
  const encoding = { fffe: 'utf-16le', feff: 'utf-16be' }[whole.toString('hex', 0, 2)] ?? 'utf-8';
  const text = new TextDecoder(encoding).decode(bytes);
  const isMarkupOrScript = /^\s*(#!|<(!doctype|\?xml|html|svg|script|body|head)\b)/i.test(text);
  return isMarkupOrScript || /(?![\t\n\f\r\x7f-\x9f])\p{Cc}/u.test(text)
    ? null
    : { contentType: 'text/plain', extensions: ['txt'] };
}

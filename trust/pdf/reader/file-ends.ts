// The header and the last lines of a file (ISO 32000-2, 7.5.2 and 7.5.5).
import { TrustError } from '../../errors.js';
import { END, Lexer } from './lexer.js';

/** Viewers look this far for the header. */
const HEADER_WINDOW = 1024;

/** Where `%PDF-` is. Offsets in the file count from there. */
export function findHeader(bytes: Buffer): number {
  if (bytes.length === 0)
    throw new TrustError('file_empty', 'The file is empty. Check that it was saved and sent whole.');
  const header = bytes.subarray(0, HEADER_WINDOW).indexOf('%PDF-');
  if (header !== END) return header;
  throw new TrustError('not_a_pdf', 'The file is not a PDF: it has no %PDF header. Export the document as a PDF.');
}

/** Where the file says that its last cross-reference section is, if it says so. Throws if the file is cut short. */
export function findStartXref(body: Buffer): number | undefined {
  const keyword = body.lastIndexOf('startxref');
  const lexer = new Lexer(body, keyword + 'startxref'.length);
  const offset = keyword === END ? undefined : lexer.integer();
  const marker = body.lastIndexOf('%%EOF');
  // Padding may follow the end. Objects there are the start of a part whose own end is lost.
  const objectsAfter = (position: number): boolean => /\d\s+obj\b|endobj/.test(body.toString('latin1', position));
  const complete = marker > keyword ? !objectsAfter(marker) : offset !== undefined && lexer.peek() !== END;
  if (!complete || (marker < keyword && objectsAfter(keyword))) {
    throw new TrustError('pdf_truncated', 'The PDF is cut short: its end is missing. Download or export it again.');
  }
  return objectsAfter(lexer.position) ? undefined : offset;
}

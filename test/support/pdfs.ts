// PDFs for tests. None is written by the engine under test, and none needs a system tool.
import { createHash } from 'node:crypto';
import { PDFDocument, StandardFonts } from 'pdf-lib';

import { createSigner } from '../../trust/signer.js';
import { createDetachedCms } from './cms.js';
import { testCredential } from './pki.js';

export interface PlainOptions {
  pages?: number;
  /** In points. A4 by default. */
  size?: [number, number];
  /** Written on every page, above its number. */
  text?: string;
  /** With a cross-reference stream and object streams, or with a table. */
  objectStreams?: boolean;
}

async function plainDocument({ pages = 1, size = [595, 842], text = 'Example agreement' }: PlainOptions) {
  const document = await PDFDocument.create({ updateMetadata: false });
  const font = await document.embedFont(StandardFonts.Helvetica);
  for (let number = 1; number <= pages; number++) {
    document.addPage(size).drawText(`${text}\nPage ${number} of ${pages}`, { x: 56, y: size[1] - 72, size: 14, font });
  }
  return document;
}

export async function plainPdf(options: PlainOptions = {}): Promise<Uint8Array> {
  return (await plainDocument(options)).save({ useObjectStreams: options.objectStreams ?? false });
}

/** Without `user` it opens with no password. */
export async function encryptedPdf({
  user,
  owner = 'owner secret',
  ...options
}: PlainOptions & { user?: string; owner?: string } = {}): Promise<Uint8Array> {
  const document = await plainDocument(options);
  document.encrypt({ userPassword: user, ownerPassword: owner });
  return document.save({ useObjectStreams: options.objectStreams ?? false });
}

export const stream = (data: string, entries = '') =>
  `<<${entries} /Length ${data.length}>>\nstream\n${data}\nendstream`;

/** A file of these objects, numbered from 1, with a table. The first is the catalog. */
export function assemblePdf(objects: string[], trailer = ''): Buffer {
  let text = '%PDF-1.7\n%\xe2\xe3\xcf\xd3\n';
  let table = `xref\n0 ${objects.length + 1}\n0000000000 65535 f \n`;
  for (const [index, object] of objects.entries()) {
    table += `${String(text.length).padStart(10, '0')} 00000 n \n`;
    text += `${index + 1} 0 obj\n${object}\nendobj\n`;
  }
  const end = `trailer\n<</Size ${objects.length + 1} /Root 1 0 R ${trailer}>>\nstartxref\n${text.length}\n%%EOF\n`;
  return Buffer.from(text + table + end, 'latin1');
}

export interface OnePageParts {
  /** More entries for the catalog (object 1), the page tree (2), the page (3) and the trailer. */
  catalog?: string;
  tree?: string;
  page?: string;
  trailer?: string;
  /** Numbered from 6. */
  objects?: string[];
}

/** One page of 600 by 800 points, which it inherits from the page tree. */
export const onePagePdf = ({ catalog = '', tree = '', page = '', trailer, objects = [] }: OnePageParts = {}) =>
  assemblePdf(
    [
      `<</Type /Catalog /Pages 2 0 R ${catalog}>>`,
      `<</Type /Pages /Kids [3 0 R] /Count 1 /MediaBox [0 0 600 800] ${tree}>>`,
      `<</Type /Page /Parent 2 0 R /Contents 4 0 R /Resources <</Font <</F1 5 0 R>>>> ${page}>>`,
      stream('BT /F1 14 Tf 150 600 Td (Example agreement) Tj ET'),
      '<</Type /Font /Subtype /Type1 /BaseFont /Helvetica>>',
      ...objects,
    ],
    trailer,
  );

export interface SignedOptions {
  certification?: 1 | 2 | 3;
  /** The entries of the signature's field lock, such as `/Action /All /P 1`. */
  lock?: string;
  /** The entries of further fields, each its own widget. */
  fields?: string[];
  /** More entries for the form and the page. */
  form?: string;
  page?: string;
}

/** One page with a real signature, in the field `Author`. */
export async function signedPdf({
  certification,
  lock,
  fields = [],
  form = '',
  page = '',
}: SignedOptions = {}): Promise<Uint8Array> {
  const reference = (method: string, parameters: string) =>
    `<</Type /SigRef /TransformMethod /${method} /Data 1 0 R /TransformParams <</V /1.2 ${parameters}>>>>`;
  const references = `${certification ? reference('DocMDP', `/P ${certification}`) : ''}${lock ? reference('FieldMDP', lock) : ''}`;
  const widgets = [`/FT /Sig /T (Author) /V 6 0 R /Rect [0 0 0 0] ${lock ? `/Lock <<${lock}>>` : ''}`, ...fields];
  const list = widgets.map((_, index) => `${7 + index} 0 R`).join(' ');
  const [range, contents] = [`[${' '.repeat(40)}]`, `<${'0'.repeat(16_000)}>`];
  const bytes = onePagePdf({
    catalog: `/AcroForm <</Fields [${list}] /SigFlags 3 ${form}>> ${certification ? '/Perms <</DocMDP 6 0 R>>' : ''}`,
    page: `/Annots [${list}] ${page}`,
    objects: [
      `<</Type /Sig /Filter /Adobe.PPKLite /SubFilter /ETSI.CAdES.detached /Name (Example Author) /ByteRange ${range}
        /Contents ${contents} ${references && `/Reference [${references}]`}>>`,
      ...widgets.map((entries) => `<</Type /Annot /Subtype /Widget /F 4 /P 3 0 R ${entries}>>`),
    ],
  });

  const start = bytes.indexOf(contents);
  const end = start + contents.length;
  bytes.write(`0 ${start} ${end} ${bytes.length - end}`, bytes.indexOf(range) + 1);
  const digest = createHash('sha256').update(bytes.subarray(0, start)).update(bytes.subarray(end)).digest();
  const { credential } = await testCredential({ name: 'Example Author' });
  bytes.write(Buffer.from(await createDetachedCms(digest, createSigner(credential))).toString('hex'), start + 1);
  return bytes;
}

export const certifiedPdf = (certification: 1 | 2 | 3, options: SignedOptions = {}) =>
  signedPdf({ ...options, certification });

/** An ordinary signature that closes the document to all changes. */
export const lockedPdf = () => signedPdf({ lock: '/Action /All /P 1' });

/** One way in for every format: sign, extend or timestamp a file. */
import { type CadesDraft, completeCades, extendCades, prepareCades } from './cms/cades.js';
import { containerOf } from './cms/unwrap.js';
import { TrustError } from './errors.js';
import { timestamperOf, tokenSizeFor } from './levels.js';
import { extendPades, timestampPdf } from './pdf/long-term/raise.js';
import { completePades, type PadesDraft, preparePades, signPdf } from './pdf/sign-pdf.js';
import type { Box, Content, OpenOptions, PadesTerms } from './pdf/types.js';
import type { Signer } from './signer.js';
import { decodeText } from './text.js';
import { timestampAs } from './timestamp/files.js';
import type { Digest, Format, LevelOptions, Packaging } from './types.js';
import { completeXades, extendXades, prepareXades, type XadesDraft } from './xml/xades.js';

/** A visible signature in a PDF. It shows a PNG, or text as handwriting: by default the signer's name. */
export interface Appearance extends Partial<Box> {
  text?: string | undefined;
  image?: Uint8Array | undefined;
}

export interface FileTerms extends PadesTerms {
  /** By default `formatFor` the file. */
  format?: Format | undefined;
  /** By default `enveloped`; `enveloping` for CAdES, and for XAdES of a file that is not XML. */
  packaging?: Packaging | undefined;
  fileName?: string | undefined;
  mimeType?: string | undefined;
  /** With `field`, it has no box. */
  appearance?: Appearance | undefined;
  /** A detached or enveloping signature of this file, which the new one joins. */
  beside?: Uint8Array | undefined;
  /** The file is a CAdES signature, and its signer at this index, from 0, is countersigned. */
  countersign?: number | undefined;
  /** What that signature signs, if it is detached. */
  content?: Uint8Array | undefined;
}

export interface SignedFile {
  bytes: Uint8Array;
  format: Format;
  packaging: Packaging;
  /** The ids of the fields that a PDF's certification or lock kept from being shown. */
  hiddenFields: string[];
}

export type SignatureDraft = PadesDraft | CadesDraft | XadesDraft;

const PACKAGINGS: Record<Format, Packaging[]> = {
  pades: ['enveloped'],
  cades: ['enveloping', 'detached'],
  xades: ['enveloped', 'enveloping', 'detached'],
};
const ONLY_FOR: Partial<Record<keyof FileTerms, Format[]>> = {
  appearance: ['pades'],
  field: ['pades'],
  certification: ['pades'],
  lock: ['pades'],
  countersign: ['cades'],
  beside: ['cades', 'xades'],
};
const SHOWN = 'signature';

const invalid = (message: string): TrustError => new TrustError('option_invalid', message);

/** The usual format for a file: PAdES for a PDF, XAdES for XML, and CAdES for anything else. */
export function formatFor(bytes: Uint8Array): Format {
  const head = Buffer.from(bytes.subarray(0, 1024));
  // A signature or a ZIP may hold a PDF near its start.
  if (containerOf(bytes) || head.toString('latin1', 0, 4) === 'PK\x03\x04') return 'cades';
  const text = decodeText(head);
  if (/^\s*<\?xml\s/.test(text)) return 'xades';
  if (head.includes('%PDF-')) return 'pades';
  return /^\s*<(?!(!doctype\s+)?html\b)[\p{L}_!]/iu.test(text) ? 'xades' : 'cades';
}

function settle<Terms extends FileTerms>(bytes: Uint8Array, terms: Terms) {
  if (bytes.length === 0) throw new TrustError('file_empty', 'The file is empty. Check that it was saved whole.');
  const usual = formatFor(bytes);
  const { format = usual } = terms;
  const { packaging = format === 'pades' || (format === usual && usual === 'xades') ? 'enveloped' : 'enveloping' } =
    terms;
  if (!PACKAGINGS[format].includes(packaging)) {
    throw invalid(`A ${format} signature is ${PACKAGINGS[format].join(' or ')}, not ${packaging}.`);
  }
  for (const [option, formats] of Object.entries(ONLY_FOR)) {
    if (terms[option as keyof FileTerms] === undefined || formats.includes(format)) continue;
    throw invalid(`"${option}" is for ${formats.join(' and ')}, and this signature is ${format}. Leave it out.`);
  }
  return { ...terms, ...(format === 'pades' && fillingOf(terms)), format, packaging };
}

function fillingOf({ appearance, field, name, time, caption }: FileTerms): Partial<PadesTerms> {
  if (!appearance && field === undefined) return {};
  const { page, x, y, width, height, text = name ?? '', image } = appearance ?? {};
  const content: Content = image ? { kind: 'image', png: image } : { kind: 'handwriting', text };
  const moment = `${time.toISOString().slice(0, 16).replace('T', ' ')} UTC`;
  const shown = { caption: caption ?? (name ? [`Signed by ${name}`, moment] : [moment]) };
  if (field !== undefined) {
    if ((page ?? x ?? y ?? width ?? height) === undefined) return { ...shown, values: { [field]: content } };
    throw invalid('An existing field has its own place. Give the appearance no box.');
  }
  if (page === undefined || x === undefined || y === undefined || width === undefined || height === undefined) {
    throw invalid('An appearance needs page, x, y, width and height, or the name of a field to go into.');
  }
  const fields = [{ id: SHOWN, kind: 'signature' as const, boxes: [{ page, x, y, width, height }] }];
  return { ...shown, slot: { id: '1', fields }, values: { [SHOWN]: content } };
}

/** The first of three steps, for a key that must know its hash beforehand. `tokenSize` is the timestamper's. */
export async function prepareSignature(
  bytes: Uint8Array,
  terms: FileTerms & { chain: readonly Uint8Array[]; tokenSize?: number | undefined },
): Promise<SignatureDraft> {
  const settled = { ...settle(bytes, terms), chain: [...terms.chain] };
  // A signature that joins others is packaged as they are.
  const joined = { ...settled, ...(terms.beside && { packaging: terms.packaging }) };
  if (settled.format === 'pades') return preparePades(bytes, settled);
  return settled.format === 'cades' ? prepareCades(bytes, joined) : prepareXades(bytes, joined);
}

/** The last step, with the key's signature of the draft's `toBeSigned`. */
export function completeSignature(
  draft: SignatureDraft,
  signature: Uint8Array,
  options: LevelOptions & OpenOptions = {},
): Promise<Uint8Array> {
  if (draft.format === 'pades') return completePades(draft, signature, options);
  return draft.format === 'cades' ? completeCades(draft, signature, options) : completeXades(draft, signature, options);
}

export async function signFile(
  bytes: Uint8Array,
  options: FileTerms & LevelOptions & { signer: Signer },
): Promise<SignedFile> {
  const settled = settle(bytes, options);
  const { format, packaging, signer } = settled;
  if (format === 'pades') return { ...(await signPdf(bytes, settled)), format, packaging };
  // A key may be usable once, so a TSA that is missing or away is found out first.
  await tokenSizeFor(options);
  const draft = await prepareSignature(bytes, { ...options, chain: signer.chain });
  const signature = await signer.sign(draft.toBeSigned, draft.algorithm);
  const signed = await completeSignature(draft, signature, options);
  return { bytes: signed, format, packaging: 'packaging' in draft ? draft.packaging : packaging, hiddenFields: [] };
}

/** Raises each signature of a file, whoever made it. `content` is what a detached one signs. */
export async function extendFile(
  bytes: Uint8Array,
  options: LevelOptions & OpenOptions & { content?: Uint8Array | undefined },
): Promise<{ bytes: Uint8Array; format: Format }> {
  const format = formatFor(bytes);
  const extend = { pades: extendPades, cades: extendCades, xades: extendXades }[format];
  return { bytes: await extend(bytes, options), format };
}

/** `tsr` is the TSA's response, `tsd` an envelope that holds the file too, and `pdf` the PDF with a document timestamp. */
export async function timestampFile(
  bytes: Uint8Array,
  options: LevelOptions & OpenOptions & { as: 'tsr' | 'tsd' | 'pdf'; name?: string; digest?: Digest | undefined },
): Promise<Uint8Array> {
  const { as } = options;
  const timestamper = timestamperOf({ ...options, level: 'T' });
  return as === 'pdf' ? timestampPdf(bytes, options) : timestampAs(bytes, { ...options, as, timestamper });
}

// Makes a XAdES signature in three steps, with the key in the second.
import { assertSigned, ecdsaToRaw } from '../algorithms.js';
import { TrustError } from '../errors.js';
import { reaches, type Draft, type LevelOptions, type Packaging } from '../types.js';
import { asBuffer, sameBytes } from '../x509/ber.js';
import { leafOf, parseCertificate } from '../x509/certificate.js';
import { assertUsable } from '../x509/usable.js';
import { DEFAULT_FORM } from './canonical.js';
import { composeSignature, valueIdOf, type Terms } from './compose.js';
import { raise } from './extend.js';
import { DS } from './identifiers.js';
import { LIMITS, tooComplex } from './limits.js';
import { base64 } from './markup.js';
import { appendTo } from './parse.js';
import { labelOf, lacksContent, readSignature, readSignatures, type ReadSignature } from './read.js';
import { open, subtree, type Reading } from './reading.js';
import { checkReferences, signaturesIn } from './signature.js';
import { encodeAscii, splice } from './source.js';
import { findAll, isElement } from './tree.js';

export interface XadesTerms extends Omit<Terms, 'packaging'> {
  /** By default `enveloped`, or that of `beside`. */
  packaging?: Packaging | undefined;
  /** A detached or enveloping signature of the same bytes, which the new one joins. */
  beside?: Uint8Array | undefined;
}

export interface XadesDraft extends Draft {
  format: 'xades';
  packaging: Packaging;
  /** The `Id` of the new signature. */
  id: string;
  /** The signed file, with an empty SignatureValue. */
  file: Uint8Array;
  encoding: string;
  /** What a detached signature signs, which an archive timestamp covers too. */
  content?: Uint8Array | undefined;
}

/** Where a signature goes. */
interface Place {
  packaging: Packaging;
  /** What it is to digest. */
  data: Uint8Array;
  encoding: string;
  insert(markup: string): Uint8Array;
}

const refusal = (message: string) => new TrustError('option_invalid', message);

function assertIntact({ found }: ReadSignature): void {
  if (found.integrity === 'intact') return;
  throw new TrustError(
    'signature_invalid',
    `${labelOf(found)} is not intact. ${found.fault} Ask for a sound copy, or sign this file with the packaging "detached".`,
  );
}

/** Nothing is added to a file at the cost of a signature that it has. */
function keeping(earlier: ReadSignature[], file: Uint8Array, content?: Uint8Array): Uint8Array {
  if (earlier.length === 0) return file;
  const reading = open(file, content);
  const after = signaturesIn(reading.document);
  for (const [index, { found }] of earlier.entries()) {
    const element = after[index];
    if (found.integrity !== 'intact' || (element && checkReferences(reading, element).faults.length === 0)) continue;
    throw refusal(
      `${labelOf(found)} leaves no room for another in this file, which would break it. Sign the file with the packaging "detached" or "enveloping".`,
    );
  }
  return file;
}

function within(bytes: Uint8Array): Place {
  const reading = open(bytes);
  const { root, document, source } = reading;
  if (document.nodes.length > LIMITS.nodes * 0.9) {
    throw tooComplex('has too many nodes to hold signatures as well', 'Sign it with the packaging "detached".');
  }
  const siblings = findAll(root, DS, 'Signature');
  const { all } = readSignatures(reading);
  const beside = all.filter(({ element }) => element.parent === root);
  const holdsContent = (signature: ReadSignature) =>
    signature.found.packaging === 'enveloping' || lacksContent(reading, signature);
  if (isElement(root, DS, 'Signature') || beside.some(holdsContent)) {
    throw refusal(
      'The file is an enveloping or detached signature. To join it, sign what it signs, and give it as "beside".',
    );
  }
  beside.forEach(assertIntact);
  const mask = new Uint8Array(document.nodes.length).fill(1);
  for (const { order, last } of siblings) mask.fill(0, order, last + 1);
  return {
    packaging: 'enveloped',
    data: reading.canonical({ ...subtree(reading, document, false), mask }, DEFAULT_FORM),
    encoding: source.encoding,
    insert: (markup) => keeping(all, splice(source, [appendTo(source, root, markup)])),
  };
}

/** XML has one root, so a lone signature and the new one go into a `Signatures` element. */
function joined({ source, root }: Reading, markup: string): Uint8Array {
  if (!isElement(root, DS, 'Signature')) return splice(source, [appendTo(source, root, markup)]);
  return splice(source, [
    { at: root.start, text: '<Signatures>' },
    { at: root.end, text: `${markup}</Signatures>` },
  ]);
}

function besideOthers(data: Uint8Array, file: Uint8Array, wanted: Packaging | undefined): Place {
  const reading = open(file, data);
  const { all, signers } = readSignatures(reading);
  const packaging = signers[0]?.found.packaging;
  if (!packaging) throw new TrustError('not_signed', 'The file given as "beside" has no signature. Leave it out.');
  if (packaging === 'enveloped')
    throw refusal('"beside" is an enveloped signature. To join it, sign that file itself.');
  if (wanted && wanted !== packaging)
    throw refusal(`"beside" is ${packaging}, so sign with the packaging "${packaging}".`);
  const signsData = ({ references }: ReadSignature) =>
    references.some(({ bytes, nodes, matches }) => matches && (!nodes || sameBytes(bytes, data)));
  if (!signers.every(signsData))
    throw refusal('"beside" is not a signature of this file. Give the file that it signs.');
  signers.forEach(assertIntact);
  return {
    packaging,
    data,
    encoding: reading.source.encoding,
    insert: (markup) => keeping(all, joined(reading, markup), data),
  };
}

function placeFor(bytes: Uint8Array, { packaging, beside }: XadesTerms): Place {
  if (bytes.length === 0) throw new TrustError('file_empty', 'The file is empty. Send it again.');
  if (beside) return besideOthers(bytes, beside, packaging);
  if (!packaging || packaging === 'enveloped') return within(bytes);
  const insert = (markup: string) => Buffer.from(`<?xml version="1.0" encoding="UTF-8"?>\n${markup}\n`);
  return { packaging, data: bytes, encoding: 'utf-8', insert };
}

export function prepareXades(bytes: Uint8Array, terms: XadesTerms): XadesDraft {
  const { chain, time, algorithm = {} } = terms;
  if (Number.isNaN(time.getTime())) throw refusal('The signing time is not a date. Give a valid Date.');
  assertUsable(chain, time);
  const place = placeFor(bytes, terms);
  const { packaging, encoding } = place;
  const { id, markup, toBeSigned } = composeSignature(place.data, { ...terms, packaging });
  const draft = { toBeSigned, algorithm, chain: [...chain], packaging, id, file: place.insert(markup), encoding };
  return { format: 'xades', ...draft, ...(packaging === 'detached' && { content: bytes }) };
}

/** Only the new signature is raised to `level`. */
export async function completeXades(
  draft: XadesDraft,
  signature: Uint8Array,
  options: LevelOptions = {},
): Promise<Uint8Array> {
  const { chain, toBeSigned, algorithm, id, file, encoding, content } = draft;
  assertSigned(chain, toBeSigned, signature, algorithm);
  const { publicKey } = parseCertificate(leafOf(chain));
  const value = publicKey.asymmetricKeyType === 'ec' ? ecdsaToRaw(signature, publicKey) : signature;
  const opening = encodeAscii(`Id="${valueIdOf(id)}">`, encoding);
  const at = asBuffer(file).lastIndexOf(opening) + opening.length;
  const signed = Buffer.concat([file.subarray(0, at), encodeAscii(base64(value), encoding), file.subarray(at)]);
  if (!reaches(options.level ?? 'B', 'T')) return signed;
  const reading = open(signed, content);
  const ours = reading.document.ids.get(id) ?? [];
  return raise(
    reading,
    ours.map((element) => readSignature(reading, element)),
    options,
  );
}

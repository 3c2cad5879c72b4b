// PAdES baseline signatures (ETSI EN 319 142-1), in three steps: prepare the revision, sign, embed.
import { PDFString } from 'pdf-lib';
import { assertSigned, hashOf } from '../algorithms.js';
import { assembleCms, cmsSizeBound, signedAttributesOf } from '../cms/signed-data.js';
import { timestamperOf, tokenSizeFor } from '../levels.js';
import { readToken } from '../timestamp/token.js';
import { type Draft, type LevelOptions, reaches } from '../types.js';
import { FormEditor } from './form/form-editor.js';
import { readPermissions } from './form/permissions.js';
import { placeSignature } from './form/place-signature.js';
import { restrict } from './form/restrictions.js';
import { raise } from './long-term/raise.js';
import { textString } from './objects.js';
import { openPdf } from './reader/open.js';
import { addSignatureValue, embed, fits, type Unsigned, writeForSigning } from './signature-value.js';
import type { NamedPlace, OpenOptions, PadesTerms, SignOptions, SignResult } from './types.js';
import { Revision } from './writer/revision.js';

export interface PadesDraft extends Draft, Unsigned {
  format: 'pades';
  hiddenFields: string[];
  /** A signature fills one field. Each of these, which the slot names too, needs a signature of its own. */
  remaining: NamedPlace[];
}

const optional = (text: string | undefined) => (text ? textString(text) : undefined);

/** Appends one revision that holds the signer's values and the room for their signature. */
export async function preparePades(
  input: Uint8Array,
  options: PadesTerms & { chain: readonly Uint8Array[]; tokenSize?: number | undefined },
): Promise<PadesDraft> {
  const { algorithm = {}, policy, profile } = options;
  const terms = { chain: [...options.chain], algorithm, policy, profile };
  const editor = new FormEditor(new Revision(openPdf(input, options)));
  const permissions = readPermissions(editor.pdf);
  const { field, ...placed } = await placeSignature(editor, permissions, options);
  const value = addSignatureValue(editor.revision, field, cmsSizeBound(terms, options.tokenSize), {
    Type: 'Sig',
    SubFilter: 'ETSI.CAdES.detached',
    M: PDFString.fromDate(options.time),
    Name: optional(options.name),
    Reason: optional(options.reason),
    Location: optional(options.location),
    Reference: restrict(editor, permissions, field, options),
  });
  if (options.certification !== undefined) editor.updateCatalog({ Perms: { DocMDP: value } });
  await editor.finish();

  const { hash, ...unsigned } = writeForSigning(editor.revision, value, algorithm.digest ?? 'sha256');
  // The claimed time belongs in the dictionary, so there is no signing-time attribute.
  const toBeSigned = signedAttributesOf({ ...terms, hash });
  return { format: 'pades', chain: terms.chain, algorithm, toBeSigned, ...unsigned, ...placed };
}

export async function completePades(
  draft: PadesDraft,
  signature: Uint8Array,
  options: LevelOptions & OpenOptions,
): Promise<Uint8Array> {
  const { chain, algorithm, toBeSigned: signedAttributes } = draft;
  assertSigned(chain, signedAttributes, signature, algorithm);
  const parts = { chain, algorithm, signedAttributes, signature };
  if (!reaches(options.level ?? 'B', 'T')) return embed(draft, assembleCms(parts));

  const digest = algorithm.digest ?? 'sha256';
  const timestamp = await timestamperOf(options).stamp(hashOf(digest, signature), digest);
  const stamped = assembleCms({ ...parts, timestamp });
  const signer = { certificate: chain[0] ?? null, data: { certificates: chain, crls: [], ocsps: [] } };
  // A TSA that took over may give a larger token. A document timestamp proves as much, and costs no new signature.
  const timestamps = fits(draft, stamped) ? [readToken(timestamp, [signature], 'signature')] : [];
  const bytes = embed(draft, timestamps.length > 0 ? stamped : assembleCms(parts));
  return raise(bytes, { signers: [signer], timestamps, isStamped: timestamps.length > 0, isFresh: true }, options);
}

/** Appends the signer's values and signature, and what the level needs. */
export async function signPdf(bytes: Uint8Array, options: SignOptions): Promise<SignResult> {
  const { signer, slot, level = 'B' } = options;
  const draft = await preparePades(bytes, { ...options, chain: signer.chain, tokenSize: await tokenSizeFor(options) });
  const { hiddenFields, remaining: named } = draft;
  const signature = await signer.sign(draft.toBeSigned, draft.algorithm);
  if (!slot || named.length === 0) return { bytes: await completePades(draft, signature, options), hiddenFields };

  const signed = await completePades(draft, signature, { ...options, level: level === 'LTA' ? 'LT' : level });
  const rest = await signPdf(signed, { ...options, certification: undefined, slot: { ...slot, fields: [], named } });
  return { bytes: rest.bytes, hiddenFields: [...hiddenFields, ...rest.hiddenFields] };
}

// Raises signatures to XAdES-B-T, B-LT and B-LTA, by adding unsigned properties and changing no other byte.
import { hashOf, isDigest } from '../algorithms.js';
import { contentRequired } from '../cms/cades-file.js';
import { joinData } from '../cms/validation-data.js';
import { TrustError } from '../errors.js';
import { timestamperOf } from '../levels.js';
import { collectValidationData } from '../revocation/collect.js';
import { readToken } from '../timestamp/token.js';
import { reaches, type LevelOptions, type ValidationData } from '../types.js';
import type { FoundSignature, FoundTimestamp } from '../validation/findings.js';
import { EXCLUSIVE_FORM } from './canonical.js';
import { newId } from './compose.js';
import { DS, EXCLUSIVE, XADES, XADES141 } from './identifiers.js';
import { base64, canonicalMarkup, tag } from './markup.js';
import { appendTo } from './parse.js';
import { unsignedPropertiesOf } from './properties.js';
import { labelOf, lacksContent, readSignatures, type ReadSignature } from './read.js';
import { open, type Reading } from './reading.js';
import { splice, type Edit } from './source.js';
import { archiveStampInput, canonical } from './timestamps.js';
import { contains, elementsIn, find, isMember, type XmlElement } from './tree.js';

const IN_XADES = { 'xmlns:xades': XADES };
const IN_XADES141 = { 'xmlns:xades141': XADES141 };

const list = (name: string, item: string, values: Uint8Array[], attributes = {}) =>
  values.length > 0 && tag(`xades:${name}`, attributes, ...values.map((der) => tag(`xades:${item}`, {}, base64(der))));

function valuesOf({ certificates, crls, ocsps }: ValidationData): string[] {
  const answers = [list('CRLValues', 'EncapsulatedCRLValue', crls), list('OCSPValues', 'EncapsulatedOCSPValue', ocsps)];
  return [
    list('CertificateValues', 'EncapsulatedX509Certificate', certificates, IN_XADES),
    answers.some(Boolean) && tag('xades:RevocationValues', IN_XADES, ...answers),
  ].filter((markup) => markup !== false);
}

function timestampValuesOf(data: ValidationData): string[] {
  const values = valuesOf(data);
  return values.length > 0 ? [tag('xades141:TimeStampValidationData', IN_XADES141, ...values)] : [];
}

async function stamp(
  kind: 'signature' | 'archive',
  input: Uint8Array[],
  signature: ReadSignature,
  options: LevelOptions,
) {
  const digest = signature.references.map((reference) => reference.digest).find(isDigest) ?? 'sha256';
  const token = await timestamperOf(options).stamp(hashOf(digest, ...input), digest);
  const found = readToken(token, input, kind);
  if (found.integrity !== 'intact') {
    throw new TrustError(
      'timestamp_invalid',
      `The new timestamp is not sound. ${found.fault} Check the timestamp authority.`,
    );
  }
  const markup = tag(
    kind === 'archive' ? 'xades141:ArchiveTimeStamp' : 'xades:SignatureTimeStamp',
    { ...IN_XADES, ...(kind === 'archive' && IN_XADES141), Id: newId('timestamp') },
    tag('ds:CanonicalizationMethod', { 'xmlns:ds': DS, Algorithm: EXCLUSIVE }),
    tag('xades:EncapsulatedTimeStamp', {}, base64(token)),
  );
  return { found, markup };
}

const isIntact = ({ integrity }: FoundSignature | FoundTimestamp) => integrity === 'intact';
const familyOf = (found: FoundSignature): FoundSignature[] => [found, ...found.countersignatures.flatMap(familyOf)];

/** The unsigned properties that a signature lacks for the level. */
async function missingProperties(reading: Reading, signature: ReadSignature, options: LevelOptions): Promise<string[]> {
  const { level = 'B' } = options;
  const existing = unsignedPropertiesOf(signature);
  const timestamps = signature.found.timestamps.filter(isIntact);
  const lastArchive = timestamps.findLast(({ kind }) => kind === 'archive');
  const added: string[] = [];

  if (reaches(level, 'T') && !lastArchive && !timestamps.some(({ kind }) => kind === 'signature')) {
    const { found, markup } = await stamp(
      'signature',
      canonical(reading, EXCLUSIVE_FORM, [signature.value]),
      signature,
      options,
    );
    timestamps.push(found);
    added.push(markup);
  }
  if (!reaches(level, 'LT') || (lastArchive && level === 'LT')) return added;

  const signers = familyOf({ ...signature.found, timestamps }).filter(isIntact);
  const stamps = [...new Set(signers.flatMap((signer) => signer.timestamps))].filter(isIntact);
  let have = joinData(...[...signers, ...stamps].map(({ data }) => data));
  async function collect(signed: (FoundSignature | FoundTimestamp)[], after?: Date | null) {
    const data = await collectValidationData(signed, { ...options, have, ...(after && { after }) });
    have = joinData(have, data);
    return data;
  }

  // An archive timestamp has sealed the rest with its data, so only its own authority is still to be vouched for.
  if (lastArchive) added.push(...timestampValuesOf(await collect([lastArchive])));
  else {
    const ofSigners = await collect(signers, timestamps.findLast(({ kind }) => kind === 'signature')?.time);
    const ofStamps = await collect(stamps);
    // A signature may have each of these once.
    const taken = existing.some(({ local }) => local === 'CertificateValues' || local === 'RevocationValues');
    added.push(
      ...(taken
        ? timestampValuesOf(joinData(ofSigners, ofStamps))
        : [...timestampValuesOf(ofStamps), ...valuesOf(ofSigners)]),
    );
  }
  if (level !== 'LTA') return added;

  const properties = [...canonical(reading, EXCLUSIVE_FORM, existing), ...added.map(canonicalMarkup)];
  const { found, markup } = await stamp(
    'archive',
    archiveStampInput(reading, signature, EXCLUSIVE_FORM, properties),
    signature,
    options,
  );
  have = joinData(have, found.data);
  return [...added, markup, ...timestampValuesOf(await collect([found]))];
}

function editFor({ source }: Reading, qualifying: XmlElement, properties: string): Edit {
  const unsigned = find(qualifying, XADES, 'UnsignedProperties');
  const holder = find(unsigned, XADES, 'UnsignedSignatureProperties');
  if (holder) return appendTo(source, holder, properties);
  const markup = tag('xades:UnsignedSignatureProperties', IN_XADES, properties);
  if (!unsigned) return appendTo(source, qualifying, tag('xades:UnsignedProperties', IN_XADES, markup));
  const [first] = elementsIn(unsigned);
  return first ? { at: first.start, text: markup } : appendTo(source, unsigned, markup);
}

export async function raise(reading: Reading, signatures: ReadSignature[], options: LevelOptions): Promise<Uint8Array> {
  for (const signature of signatures.filter(({ found }) => !isIntact(found))) {
    const { found } = signature;
    if (lacksContent(reading, signature)) throw contentRequired();
    throw new TrustError(
      'signature_invalid',
      `${labelOf(found)} is not intact, so it cannot be extended. ${found.fault} Ask for a sound copy.`,
    );
  }
  const edits: Edit[] = [];
  for (const signature of signatures) {
    const properties = (await missingProperties(reading, signature, options)).join('');
    if (properties && signature.qualifying) edits.push(editFor(reading, signature.qualifying, properties));
  }
  return splice(reading.source, edits);
}

/**
 * Raises each XAdES signature of a file; at `LTA`, one that is there already gets a new archive timestamp. A signature
 * that another one holds or signs is left as it is, since any change to it would break that one.
 */
export async function extendXades(
  bytes: Uint8Array,
  options: LevelOptions & { content?: Uint8Array | undefined },
): Promise<Uint8Array> {
  const reading = open(bytes, options.content);
  const { all } = readSignatures(reading);
  const isFree = ({ element, qualifying }: ReadSignature) =>
    qualifying?.uri === XADES &&
    all.every(
      (other) =>
        other.element === element ||
        !(
          contains(other.element, element) ||
          (isIntact(other.found) && other.references.some(({ nodes }) => nodes && isMember(nodes, qualifying)))
        ),
    );
  const free = all.filter(isFree);
  if (free.length > 0) return raise(reading, free, options);
  throw new TrustError(
    'not_signed',
    all.length === 0
      ? 'The XML has no signature to extend. Sign it first.'
      : 'The XML has no signature that can be extended: that needs XAdES 1.3.2 or later, which no other signature signs. Timestamp the whole file instead.',
  );
}

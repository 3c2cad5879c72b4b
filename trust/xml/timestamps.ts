// What each kind of XAdES timestamp is taken over: ETSI EN 319 132-1 (5.2.8, 5.3, 5.5.2 and A.1.5), and TS 101 903.
import { readToken } from '../timestamp/token.js';
import type { FoundTimestamp } from '../validation/findings.js';
import { formOf, type Canonicalization } from './canonical.js';
import { attempt, Fault, unchecked } from './fault.js';
import { DS, isXades, XADES, XADES141 } from './identifiers.js';
import { COST } from './limits.js';
import { unsignedPropertiesOf } from './properties.js';
import { subtree, type Reading } from './reading.js';
import { isSignedProperties, xadesIn, type Reference, type XmlSignature } from './signature.js';
import { attributeOf, elementsIn, find, findAll, fromBase64, textOf, type XmlElement } from './tree.js';

export interface PlacedTimestamp {
  element: XmlElement;
  found: FoundTimestamp;
}

const KINDS = new Map<string, FoundTimestamp['kind']>([
  ['AllDataObjectsTimeStamp', 'content'],
  ['IndividualDataObjectsTimeStamp', 'content'],
  ['SignatureTimeStamp', 'signature'],
  ['SigAndRefsTimeStamp', 'references'],
  ['SigAndRefsTimeStampV2', 'references'],
  ['RefsOnlyTimeStamp', 'references'],
  ['RefsOnlyTimeStampV2', 'references'],
  ['ArchiveTimeStamp', 'archive'],
]);
const REFS = /^(Complete|Attribute)(Certificate|Revocation)Refs(V2)?$/;

export const canonical = (reading: Reading, form: Canonicalization, elements: (XmlElement | undefined)[]) =>
  elements.flatMap((element) => (element ? reading.canonical(subtree(reading, element), form) : []));

const dataOf = (reading: Reading, form: Canonicalization, references: Reference[]) =>
  references.map(({ output, bytes }) => (output ? reading.canonical(output, form) : bytes));

function ownReferences({ references, signedInfo }: XmlSignature): Reference[] {
  const own = references.filter(({ element }) => element.parent === signedInfo);
  if (own.length === findAll(signedInfo, DS, 'Reference').length) return own;
  throw new Fault('unsupported', 'The data that it covers is not all there.');
}

/** `properties` are the unsigned ones before the timestamp, in canonical form. */
export function archiveStampInput(
  reading: Reading,
  signature: XmlSignature,
  form: Canonicalization,
  properties: Uint8Array[],
  { digested = false, unreferencedObjects = false } = {},
): Uint8Array[] {
  const { element, signedInfo, value, keyInfo, qualifying } = signature;
  const references = ownReferences(signature);
  const targets = new Set(references.map(({ target }) => target));
  const objects = findAll(element, DS, 'Object').filter(
    (object) => object !== qualifying?.parent && !(unreferencedObjects && targets.has(object)),
  );
  return [
    ...(digested ? references.map(({ bytes }) => bytes) : dataOf(reading, form, references)),
    ...canonical(reading, form, [signedInfo, value, keyInfo]),
    ...properties,
    ...canonical(reading, form, objects),
  ];
}

/** The standard's reading first. Producers differ on the rest, and each of them covers all that was signed. */
function* inputsOf(reading: Reading, signature: XmlSignature, stamp: XmlElement): Generator<Uint8Array[]> {
  const form = formOf(find(stamp, DS, 'CanonicalizationMethod'));
  const before = unsignedPropertiesOf(signature).filter(({ order }) => order < stamp.order);
  reading.spend(signature.element.last - signature.element.order);
  const name = stamp.local.replace(/V2$/, '');
  if (name === 'SignatureTimeStamp') yield canonical(reading, form, [signature.value]);
  else if (name === 'RefsOnlyTimeStamp')
    yield canonical(
      reading,
      form,
      before.filter(({ local }) => REFS.test(local)),
    );
  else if (name === 'SigAndRefsTimeStamp') {
    const covered = before.filter(({ local }) => local === 'SignatureTimeStamp' || REFS.test(local));
    yield canonical(reading, form, [signature.value, ...covered]);
  } else if (name === 'ArchiveTimeStamp') {
    const properties = canonical(reading, form, before);
    const older = stamp.uri !== XADES141;
    for (const unreferencedObjects of [older, !older]) {
      for (const digested of [false, true]) {
        yield archiveStampInput(reading, signature, form, properties, { digested, unreferencedObjects });
      }
    }
  } else {
    const data = ownReferences(signature).filter(({ target }) => !isSignedProperties(target));
    const byId = new Map(data.map((reference) => [`#${attributeOf(reference.element, 'Id')}`, reference]));
    const included = xadesIn(stamp, 'Include').flatMap((include) => byId.get(attributeOf(include, 'URI') ?? '') ?? []);
    const covered = name === 'AllDataObjectsTimeStamp' ? data : included;
    yield dataOf(reading, form, covered);
    yield covered.map(({ bytes }) => bytes);
  }
}

function check(
  reading: Reading,
  signature: XmlSignature,
  stamp: XmlElement,
  kind: FoundTimestamp['kind'],
  holder: XmlElement | undefined,
  certificates: Uint8Array[],
) {
  if (!holder) throw new Fault('unsupported', 'It holds no RFC 3161 token.');
  const token = fromBase64(textOf(holder));
  if (!token) throw new Fault('broken', 'Its token is not base64.');
  let found: FoundTimestamp | undefined;
  for (const input of inputsOf(reading, signature, stamp)) {
    reading.spend(
      COST.publicKey +
        certificates.length * 100 +
        input.reduce((size, part) => size + part.length, 0) * COST.hashedByte,
    );
    found = readToken(token, input, kind, certificates);
    if (found.integrity === 'intact') return found;
  }
  if (found && (kind === 'signature' || stamp.uri === XADES || stamp.uri === XADES141)) return found;
  throw new Fault('unsupported', `What a ${stamp.local} covers before XAdES 1.3.2 is not supported.`);
}

export function timestampsOf(
  reading: Reading,
  signature: XmlSignature,
  signed: XmlElement | undefined,
  certificates: Uint8Array[],
) {
  const ofContent = elementsIn(xadesIn(signed, 'SignedDataObjectProperties')[0]);
  return [...ofContent, ...unsignedPropertiesOf(signature)].flatMap((element): PlacedTimestamp[] => {
    const kind = isXades(element.uri) && KINDS.get(element.local);
    if (!kind) return [];
    const holders = [
      ...xadesIn(element, 'EncapsulatedTimeStamp'),
      ...xadesIn(element, 'XMLTimeStamp').map(() => undefined),
    ];
    return (holders.length > 0 ? holders : [undefined]).map((holder, index) => {
      // Tokens in one element do not cover each other, so a later one must not vouch for the first.
      const own = kind === 'archive' && index > 0 ? 'signature' : kind;
      reading.spend(COST.publicKey / 10);
      const found = attempt(() => check(reading, signature, element, kind, holder, certificates));
      return {
        element,
        found: found instanceof Fault ? { ...unchecked(found), kind: own, time: null } : { ...found, kind: own },
      };
    });
  });
}

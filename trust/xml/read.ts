// Reads the XAdES and plain XML signatures of a file, whoever made them.
import { digestWeaknesses } from '../algorithms.js';
import { contentRequired } from '../cms/cades-file.js';
import { noData } from '../cms/validation-data.js';
import type { Packaging } from '../types.js';
import type { Coverage, Findings, FoundSignature } from '../validation/findings.js';
import { coverageOf, coversOf, markSignatures } from './coverage.js';
import { attempt, Fault, unchecked } from './fault.js';
import { DS, isXades } from './identifiers.js';
import { claimsOf, signedPropertiesOf, validationDataOf } from './properties.js';
import { open, type Reading } from './reading.js';
import { pointsOutside } from './references.js';
import { checkValue } from './signature-value.js';
import { checkReferences, signaturesIn, signsAllOf, type XmlSignature } from './signature.js';
import { timestampsOf, type PlacedTimestamp } from './timestamps.js';
import { ancestorsOf, attributeOf, brief, contains, findAll, isElement, type XmlElement } from './tree.js';

export interface ReadSignature extends XmlSignature {
  stamps: PlacedTimestamp[];
  found: FoundSignature;
}

const NOTHING: Omit<Coverage, 'field'> = { covers: [], coversFile: false, changesAfter: 'none', changes: [] };

function packagingOf({ element, references }: XmlSignature): Packaging {
  const targets = references.filter(({ isData }) => isData).flatMap(({ target }) => target ?? []);
  if (targets.some((target) => contains(target, element))) return 'enveloped';
  return targets.some((target) => contains(element, target)) ? 'enveloping' : 'detached';
}

/** All but what it covers, which depends on the other signatures. */
export function readSignature(reading: Reading, element: XmlElement): ReadSignature {
  const signature = checkReferences(reading, element);
  const data = validationDataOf(reading, signature);
  const properties = attempt(() => signedPropertiesOf(reading, signature));
  const signed = properties instanceof Fault ? undefined : properties;
  const value = attempt(() => checkValue(reading, signature, signed, data.certificates));
  const checked = value instanceof Fault ? unchecked(value) : value;
  const faults = [...signature.faults, ...(properties instanceof Fault ? [properties] : [])];
  if (checked.integrity !== 'intact') faults.push(new Fault(checked.integrity, checked.fault ?? ''));
  const fault = faults.find(({ integrity }) => integrity === 'broken') ?? faults[0];
  const stamps = timestampsOf(reading, signature, signed, data.certificates);
  const digests = signature.references.flatMap(({ digest }) => digestWeaknesses(digest));
  const found: FoundSignature = {
    ...checked,
    ...claimsOf(reading, signature, signed),
    ...NOTHING,
    integrity: fault?.integrity ?? 'intact',
    fault: fault?.message ?? null,
    weaknesses: [...new Set([...checked.weaknesses, ...digests])],
    data,
    field: attributeOf(element, 'Id') ?? null,
    packaging: packagingOf(signature),
    certification: null,
    timestamps: stamps.map((stamp) => stamp.found),
    countersignatures: [],
  };
  return { ...signature, stamps, found };
}

/** The signature that holds it as a property; or an earlier one whose value is all that it signs. */
function countersigned(reading: Reading, signature: ReadSignature, earlier: ReadSignature[]) {
  const { element, references } = signature;
  const [holder, ...above] = ancestorsOf(element);
  if (holder?.local === 'CounterSignature' && isXades(holder.uri)) {
    const outer = above.find((ancestor) => isElement(ancestor, DS, 'Signature'));
    return earlier.find((other) => other.element === outer);
  }
  const [only, ...more] = references.filter(({ isData }) => isData);
  if (!only || more.length > 0) return undefined;
  return earlier.find(({ value }) => value && value === only.target && signsAllOf(reading, only, value));
}

function attach(reading: Reading, { element, references, found }: ReadSignature, parent: ReadSignature) {
  const { value } = parent;
  if (found.integrity === 'intact' && !references.some((reference) => value && signsAllOf(reading, reference, value))) {
    found.integrity = 'broken';
    found.fault = 'It does not sign the signature that it is attached to.';
  }
  if (contains(parent.element, element)) {
    const own = new Set(parent.stamps.map((stamp) => stamp.found));
    const later = parent.stamps.filter(
      (stamp) => stamp.found.kind === 'archive' && stamp.element.order > element.order,
    );
    found.timestamps.push(
      ...later.map((stamp) => stamp.found),
      ...parent.found.timestamps.filter((stamp) => !own.has(stamp)),
    );
  }
  parent.found.countersignatures.push(found);
}

/** In document order, with countersignatures both in the list and under their signatures. */
export function readSignatures(reading: Reading): { all: ReadSignature[]; signers: ReadSignature[] } {
  const all = signaturesIn(reading.document).map((element) => readSignature(reading, element));
  const signers = all.filter((signature, index) => {
    const parent = countersigned(reading, signature, all.slice(0, index));
    if (parent) attach(reading, signature, parent);
    return !parent;
  });
  return { all, signers };
}

/** All that it signs is outside the file, and was not given. */
export const lacksContent = ({ content }: Reading, { signedInfo, references, element }: XmlSignature): boolean =>
  !content &&
  !references.some(({ isData }) => isData) &&
  [signedInfo, ...findAll(element, DS, 'Object', 'Manifest')].some((list) =>
    findAll(list, DS, 'Reference').some(pointsOutside),
  );

export function findingsOf(reading: Reading): Findings {
  const { all, signers } = readSignatures(reading);
  if (signers.length > 0 && signers.every((signer) => lacksContent(reading, signer))) throw contentRequired();
  const accounted = markSignatures(reading, all);
  for (const signature of all.filter(({ found }) => found.integrity === 'intact')) {
    const coverage = signers.includes(signature)
      ? coverageOf(reading, signature, all, accounted)
      : { covers: coversOf(reading, signature), coversFile: true };
    Object.assign(signature.found, coverage);
  }
  const signatures = signers.map(({ found }) => found);
  return { format: 'xades', signatures, documentTimestamps: [], data: noData(), problems: [] };
}

/** `content` is the file that a detached signature signs. */
export const readXades = (bytes: Uint8Array, { content }: { content?: Uint8Array | undefined } = {}): Findings =>
  findingsOf(open(bytes, content));

/** To start a sentence with. */
export const labelOf = ({ field }: FoundSignature): string =>
  field ? `The signature "${brief(field)}"` : 'A signature in the file';

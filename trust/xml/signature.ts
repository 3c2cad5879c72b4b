// The parts of a ds:Signature, and the check of its references (XML Signature 1.1, section 3.2.1).
import { attempt, Fault } from './fault.js';
import { DS, isXades, type XmlDigest } from './identifiers.js';
import { LIMITS, tooComplex } from './limits.js';
import type { Reading } from './reading.js';
import { digestIn, pointsOutside, resolve, type Resolved } from './references.js';
import { attributeOf, brief, contains, elementsIn, find, findAll, isElement, isMember, pathOf } from './tree.js';
import type { NodeSet, XmlDocument, XmlElement } from './tree.js';

export interface Reference extends Resolved {
  element: XmlElement;
  digest: XmlDigest;
  /** The lowest node that holds all that it signs. */
  target: NodeSet['top'] | null;
  /** The data is as it was signed. */
  matches: boolean;
  /** It signs data, and not the signature's own properties, key or manifest. */
  isData: boolean;
}

export interface XmlSignature {
  element: XmlElement;
  signedInfo: XmlElement | undefined;
  value: XmlElement | undefined;
  keyInfo: XmlElement | undefined;
  qualifying: XmlElement | undefined;
  /** Those of `SignedInfo`, in order; then those of each manifest that it signs. */
  references: Reference[];
  faults: Fault[];
}

export function signaturesIn({ nodes }: XmlDocument): XmlElement[] {
  const found = nodes.filter((node): node is XmlElement => isElement(node, DS, 'Signature'));
  if (found.length <= LIMITS.signatures) return found;
  throw tooComplex(`has over ${LIMITS.signatures} signatures`, 'Split it into several files.');
}

/** By local name, in any version of XAdES. */
export function xadesIn(from: XmlElement | undefined, ...path: string[]): XmlElement[] {
  let found = from ? [from] : [];
  for (const name of path) found = found.flatMap(elementsIn).filter(({ local, uri }) => local === name && isXades(uri));
  return found;
}

function partsOf(element: XmlElement): Omit<XmlSignature, 'references' | 'faults'> {
  return {
    element,
    signedInfo: find(element, DS, 'SignedInfo'),
    value: find(element, DS, 'SignatureValue'),
    keyInfo: find(element, DS, 'KeyInfo'),
    qualifying: findAll(element, DS, 'Object').flatMap((object) => xadesIn(object, 'QualifyingProperties'))[0],
  };
}

function targetOf({ top, mask, document }: NodeSet): NodeSet['top'] | null {
  if (!mask) return top;
  const [first, last] = [mask.indexOf(1), mask.lastIndexOf(1)];
  let node = first < 0 ? null : (document.nodes[top.order + first] ?? null);
  while (node && !('children' in node && node.last >= top.order + last)) node = node.parent;
  return node;
}

export const isSignedProperties = (node: Reference['target']): boolean =>
  node?.kind === 'element' && node.local === 'SignedProperties' && isXades(node.uri);

/** For people. */
export function describe({ element, target, nodes, decoded, partial }: Reference): string {
  const part = partial ? 'a part of ' : '';
  if (!nodes) return `${part}the separate file ${brief(fileNameOf(element))}`.trimEnd();
  if (!target) return 'nothing';
  const place = target.kind === 'document' ? 'the document' : `the element ${pathOf(target)}`;
  return decoded ? `${part}the base64 content of ${place}` : `${part}${place}`;
}

function fileNameOf(reference: XmlElement): string {
  const uri = attributeOf(reference, 'URI') ?? '';
  try {
    return decodeURIComponent(uri);
  } catch {
    return uri;
  }
}

function checkReference(reading: Reading, element: XmlElement, signature: XmlElement): Reference {
  const { digest, value } = digestIn(element);
  const resolved = resolve(reading, element, signature);
  const target = resolved.nodes && targetOf(resolved.nodes);
  const isAbout = (name: string) => isElement(target, DS, name);
  const isOwn =
    isSignedProperties(target) ||
    isAbout('Manifest') ||
    (!!target && contains(signature, target) && ['KeyInfo', 'SignatureProperties', 'SignatureProperty'].some(isAbout));
  return {
    ...resolved,
    element,
    digest,
    target,
    matches: reading.hash(digest, resolved.bytes).equals(value),
    isData: !isOwn,
  };
}

/** Whether a reference signs an element with all that is in it. */
export function signsAllOf({ spend }: Reading, reference: Reference, element: XmlElement): boolean {
  const { nodes, matches, decoded, partial } = reference;
  spend(1);
  if (!nodes || !matches || decoded || partial || !isMember(nodes, element)) return false;
  if (!nodes.mask) return true;
  spend(element.last - element.order);
  return nodes.document.nodes
    .slice(element.order, element.last + 1)
    .every((node) => node.kind === 'comment' || isMember(nodes, node));
}

export function checkReferences(reading: Reading, element: XmlElement): XmlSignature {
  const parts = partsOf(element);
  const references: Reference[] = [];
  const faults: Fault[] = [];
  const waiting = new Set(findAll(parts.signedInfo, DS, 'Reference'));
  if (waiting.size === 0 || !parts.value) {
    faults.push(new Fault('broken', 'It lacks its SignedInfo, its references or its SignatureValue.'));
  }
  for (const name of ['SignedInfo', 'SignatureValue', 'KeyInfo']) {
    if (findAll(element, DS, name).length > 1) faults.push(new Fault('broken', `It has more than one ${name}.`));
  }

  // A manifest's references join the set while it is walked: data that a manifest lists must be unchanged too.
  for (const written of waiting) {
    const reference = attempt(() => checkReference(reading, written, element));
    if (reference instanceof Fault) {
      faults.push(reference);
      continue;
    }
    references.push(reference);
    const { target } = reference;
    if (target?.kind === 'element' && isElement(target, DS, 'Manifest') && signsAllOf(reading, reference, target)) {
      reading.spend(target.children.length);
      for (const listed of findAll(target, DS, 'Reference')) waiting.add(listed);
    }
  }

  const files = new Set([...waiting].filter(pointsOutside).map(fileNameOf));
  for (const reference of references.filter(({ matches }) => !matches)) {
    faults.push(
      !reference.nodes && files.size > 1
        ? new Fault('unsupported', `It signs ${files.size} separate files, and only one can be given as the content.`)
        : new Fault('broken', `What was signed has changed: ${describe(reference)} does not match its digest.`),
    );
  }
  return { ...parts, references, faults };
}

// What a signature covers, and what stands unsigned beside it. A signature can verify while a reader is shown other
// content (signature wrapping), so every node of the file must be signed, or be a part of some signature.
import type { Checked, Coverage } from '../validation/findings.js';
import { DS, DS11, EXCLUSIVE, FILTER_2, isXades, MORE, PSS_WITH_PARAMETERS, STATEMENT } from './identifiers.js';
import type { Reading } from './reading.js';
import { describe, type Reference, signsAllOf, type XmlSignature } from './signature.js';
import { brief, contains, elementsIn, isElement, isMember, pathOf } from './tree.js';
import type { XmlElement, XmlNode } from './tree.js';
import { isSignatureWord } from './vocabulary.js';

const SYNTAX = new Set([DS, DS11, EXCLUSIVE, FILTER_2, MORE, PSS_WITH_PARAMETERS.namespace]);
/** They say how base64 content is carried. */
const CARRIER_ATTRIBUTES = /^(id|encoding|mimetype)$/i;
const NAMED_AT_MOST = 5;

const isBlank = (node: XmlNode) => node.kind === 'text' && !/[^ \t\r\n]/.test(node.value);
const isSyntax = ({ uri }: XmlElement) => SYNTAX.has(uri) || isXades(uri);

function mark({ spend }: Reading, marks: Uint8Array, { nodes, target, decoded, partial }: Reference) {
  if (!nodes || !target || partial) return;
  spend((target.last - target.order) / 4);
  for (const node of nodes.document.nodes.slice(target.order, target.last + 1)) {
    const carries =
      node === target || (node.kind === 'attribute' && node.parent === target && CARRIER_ATTRIBUTES.test(node.local));
    if (isMember(nodes, node) && (!decoded || carries || node.kind === 'text')) marks[node.order] = 1;
  }
}

/** 1 for each node that the signatures themselves account for: their syntax, and their own signed properties. */
export function markSignatures(reading: Reading, signatures: XmlSignature[]): Uint8Array {
  const marks = new Uint8Array(reading.document.nodes.length);
  for (const { element, signedInfo, references } of signatures) {
    const holders = new Set(references.map(({ target }) => target?.parent));
    const visit = (at: XmlElement) => {
      reading.spend(1 + at.children.length);
      marks.fill(1, at.order, at.order + at.attributes.length + 1);
      for (const child of at.children) {
        if (child.kind === 'text' && at !== element && !isElement(at, DS, 'Object')) marks[child.order] = 1;
        if (child.kind !== 'element' || !isSyntax(child) || isElement(child, DS, 'Signature')) continue;
        if (!isSignatureWord(child.local) && !(signedInfo && contains(signedInfo, child))) continue;
        // These make claims, so they count only when they are signed.
        if (!/^(SignedProperties|SignatureProperties|Manifest)$/.test(child.local)) visit(child);
        else if (holders.has(child)) marks[child.order] = 1;
      }
    };
    visit(element);
    for (const reference of references) {
      const { target, matches, isData } = reference;
      if (matches && !isData && target && contains(element, target)) mark(reading, marks, reference);
    }
  }
  // Nor may one signer's properties hold what a reader could take for the document that the others signed.
  const elements = reading.document.nodes.filter((node) => node.kind === 'element');
  const ofDocument = new Set(['']);
  for (const element of elements)
    if (!marks[element.order] && !isSyntax(element) && element.uri !== STATEMENT) ofDocument.add(element.uri);
  for (const { uri, order } of elements) if (ofDocument.has(uri)) marks[order] = 0;
  return marks;
}

function nameOf(node: XmlNode): string {
  if (node.kind === 'element') return `The element ${pathOf(node)}`;
  const place = node.parent?.kind === 'element' ? pathOf(node.parent) : 'the document';
  if (node.kind === 'attribute') return `The attribute ${brief(node.name)} of ${place}`;
  return `${node.kind === 'text' ? 'Text' : 'A processing instruction'} in ${place}`;
}

/** The outermost of them. The root's own tag is judged apart, since some formats use it only to hold things. */
function unsignedNodes(reading: Reading, marks: Uint8Array): XmlNode[] {
  const { document, root, spend } = reading;
  const found: XmlNode[] = [];
  spend(marks.length * (1 / 16));
  for (let order = marks.indexOf(0, 1); order > 0; order = marks.indexOf(0, order + 1)) {
    const node = document.nodes[order];
    spend(1);
    if (!node || node === root || node.kind === 'comment' || isBlank(node)) continue;
    found.push(node);
    order = node.last;
  }
  return found;
}

export const coversOf = (reading: Reading, { references }: XmlSignature): Coverage['covers'] =>
  references
    .filter(({ isData }) => isData)
    .map((reference) => ({
      what: describe(reference),
      sha256: reading.hash('sha256', reference.bytes).toString('hex'),
      ...(reference.bytes !== reading.content && { content: reference.bytes }),
    }));

/** For a signature that is intact. `accounted` is from `markSignatures`. */
export function coverageOf(
  reading: Reading,
  signature: XmlSignature,
  all: (XmlSignature & { found: Checked })[],
  accounted: Uint8Array,
): Omit<Coverage, 'field'> {
  const { root, content } = reading;
  const covers = coversOf(reading, signature);
  const signs = (bytes: Uint8Array) =>
    covers.some(({ sha256 }) => sha256 === reading.hash('sha256', bytes).toString('hex'));
  const marks = accounted.slice();
  for (const reference of signature.references) mark(reading, marks, reference);
  // Each enveloping signature has its own copy of the content.
  for (const { element, references } of all.filter((other) => other !== signature)) {
    reading.spend(references.length * (1 + covers.length));
    for (const reference of references) {
      const { target, bytes, matches } = reference;
      if (matches && target && contains(element, target) && signs(bytes)) mark(reading, marks, reference);
    }
  }

  // The signature of an attachment need not cover the document, if it is itself part of what another signs.
  const isAttached = all.some(
    (other) =>
      other !== signature &&
      other.found.integrity === 'intact' &&
      other.references.some((reference) => reference.isData && signsAllOf(reading, reference, signature.element)),
  );
  const beside = unsignedNodes(reading, marks);
  const unsigned = isAttached ? [] : beside;
  const suspicious = unsigned.slice(0, NAMED_AT_MOST).map((node) => `${nameOf(node)} is not signed.`);
  if (unsigned.length > NAMED_AT_MOST) suspicious.push(`${unsigned.length - NAMED_AT_MOST} more parts are not signed.`);
  const outside = signature.references.filter(({ nodes }) => !nodes);
  if (outside.length > 0 && outside.every(({ partial }) => partial))
    suspicious.push('Only a part of the content is signed.');
  if (content && outside.length === 0 && !signs(content))
    suspicious.push('The file given as the content is not what it signs.');
  if (!signature.references.some(({ isData, nodes, target }) => isData && (target || !nodes)))
    suspicious.push('It signs no content.');

  const held = !marks[root.order] && !elementsIn(root).every((child) => isElement(child, DS, 'Signature'));
  const note =
    isAttached && beside.length > 0
      ? 'It covers only a part of the file, and is itself part of what another signature signs.'
      : held && `The root element ${brief(root.name)}, which holds what is signed, is not signed itself.`;
  const changes = note ? [...suspicious, note] : suspicious;
  return {
    covers,
    coversFile: changes.length === 0,
    changesAfter: suspicious.length > 0 ? 'suspicious' : note ? 'allowed' : 'none',
    changes,
  };
}

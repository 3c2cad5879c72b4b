// The reference processing model of XML Signature 1.1 (sections 4.4.3 and 6.6), and XPath Filter 2.0.
import { TrustError } from '../errors.js';
import { DEFAULT_FORM, formOf } from './canonical.js';
import { Fault } from './fault.js';
import { BASE64, digestAt, DS, ENVELOPED, FILTER_2, XPATH, type XmlDigest } from './identifiers.js';
import { COST, type Spend } from './limits.js';
import { subtree, type Reading } from './reading.js';
import {
  attributeOf,
  brief,
  contains,
  declarationsInScope,
  find,
  findAll,
  fromBase64,
  isMember,
  textOf,
} from './tree.js';
import type { NodeSet, XmlElement, XmlNode } from './tree.js';
import { compileXPath } from './xpath/compile.js';
import { elementWithId } from './xpath/functions.js';
import { asBoolean, asNodes } from './xpath/values.js';

export interface Resolved {
  /** What is digested. */
  bytes: Uint8Array;
  /** The nodes that `bytes` stand for. Null when they come from outside the file. */
  nodes: NodeSet | null;
  /** What the last transform gave, where that was not yet bytes. */
  output: NodeSet | null;
  /** `bytes` were decoded from the text of `nodes`, and say nothing of its markup. */
  decoded: boolean;
  /** Bytes were read as XML and then filtered, so which of them are left cannot be said. */
  partial: boolean;
}

export const pointsOutside = (reference: XmlElement): boolean => !/^(#|$)/.test(attributeOf(reference, 'URI') ?? '?');

function dereference(reading: Reading, uri: string): NodeSet {
  if (uri === '' || uri === '#xpointer(/)') return subtree(reading, reading.document, uri !== '');
  const pointed = /^#xpointer\(id\((["'])([^"']+)\1\)\)$/.exec(uri)?.[2];
  if (!pointed && uri.includes('(')) throw new Fault('unsupported', `The reference ${brief(uri)} is not supported.`);
  const id = pointed ?? uri.slice(1);
  const element = elementWithId(reading, id);
  if (!element) throw new Fault('broken', `The signed element with the Id "${brief(id)}" is missing.`);
  return subtree(reading, element, pointed !== undefined);
}

function asNodeSet(data: NodeSet | Uint8Array, reading: Reading): NodeSet {
  if ('top' in data) return data;
  try {
    const file = reading.parse(data);
    return subtree(file, file.document);
  } catch (error) {
    if (!(error instanceof TrustError) || error.code === 'file_too_complex') throw error;
    throw new Fault('broken', `What was signed as XML cannot be read. ${error.message}`);
  }
}

/** The set with `keep` as a further condition. It is asked about members only. */
function narrow(set: NodeSet, spend: Spend, keep: (node: XmlNode) => boolean): NodeSet {
  const { top, document } = set;
  const mask = new Uint8Array(top.last - top.order + 1);
  spend(mask.length / 4);
  for (let index = 0; index < mask.length; index++) {
    const node = document.nodes[top.order + index];
    if (node && isMember(set, node) && keep(node)) mask[index] = 1;
  }
  return { ...set, mask };
}

function xpathIn(holder: XmlElement | undefined, { document }: NodeSet, reading: Reading) {
  if (!holder) throw new Fault('broken', 'An XPath transform has no expression.');
  const declarations = declarationsInScope(holder);
  reading.spend(100 + declarations.length);
  const scope = { document, here: document === reading.document ? holder : null, spend: reading.spend };
  const expression = compileXPath(textOf(holder), new Map(declarations), scope);
  return (node: XmlNode) => expression({ node, position: 1, size: 1 });
}

function filter2(set: NodeSet, transform: XmlElement, reading: Reading): NodeSet {
  const size = set.document.nodes.length;
  const kept = new Uint8Array(size).fill(1);
  for (const step of findAll(transform, FILTER_2, 'XPath')) {
    const operation = attributeOf(step, 'Filter') ?? '';
    if (!['intersect', 'subtract', 'union'].includes(operation)) {
      throw new Fault('unsupported', `The XPath filter "${brief(operation)}" is not supported.`);
    }
    reading.spend(size / 4);
    let done = 0;
    for (const { order, last } of asNodes(xpathIn(step, set, reading)(set.document))) {
      if (order < done) continue;
      if (operation === 'intersect') kept.fill(0, done, order);
      else kept.fill(operation === 'union' ? 1 : 0, order, last + 1);
      done = last + 1;
    }
    if (operation === 'intersect') kept.fill(0, done);
  }
  return narrow(set, reading.spend, ({ order }) => kept[order] === 1);
}

function filter(set: NodeSet, transform: XmlElement, signature: XmlElement, reading: Reading): NodeSet {
  const algorithm = attributeOf(transform, 'Algorithm');
  if (algorithm === FILTER_2) return filter2(set, transform, reading);
  if (algorithm === XPATH) {
    const test = xpathIn(find(transform, DS, 'XPath'), set, reading);
    return narrow(set, reading.spend, (node) => asBoolean(test(node)));
  }
  const holdsSignature = set.document === reading.document;
  return narrow(set, reading.spend, (node) => !holdsSignature || !contains(signature, node));
}

function decode(data: NodeSet | Uint8Array, spend: Spend): Uint8Array {
  let text = 'top' in data ? '' : Buffer.from(data).toString('latin1');
  if ('top' in data) {
    const nodes = data.document.nodes.slice(data.top.order, data.top.last + 1);
    spend(nodes.length);
    for (const node of nodes) if (node.kind === 'text' && isMember(data, node)) text += node.value;
  }
  spend(text.length * COST.writtenByte);
  const bytes = fromBase64(text);
  if (!bytes) throw new Fault('broken', 'What was signed as base64 is no longer base64.');
  return bytes;
}

export function resolve(reading: Reading, reference: XmlElement, signature: XmlElement): Resolved {
  const { spend, content } = reading;
  const uri = attributeOf(reference, 'URI') ?? '';
  spend(100);
  let data = pointsOutside(reference) ? content : dereference(reading, uri);
  if (!data) {
    throw new Fault(
      'unsupported',
      `It signs ${brief(uri) || 'something'} outside this file. Give that as the content.`,
    );
  }
  let nodes = 'top' in data ? data : null;
  let decoded = false;
  let partial = false;

  for (const transform of findAll(reference, DS, 'Transforms', 'Transform')) {
    const algorithm = attributeOf(transform, 'Algorithm');
    spend(10);
    if (algorithm === BASE64) {
      if ('top' in data && data !== nodes) partial = true;
      decoded ||= data === nodes;
      data = decode(data, spend);
    } else if (algorithm === ENVELOPED || algorithm === XPATH || algorithm === FILTER_2) {
      const set = asNodeSet(data, reading);
      const kept = filter(set, transform, signature, reading);
      if (set === nodes) nodes = kept;
      else partial ||= set.document.nodes.some((node) => isMember(set, node) && !isMember(kept, node));
      data = kept;
    } else {
      const form = formOf(transform);
      data = reading.canonical(asNodeSet(data, reading), form);
    }
  }
  const bytes = 'top' in data ? reading.canonical(data, DEFAULT_FORM) : data;
  return { bytes, nodes, output: 'top' in data ? data : null, decoded, partial };
}

/** The `DigestMethod` and `DigestValue` of a reference or of a certificate. XAdES 1.1.1 has them in its own namespace. */
export function digestIn(holder: XmlElement | undefined): { digest: XmlDigest; value: Uint8Array } {
  const child = (name: string) => find(holder, DS, name) ?? find(holder, holder?.uri ?? DS, name);
  const uri = attributeOf(child('DigestMethod'), 'Algorithm');
  const value = fromBase64(textOf(child('DigestValue')));
  if (uri === undefined || !value) throw new Fault('broken', 'One of its digests is missing or damaged.');
  const digest = digestAt(uri);
  if (!digest) throw new Fault('unsupported', `The digest ${brief(uri)} is not supported.`);
  return { digest, value };
}

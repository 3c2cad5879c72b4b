// One reading of one file: its budget, and the work that its signatures and timestamps share.
import { hashOf } from '../algorithms.js';
import { canonicalize, type Canonicalization } from './canonical.js';
import type { XmlDigest } from './identifiers.js';
import { budgetFor, COST, type Spend } from './limits.js';
import { parseXml, type XmlFile } from './parse.js';
import type { NodeSet } from './tree.js';

export interface Reading extends XmlFile {
  /** Stands for whatever a reference names outside the file. Nothing is ever fetched. */
  content: Uint8Array | undefined;
  spend: Spend;
  hash(digest: XmlDigest, bytes: Uint8Array): Buffer;
  canonical(set: NodeSet, form: Canonicalization): Uint8Array;
  /** For bytes that a transform takes as XML. */
  parse(bytes: Uint8Array): XmlFile;
}

const FORMS_KEPT = 4;

export const subtree = ({ document }: XmlFile, top: NodeSet['top'], comments = true): NodeSet => ({
  document,
  top,
  mask: null,
  comments,
});

const isSame = (a: NodeSet, b: NodeSet) =>
  a.comments === b.comments && (a.mask && b.mask ? Buffer.compare(a.mask, b.mask) === 0 : a.mask === b.mask);

export function open(bytes: Uint8Array, content?: Uint8Array): Reading {
  const spend = budgetFor(bytes.length + (content?.length ?? 0));
  const hashes = new WeakMap<Uint8Array, Partial<Record<XmlDigest, Buffer>>>();
  const forms = new WeakMap<NodeSet['top'], { set: NodeSet; form: Canonicalization; output: Uint8Array }[]>();
  const files = new WeakMap<Uint8Array, XmlFile>();

  function hash(digest: XmlDigest, data: Uint8Array) {
    const known = hashes.get(data) ?? {};
    hashes.set(data, known);
    if (!known[digest]) spend(data.length * COST.hashedByte);
    return (known[digest] ??= hashOf(digest, data));
  }

  function canonical(set: NodeSet, form: Canonicalization) {
    const known = forms.get(set.top) ?? [];
    spend(1 + (set.mask?.length ?? 0) * COST.hashedByte);
    const same = known.find((entry) => entry.form === form && isSame(entry.set, set));
    if (same) return same.output;
    const output = canonicalize(set, form, spend);
    forms.set(set.top, [{ set, form, output }, ...known].slice(0, FORMS_KEPT));
    return output;
  }

  function parse(data: Uint8Array) {
    const known = files.get(data);
    if (known) return known;
    spend(100 + data.length * COST.parsedByte);
    const file = parseXml(data);
    spend(file.document.nodes.length * COST.parsedNode);
    files.set(data, file);
    return file;
  }

  return { ...parseXml(bytes), content, spend, hash, canonical, parse };
}

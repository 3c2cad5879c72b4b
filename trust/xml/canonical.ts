// Canonical XML 1.0 and 1.1, and Exclusive XML Canonicalization 1.0, of a node-set.
import { Fault } from './fault.js';
import { EXCLUSIVE, INCLUSIVE, INCLUSIVE_11 } from './identifiers.js';
import { COST, type Spend } from './limits.js';
import {
  ancestorsOf,
  attributeOf,
  brief,
  declarationsInScope,
  find,
  isMember,
  XML_NAMESPACE,
  type Declaration,
  type NodeSet,
  type XmlElement,
  type XmlLeaf,
  type XmlNode,
} from './tree.js';

export interface Canonicalization {
  version: '1.0' | '1.1' | 'exclusive';
  comments: boolean;
  /** The prefixes that the exclusive form treats as the inclusive one does. */
  prefixes?: ReadonlySet<string>;
}

export const DEFAULT_FORM: Canonicalization = { version: '1.0', comments: false };
export const EXCLUSIVE_FORM: Canonicalization = { version: 'exclusive', comments: false };

const FORMS = new Map<string | undefined, Canonicalization>([
  [INCLUSIVE, DEFAULT_FORM],
  [`${INCLUSIVE}#WithComments`, { version: '1.0', comments: true }],
  [INCLUSIVE_11, { version: '1.1', comments: false }],
  [`${INCLUSIVE_11}#WithComments`, { version: '1.1', comments: true }],
  [EXCLUSIVE, EXCLUSIVE_FORM],
  [`${EXCLUSIVE}WithComments`, { version: 'exclusive', comments: true }],
]);

/** What a `CanonicalizationMethod` or a `Transform` asks for. */
export function formOf(method: XmlElement | undefined): Canonicalization {
  if (!method) return DEFAULT_FORM;
  const algorithm = attributeOf(method, 'Algorithm');
  const form = FORMS.get(algorithm);
  if (!form) throw new Fault('unsupported', `The transform ${brief(algorithm ?? 'with no name')} is not supported.`);
  const listed = attributeOf(find(method, EXCLUSIVE, 'InclusiveNamespaces'), 'PrefixList')?.match(/\S+/g);
  return listed ? { ...form, prefixes: new Set(listed.map((name) => (name === '#default' ? '' : name))) } : form;
}

const ESCAPES: Record<string, string> = {
  '&': '&amp;',
  '<': '&lt;',
  '>': '&gt;',
  '"': '&quot;',
  '\t': '&#x9;',
  '\n': '&#xA;',
  '\r': '&#xD;',
};
const escape = (character: string) => ESCAPES[character] ?? character;
const attributeText = (name: string, value: string) => ` ${name}="${value.replace(/[&<"\t\n\r]/g, escape)}"`;

/** By code point, which is not the order of UTF-16 where there are surrogates. */
function compare(a: string, b: string): number {
  if (a === b) return 0;
  if (/[\uD800-\uDFFF]/.test(a + b)) return Buffer.compare(Buffer.from(a), Buffer.from(b));
  return a < b ? -1 : 1;
}

/** The `xml:` attributes that an element takes over when its parent is left out. */
function inherited(element: XmlElement, set: NodeSet, { version }: Canonicalization, spend: Spend): XmlLeaf[] {
  const nearest = new Map<string, XmlLeaf>();
  let omitted = true;
  for (const holder of [element, ...ancestorsOf(element)]) {
    spend(1 + holder.attributes.length);
    omitted &&= holder === element || !isMember(set, holder);
    for (const attribute of holder.attributes) {
      const { uri, local } = attribute;
      if (uri !== XML_NAMESPACE) continue;
      if (version === '1.1' && local !== 'lang' && local !== 'space' && !(local === 'base' && omitted)) continue;
      if (!nearest.has(local)) nearest.set(local, attribute);
      else if (version === '1.1' && local === 'base') {
        throw new Fault('unsupported', 'Joining several xml:base values in Canonical XML 1.1 is not supported.');
      }
    }
  }
  return [...nearest.values()].filter(({ parent }) => parent !== element);
}

export function canonicalize(set: NodeSet, form: Canonicalization, spend: Spend): Uint8Array {
  const exclusive = form.version === 'exclusive';
  const rendered = new Map([['', '']]);
  const chunks: Uint8Array[] = [];
  let text = '';

  function write(piece: string) {
    spend(piece.length * COST.writtenByte);
    text += piece;
    if (text.length < 65_536) return;
    const chunk = Buffer.from(text);
    spend((chunk.length - text.length) * COST.writtenByte);
    chunks.push(chunk);
    text = '';
  }

  function writeAttributes(attributes: XmlLeaf[]) {
    attributes.sort((a, b) => {
      spend(1 + (a.uri.length + b.uri.length + a.local.length) * COST.hashedByte);
      return compare(a.uri, b.uri) || compare(a.local, b.local);
    });
    for (const { name, value } of attributes) write(attributeText(name, value));
  }

  /** Writes those that are not yet in force, and gives what they replace. */
  function writeDeclarations(wanted: Declaration[]): [string, string | undefined][] {
    const replaced: [string, string | undefined][] = [];
    for (const [prefix, uri] of wanted.length > 1 ? [...new Map(wanted)].sort(([a], [b]) => compare(a, b)) : wanted) {
      spend(1 + uri.length * COST.hashedByte);
      if (prefix === 'xml' || rendered.get(prefix) === uri) continue;
      replaced.push([prefix, rendered.get(prefix)]);
      rendered.set(prefix, uri);
      write(attributeText(prefix ? `xmlns:${prefix}` : 'xmlns', uri));
    }
    return replaced;
  }

  /** `pending` holds the declarations of the omitted elements just above. */
  function writeElement(element: XmlElement, pending: readonly Declaration[]) {
    const declared = element.declarations.length > 0 ? [...pending, ...element.declarations] : pending;
    spend(element.attributes.length + declared.length);
    const attributes = element.attributes.filter((attribute) => isMember(set, attribute));
    if (!isMember(set, element)) {
      writeAttributes(attributes);
      for (const child of element.children) writeNode(child, declared);
      return;
    }
    const wanted = declared.filter(([prefix]) => !exclusive || form.prefixes?.has(prefix));
    if (exclusive) {
      wanted.push([element.prefix, element.uri]);
      for (const { prefix, uri } of attributes) if (prefix) wanted.push([prefix, uri]);
    }
    const inherits = !exclusive && !isMember(set, element.parent);
    write(`<${element.name}`);
    const replaced = writeDeclarations(wanted);
    writeAttributes(inherits ? attributes.concat(inherited(element, set, form, spend)) : attributes);
    write('>');
    for (const child of element.children) writeNode(child, []);
    write(`</${element.name}>`);
    for (const [prefix, uri] of replaced) rendered.set(prefix, uri ?? '');
  }

  let afterRoot = false;
  function writeNode(node: XmlNode, pending: readonly Declaration[]) {
    spend(1);
    if (node.kind === 'document') for (const child of node.children) writeNode(child, pending);
    else if (node.kind === 'element') {
      writeElement(node, pending);
      afterRoot = true;
    } else if (!isMember(set, node) || (node.kind === 'comment' && !form.comments)) return;
    else if (node.kind === 'text') write(node.value.replace(/[&<>\r]/g, escape));
    else {
      const { name, value } = node;
      const markup = node.kind === 'comment' ? `<!--${value}-->` : `<?${name}${value && ' '}${value}?>`;
      write(node.parent.kind === 'element' ? markup : afterRoot ? `\n${markup}` : `${markup}\n`);
    }
  }

  writeNode(set.top, set.top.parent?.kind === 'element' ? declarationsInScope(set.top.parent) : []);
  return chunks.length > 0 ? Buffer.concat([...chunks, Buffer.from(text)]) : Buffer.from(text);
}

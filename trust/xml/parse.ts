// Well-formed XML 1.0 with namespaces, and no DTD: so there is no entity to resolve and nothing to fetch.
import { SaxesParser, type SaxesTagNS } from 'saxes';
import { TrustError } from '../errors.js';
import { LIMITS, tooComplex } from './limits.js';
import { readSource, type Edit, type Source } from './source.js';
import { brief, elementsIn, type Declaration, type XmlDocument, type XmlElement, type XmlLeaf } from './tree.js';

export interface XmlFile {
  source: Source;
  document: XmlDocument;
  root: XmlElement;
}

const XMLNS = 'http://www.w3.org/2000/xmlns/';
const AS_BYTES = 'sign it as plain bytes, with the packaging "detached" or "enveloping"';
const UNNAMED = { name: '', prefix: '', local: '', uri: '' };
const NONE: readonly never[] = [];

const invalid = (fault: string, cure: string) => new TrustError('xml_invalid', `The XML ${fault}. ${cure}`);

/** Given eight handlers, a plain SaxesParser outgrows V8's fast objects and runs at half the speed. A subclass has room. */
class Parser extends SaxesParser<{ xmlns: true }> {}

function build(text: string): XmlDocument {
  const document: XmlDocument = {
    kind: 'document',
    parent: null,
    order: 0,
    last: 0,
    children: [],
    nodes: [],
    ids: new Map(),
  };
  const { nodes, ids } = document;
  nodes.push(document);
  const parser = new Parser({ xmlns: true });
  let parent: XmlElement | XmlDocument = document;
  let depth = 0;
  let seen = 0;

  /** Names are compared and copied for every node that uses them. */
  function count(name: string, namespace = '') {
    if (++seen > LIMITS.nodes) throw tooComplex('has over a million nodes', `Split it, or ${AS_BYTES}.`);
    if (Math.max(name.length, namespace.length) <= LIMITS.nameLength) return;
    throw tooComplex(`has a name or namespace of over ${LIMITS.nameLength} characters`, `Shorten it, or ${AS_BYTES}.`);
  }

  function leaf(kind: XmlLeaf['kind'], value: string, { name, prefix, local, uri } = UNNAMED): XmlLeaf {
    const order = nodes.length;
    const node: XmlLeaf = { kind, parent, order, last: order, name, prefix, local, uri, value };
    nodes.push(node);
    return node;
  }

  function addChild(kind: XmlLeaf['kind'], value: string, name = '') {
    count(name);
    const previous = parent.children.at(-1);
    if (kind === 'text' && (parent === document || value === '')) return;
    if (kind === 'text' && previous?.kind === 'text') previous.value += value;
    else parent.children.push(leaf(kind, value, name ? { ...UNNAMED, name, local: name } : UNNAMED));
  }

  function open({ name, prefix, local, uri, attributes: written }: SaxesTagNS) {
    count(name);
    if (++depth > LIMITS.depth) throw tooComplex(`nests over ${LIMITS.depth} deep`, `Flatten it, or ${AS_BYTES}.`);
    const element: XmlElement = {
      kind: 'element',
      parent,
      order: nodes.length,
      last: 0,
      name,
      prefix,
      local,
      uri,
      children: [],
      attributes: NONE,
      declarations: NONE,
      start: text.lastIndexOf('<', parser.position - 1),
      end: 0,
    };
    nodes.push(element);
    parent.children.push(element);
    parent = element;

    const attributes: XmlLeaf[] = [];
    const declarations: Declaration[] = [];
    for (const attribute of Object.values(written)) {
      const { value } = attribute;
      if (attribute.uri !== XMLNS) attributes.push(leaf('attribute', value, attribute));
      // saxes trims a namespace's name and other parsers do not, so they would read another document.
      else if (value !== value.trim()) throw invalid(`has space around the namespace "${brief(value)}"`, 'Remove it.');
      else if (attribute.local !== 'xml') declarations.push([attribute.prefix && attribute.local, value]);
      if (attribute.uri === XMLNS || attribute.local.toLowerCase() !== 'id') continue;
      const holders = ids.get(value.trim());
      if (!holders) ids.set(value.trim(), [element]);
      else if (holders.at(-1) !== element) holders.push(element);
    }
    if (attributes.length > 0) element.attributes = attributes;
    if (declarations.length > 0) element.declarations = declarations;
  }

  parser.on('doctype', () => {
    throw invalid('has a DOCTYPE, which can change what it says and is never read', `Remove it, or ${AS_BYTES}.`);
  });
  parser.on('attribute', ({ name, value }) => count(name, name.startsWith('xmlns') ? value : ''));
  parser.on('opentag', open);
  parser.on('closetag', () => {
    if (parent.kind === 'document') return;
    depth--;
    parent.last = nodes.length - 1;
    parent.end = parser.position;
    parent = parent.parent;
  });
  parser.on('text', (value) => addChild('text', value));
  parser.on('cdata', (value) => addChild('text', value));
  parser.on('comment', (value) => addChild('comment', value));
  parser.on('processinginstruction', ({ target, body }) => addChild('instruction', body, target));
  parser.write(text);
  if ((parser.xmlDecl.version ?? '1.0') !== '1.0') {
    throw invalid('is not of version 1.0, the only one with a canonical form', `Save it as 1.0, or ${AS_BYTES}.`);
  }
  parser.close();
  document.last = nodes.length - 1;
  return document;
}

export function parseXml(bytes: Uint8Array): XmlFile {
  if (bytes.length === 0) throw new TrustError('file_empty', 'The file is empty. Send it again.');
  const source = readSource(bytes);
  try {
    const document = build(source.text);
    const [root] = elementsIn(document);
    if (!root) throw new Error('it has no element');
    return { source, document, root };
  } catch (error) {
    if (error instanceof TrustError || !(error instanceof Error)) throw error;
    const fault = brief(error.message.replace(/^(\d+):(\d+): /, 'at line $1, column $2, ').replace(/\.$/, ''));
    throw invalid(`is not well-formed: ${fault}`, 'Mend it, or export it again from where it was made.');
  }
}

/** The edit that makes `markup` the last child of an element. */
export function appendTo({ text }: Source, { name, end }: XmlElement, markup: string): Edit {
  if (text[end - 2] !== '/') return { at: text.lastIndexOf('<', end - 1), text: markup };
  if (Buffer.byteLength(name) !== name.length) {
    throw invalid(`element ${brief(name)} is written as one tag`, 'Give it an end tag.');
  }
  return { at: end - 2, remove: 2, text: `>${markup}</${name}>` };
}

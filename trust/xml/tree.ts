// The XPath 1.0 data model, which XML signatures are defined on. Nodes are numbered in document order, so a subtree is
// the range from `order` to `last`.

interface Placed {
  order: number;
  last: number;
}

interface Named {
  /** As written, with its prefix. Empty for text and comments. */
  name: string;
  prefix: string;
  local: string;
  uri: string;
}

export interface XmlDocument extends Placed {
  kind: 'document';
  parent: null;
  children: XmlNode[];
  /** Every node, attributes too, by its `order`. */
  nodes: XmlNode[];
  /** By the value of an attribute named `Id`, in any case and namespace. */
  ids: Map<string, XmlElement[]>;
}

export interface XmlElement extends Placed, Named {
  kind: 'element';
  parent: XmlElement | XmlDocument;
  children: XmlNode[];
  attributes: readonly XmlLeaf[];
  declarations: readonly Declaration[];
  /** Where it starts and ends in the decoded text. */
  start: number;
  end: number;
}

export interface XmlLeaf extends Placed, Named {
  kind: 'attribute' | 'text' | 'comment' | 'instruction';
  parent: XmlElement | XmlDocument;
  value: string;
}

export type Declaration = readonly [prefix: string, uri: string];
export type XmlNode = XmlDocument | XmlElement | XmlLeaf;

/** Nodes at or under `top`. A namespace declaration is in the set when its element is. */
export interface NodeSet {
  document: XmlDocument;
  top: XmlElement | XmlDocument;
  /** 1 for each member, counted from `top`. Null when all are members. */
  mask: Uint8Array | null;
  comments: boolean;
}

export const XML_NAMESPACE = 'http://www.w3.org/XML/1998/namespace';

export const contains = (outer: XmlNode, node: XmlNode): boolean =>
  node.order >= outer.order && node.order <= outer.last;

export const isMember = ({ top, mask, comments }: NodeSet, node: XmlNode): boolean =>
  contains(top, node) && mask?.[node.order - top.order] !== 0 && (comments || node.kind !== 'comment');

export const isElement = (node: XmlNode | null | undefined, uri: string, local: string): boolean =>
  node?.kind === 'element' && node.local === local && node.uri === uri;

export const elementsIn = (parent: XmlElement | XmlDocument | undefined): XmlElement[] =>
  parent?.children.filter((child) => child.kind === 'element') ?? [];

/** The elements at the end of a path of children, all in one namespace. */
export function findAll(from: XmlElement | undefined, uri: string, ...path: string[]): XmlElement[] {
  let found = from ? [from] : [];
  for (const local of path) found = found.flatMap(elementsIn).filter((child) => isElement(child, uri, local));
  return found;
}

export const find = (from: XmlElement | undefined, uri: string, ...path: string[]): XmlElement | undefined =>
  findAll(from, uri, ...path)[0];

export const attributeOf = (element: XmlElement | undefined, name: string): string | undefined =>
  element?.attributes.find((attribute) => attribute.name === name)?.value;

/** An element's own text, whole even where a comment splits it, and trimmed. */
export const textOf = (element: XmlElement | undefined): string =>
  (element?.children ?? [])
    .map((child) => (child.kind === 'text' ? child.value : ''))
    .join('')
    .trim();

/** Nearest first. */
export function ancestorsOf(node: XmlNode): XmlElement[] {
  const ancestors: XmlElement[] = [];
  for (let at = node.parent; at?.kind === 'element'; at = at.parent) ancestors.push(at);
  return ancestors;
}

export const declarationsInScope = (element: XmlElement): Declaration[] =>
  [element, ...ancestorsOf(element)].reverse().flatMap(({ declarations }) => declarations);

/** A stranger's text, cut to fit in a sentence. */
export const brief = (text: string): string => (text.length > 120 ? `${text.slice(0, 60)}…${text.slice(-59)}` : text);

/** For people: `/Order/Lines`. */
export const pathOf = (element: XmlElement): string =>
  brief([element, ...ancestorsOf(element)].reduce((path, { name }) => `/${brief(name)}${path}`, ''));

/** Null unless all of it is base64. Node's own decoder skips what is not, which would let unsigned text stand there. */
export function fromBase64(text: string): Uint8Array | null {
  const digits = text.replace(/[ \t\r\n]+/g, '');
  const stray = digits.search(/[^A-Za-z0-9+/]/);
  return stray === -1 || /^==?$/.test(digits.slice(stray)) ? Buffer.from(digits, 'base64') : null;
}

/** An `xsd:dateTime`. One with no zone is taken as UTC, so that every machine reads it alike. */
export function timeOf(element: XmlElement | undefined): Date | null {
  const match = /^(\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d(?:\.\d+)?)(Z|[+-]\d\d:\d\d)?$/.exec(textOf(element));
  const time = match && new Date(`${match[1]}${match[2] ?? 'Z'}`);
  return time && !Number.isNaN(time.getTime()) ? time : null;
}

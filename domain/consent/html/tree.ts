/** A caller's HTML as the tree that a browser builds of it, within limits. */
import {
  type DefaultTreeAdapterMap,
  type DefaultTreeAdapterTypes,
  defaultTreeAdapter,
  Parser,
  Tokenizer,
} from 'parse5';
import { invalid, type Refusal } from '../../errors.js';
import { consentLimits as limits } from '../limits.js';

export type Element = DefaultTreeAdapterTypes.Element;
export type Node = DefaultTreeAdapterTypes.ChildNode;

export const unusable = (message: string): Refusal => invalid([{ path: 'html', message }]);

const tooManyAttributes = (): Refusal => unusable(`An element has at most ${limits.attributes} attributes.`);

/** Each attribute is compared with those before it, so their number must be bounded while they are read. */
class BoundedTokenizer extends Tokenizer {
  protected override _leaveAttrName(): void {
    super._leaveAttrName();
    const token = this.currentToken;
    if (token && 'attrs' in token && token.attrs.length > limits.attributes) throw tooManyAttributes();
  }
}

/** Gives the `html` element. */
export function parseHtml(source: string): Element {
  let [elements, depth, length] = [0, 0, 0];
  const treeAdapter: typeof defaultTreeAdapter = {
    ...defaultTreeAdapter,
    createElement(name, namespace, attributes) {
      if (++elements > limits.elements) throw unusable(`Has more than ${limits.elements} elements. Send less.`);
      // An element that is left open is copied, with its attributes, into each block that follows.
      for (const attribute of attributes) length += attribute.name.length + attribute.value.length;
      if (length > 2 * limits.contentBytes)
        throw unusable('Repeats an element that was left open. Close its elements.');
      return defaultTreeAdapter.createElement(name, namespace, attributes);
    },
    adoptAttributes(element, attributes) {
      defaultTreeAdapter.adoptAttributes(element, attributes);
      if (element.attrs.length > limits.attributes) throw tooManyAttributes();
    },
    onItemPush() {
      if (++depth > limits.depth) throw unusable(`Nests more than ${limits.depth} deep. Close its elements.`);
    },
    onItemPop() {
      depth--;
    },
  };
  const parser = new Parser<DefaultTreeAdapterMap>({ treeAdapter });
  parser.tokenizer = new BoundedTokenizer(parser.options, parser);
  parser.tokenizer.write(source, true);
  return parser.document.childNodes.find(isElement) as Element;
}

export const isElement = (node: Node): node is Element => 'tagName' in node;

export const attributeOf = ({ attrs }: Element, wanted: string): string | undefined =>
  attrs.find(({ name }) => name === wanted)?.value;

export const has = (element: Element, name: string): boolean => attributeOf(element, name) !== undefined;

export function setAttribute(element: Element, name: string, value: string): void {
  element.attrs = [...element.attrs.filter((attribute) => attribute.name !== name), { name, value }];
}

export const descendantsOf = ({ childNodes }: Element): Element[] =>
  childNodes.filter(isElement).flatMap((child) => [child, ...descendantsOf(child)]);

export const ancestorsOf = ({ parentNode }: Element): Element[] =>
  parentNode && 'tagName' in parentNode ? [parentNode, ...ancestorsOf(parentNode)] : [];

export const rawTextOf = ({ childNodes }: Element): string =>
  childNodes.map((node) => ('value' in node ? node.value : '')).join('');

export const wordsOf = (list: string): Set<string> => new Set(list.split(/\s+/));

export const inputTypeOf = (input: Element): string => attributeOf(input, 'type')?.toLowerCase() ?? 'text';

export const collapsed = (text: string): string => text.replaceAll(/[\s\p{Cc}]+/gu, ' ').trim();

const BLOCKS = wordsOf(`address article aside blockquote br caption dd details div dl dt fieldset figcaption figure
  footer form h1 h2 h3 h4 h5 h6 header hr legend li main nav p pre section summary table tr`);

function flatten(node: Node, isPreformatted: boolean): string {
  if (!isElement(node)) return 'value' in node ? node.value.replaceAll('\n', isPreformatted ? '\n' : ' ') : '';
  const { tagName, childNodes } = node;
  if (['head', 'style', 'select', 'textarea'].includes(tagName) || has(node, 'hidden')) return '';
  if (tagName === 'img') return ` [${attributeOf(node, 'alt') || 'image'}] `;
  const inner = childNodes.map((child) => flatten(child, isPreformatted || tagName === 'pre')).join('');
  return BLOCKS.has(tagName) ? `\n${inner}\n` : tagName === 'td' || tagName === 'th' ? ` ${inner} ` : inner;
}

/** Its text, a line for each block. Styles are not applied, so this may hold what they hide. */
export const linesOf = (element: Element): string[] =>
  flatten(element, false).split('\n').map(collapsed).filter(Boolean);

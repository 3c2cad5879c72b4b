// The four types of XPath 1.0, and how they convert and compare (sections 3.4 and 4).
import { Fault } from '../fault.js';
import { COST, type Spend } from '../limits.js';
import type { XmlDocument, XmlElement, XmlNode } from '../tree.js';

/** Nodes are in document order, each once. */
export type Value = XmlNode[] | string | number | boolean;

export interface Scope {
  document: XmlDocument;
  /** The element that holds the expression, when it is in `document`. */
  here: XmlElement | null;
  spend: Spend;
}

export interface Focus {
  node: XmlNode;
  position: number;
  size: number;
}

export type Expression = (focus: Focus) => Value;

export const unsupported = (what: string): Fault =>
  new Fault('unsupported', `An XPath transform ${what}, so it cannot be applied.`);

export function asNodes(value: Value | undefined): XmlNode[] {
  if (Array.isArray(value)) return value;
  throw unsupported('gives something else where nodes are needed');
}

export function inOrder(nodes: XmlNode[], { spend }: Scope): XmlNode[] {
  spend(nodes.length);
  if (nodes.every((node, index) => node.order > (nodes[index - 1]?.order ?? -1))) return nodes;
  spend(nodes.length * Math.log2(nodes.length));
  return [...new Set(nodes)].sort((a, b) => a.order - b.order);
}

function stringValue(node: XmlNode, { document, spend }: Scope): string {
  if (node.kind !== 'element' && node.kind !== 'document') return node.value;
  spend(node.last - node.order);
  let text = '';
  for (const inner of document.nodes.slice(node.order, node.last + 1)) if (inner.kind === 'text') text += inner.value;
  return text;
}

/** Whatever is done with a string takes time by its length, so it is paid for here. */
export function asString(value: Value | undefined, scope: Scope): string {
  const text = Array.isArray(value) ? (value[0] ? stringValue(value[0], scope) : '') : String(value ?? '');
  scope.spend(1 + text.length * COST.character);
  return text;
}

export function asNumber(value: Value | undefined, scope: Scope): number {
  if (typeof value === 'number' || typeof value === 'boolean') return Number(value);
  const text = asString(value, scope).trim();
  return /^-?(\d+(\.\d*)?|\.\d+)$/.test(text) ? Number(text) : NaN;
}

export const asBoolean = (value: Value | undefined): boolean =>
  Array.isArray(value) ? value.length > 0 : Boolean(value);

export function compare(operator: string, left: Value, right: Value, scope: Scope): boolean {
  const hasBoolean = typeof left === 'boolean' || typeof right === 'boolean';
  const atoms = (value: Value) => {
    if (!Array.isArray(value)) return [value];
    return hasBoolean ? [asBoolean(value)] : value.map((node) => asString([node], scope));
  };
  const holds = (a: Value, b: Value) => {
    scope.spend(1);
    if (operator === '=' || operator === '!=') {
      const convert = hasBoolean ? asBoolean : typeof a === 'number' || typeof b === 'number' ? asNumber : asString;
      return (convert(a, scope) === convert(b, scope)) === (operator === '=');
    }
    const [x, y] = [asNumber(a, scope), asNumber(b, scope)];
    return (operator.endsWith('=') && x === y) || (operator.startsWith('<') ? x < y : x > y);
  };
  const rights = atoms(right);
  return atoms(left).some((a) => rights.some((b) => holds(a, b)));
}

// The axes of XPath 1.0 (section 2.2), but for namespace::. Each gives the nearest node first.
import { contains, type XmlNode } from '../tree.js';
import type { Scope } from './values.js';

export type Axis = (node: XmlNode, scope: Scope) => readonly XmlNode[];

function range({ document, spend }: Scope, from: number, to: number): XmlNode[] {
  spend(Math.max(0, to - from) / 4);
  return document.nodes.slice(from, to + 1).filter(({ kind }) => kind !== 'attribute');
}

function lineage(from: XmlNode | null): XmlNode[] {
  const nodes: XmlNode[] = [];
  for (let at = from; at; at = at.parent) nodes.push(at);
  return nodes;
}

function siblings(node: XmlNode, { spend }: Scope): XmlNode[] {
  const all = node.kind === 'attribute' ? [] : (node.parent?.children ?? []);
  spend(all.length);
  return all;
}

export const AXES = new Map<string, Axis>([
  ['self', (node) => [node]],
  ['child', (node) => ('children' in node ? node.children : [])],
  ['attribute', (node) => (node.kind === 'element' ? node.attributes : [])],
  ['parent', ({ parent }) => (parent ? [parent] : [])],
  ['ancestor', ({ parent }) => lineage(parent)],
  ['ancestor-or-self', lineage],
  ['descendant', (node, scope) => range(scope, node.order + 1, node.last)],
  ['descendant-or-self', (node, scope) => [node, ...range(scope, node.order + 1, node.last)]],
  ['following-sibling', (node, scope) => siblings(node, scope).filter(({ order }) => order > node.order)],
  [
    'preceding-sibling',
    (node, scope) =>
      siblings(node, scope)
        .filter(({ order }) => order < node.order)
        .reverse(),
  ],
  ['following', (node, scope) => range(scope, node.last + 1, scope.document.last)],
  [
    'preceding',
    (node, scope) =>
      range(scope, 0, node.order - 1)
        .filter((other) => !contains(other, node))
        .reverse(),
  ],
]);

// The grammar of XPath 1.0, compiled to functions that pay for every node and character that they touch.
import { LIMITS, tooComplex } from '../limits.js';
import { brief, XML_NAMESPACE, type XmlNode } from '../tree.js';
import { AXES } from './axes.js';
import { functionNamed } from './functions.js';
import { asBoolean, asNodes, asNumber, compare, inOrder, unsupported } from './values.js';
import type { Expression, Scope } from './values.js';

type Step = (nodes: XmlNode[]) => XmlNode[];
type Test = (node: XmlNode) => boolean;

const NAME = String.raw`[\p{L}_][\p{L}\p{N}\p{M}_.\xB7-]*`;
const TOKEN = new RegExp(
  String.raw`"[^"]*"|'[^']*'|\d+(?:\.\d*)?|\.\d+|${NAME}(?::(?:${NAME}|\*))?|\.\.|::|//|[!<>]=|\S`,
  'gu',
);
const NAME_TEST = /^[\p{L}_*]/u;

/** Loosest first. */
const OPERATORS = [['or'], ['and'], ['=', '!='], ['<', '<=', '>', '>='], ['+', '-'], ['*', 'div', 'mod']];
const ARITHMETIC: Record<string, (a: number, b: number) => number> = {
  '+': (a, b) => a + b,
  '-': (a, b) => a - b,
  '*': (a, b) => a * b,
  div: (a, b) => a / b,
  mod: (a, b) => a % b,
};
const NODE_TYPES = new Map<string, XmlNode['kind'] | null>([
  ['node', null],
  ['text', 'text'],
  ['comment', 'comment'],
  ['processing-instruction', 'instruction'],
]);

function tokensOf(text: string): string[] {
  const tokens: string[] = [];
  for (const [token] of text.matchAll(TOKEN)) {
    if (token === '"' || token === "'") throw unsupported('has a quote that is not closed');
    if (tokens.push(token) <= LIMITS.xpathTokens) continue;
    throw tooComplex(`has an XPath of over ${LIMITS.xpathTokens} parts`, 'Have it signed with a shorter one.');
  }
  return tokens;
}

export function compileXPath(text: string, namespaces: ReadonlyMap<string, string>, scope: Scope): Expression {
  const { spend } = scope;
  const tokens = tokensOf(text);
  let at = 0;

  const peek = (ahead = 0) => tokens[at + ahead] ?? '';
  const next = () => tokens[at++] ?? '';
  const take = (...wanted: string[]) => (wanted.includes(peek()) ? next() : '');
  const malformed = () => unsupported(`is not XPath 1.0 ("${brief(text)}")`);
  const isLiteral = () => /^["']/.test(peek());

  function expect(token: string) {
    if (!take(token)) throw malformed();
  }

  function binary(level = 0): Expression {
    const operators = OPERATORS[level];
    if (!operators) return unary();
    let left = binary(level + 1);
    for (let operator; (operator = take(...operators));) left = operation(operator, left, binary(level + 1));
    return left;
  }

  function operation(operator: string, left: Expression, right: Expression): Expression {
    if (operator === 'or') return (focus) => asBoolean(left(focus)) || asBoolean(right(focus));
    if (operator === 'and') return (focus) => asBoolean(left(focus)) && asBoolean(right(focus));
    const calculate = ARITHMETIC[operator];
    if (calculate) return (focus) => calculate(asNumber(left(focus), scope), asNumber(right(focus), scope));
    return (focus) => compare(operator, left(focus), right(focus), scope);
  }

  function unary(): Expression {
    if (take('-')) return operation('*', () => -1, unary());
    const first = path();
    const others: Expression[] = [];
    while (take('|')) others.push(path());
    if (others.length === 0) return first;
    return (focus) =>
      inOrder(
        [first, ...others].flatMap((part) => asNodes(part(focus))),
        scope,
      );
  }

  function primary(): Expression | null {
    if (isLiteral() || /^\.?\d/.test(peek())) {
      const value = isLiteral() ? next().slice(1, -1) : Number(next());
      return () => value;
    }
    if (take('(')) {
      const inner = binary();
      expect(')');
      return inner;
    }
    if (peek(1) !== '(' || !NAME_TEST.test(peek()) || NODE_TYPES.has(peek())) return null;
    const call = functionNamed(next());
    const parameters: Expression[] = [];
    expect('(');
    while (!take(')')) {
      if (parameters.length > 0) expect(',');
      parameters.push(binary());
    }
    return (focus) =>
      call(
        parameters.map((parameter) => parameter(focus)),
        focus,
        scope,
      );
  }

  function predicates(): Step[] {
    const filters: Step[] = [];
    while (take('[')) {
      const from = at;
      const predicate = binary();
      const length = at - from;
      expect(']');
      filters.push((nodes) => {
        spend(1 + nodes.length * length);
        return nodes.filter((node, index) => {
          const value = predicate({ node, position: index + 1, size: nodes.length });
          return typeof value === 'number' ? value === index + 1 : asBoolean(value);
        });
      });
    }
    return filters;
  }

  function nodeTest(principal: 'element' | 'attribute'): Test {
    const name = next();
    if (NODE_TYPES.has(name) && take('(')) {
      const kind = NODE_TYPES.get(name);
      const target = isLiteral() ? next().slice(1, -1) : null;
      expect(')');
      return (node) => !kind || (node.kind === kind && (target === null || ('name' in node && node.name === target)));
    }
    if (!NAME_TEST.test(name)) throw malformed();
    if (name === '*') return ({ kind }) => kind === principal;
    const [local, prefix] = name.split(':').reverse();
    const uri = prefix === undefined ? '' : prefix === 'xml' ? XML_NAMESPACE : namespaces.get(prefix);
    if (uri === undefined) throw unsupported(`uses the undeclared prefix in ${brief(name)}`);
    return (node) => node.kind === principal && (local === '*' || node.local === local) && node.uri === uri;
  }

  function along(name: string, test: Test = () => true, filters: Step[] = []): Step {
    const axis = AXES.get(name);
    if (!axis) throw unsupported(`uses the axis ${brief(name)}::`);
    return (nodes) => {
      const found: XmlNode[] = [];
      for (const node of nodes) {
        const candidates = axis(node, scope);
        spend(1 + candidates.length / 2);
        for (const match of filters.reduce((kept, filter) => filter(kept), candidates.filter(test))) found.push(match);
      }
      return found.length > 1 ? inOrder(found, scope) : found;
    };
  }

  function step(): Step {
    if (take('.')) return along('self');
    if (take('..')) return along('parent');
    const axis = take('@') ? 'attribute' : peek(1) === '::' ? next() : 'child';
    take('::');
    return along(axis, nodeTest(axis === 'attribute' ? axis : 'element'), predicates());
  }

  function path(): Expression {
    const absolute = peek() === '/' || peek() === '//';
    const head = absolute ? () => [scope.document] : primary();
    const steps = absolute ? [] : head ? predicates() : [step()];
    if (absolute && peek() === '/' && !NAME_TEST.test(peek(1)) && !['.', '..', '@'].includes(peek(1))) next();
    for (let slash; (slash = take('/', '//'));)
      steps.push(...(slash === '//' ? [along('descendant-or-self')] : []), step());
    if (head && steps.length === 0) return head;
    return (focus) => steps.reduce((nodes, move) => move(nodes), head ? asNodes(head(focus)) : [focus.node]);
  }

  const expression = binary();
  if (at !== tokens.length) throw malformed();
  return (focus) => {
    spend(tokens.length / 2);
    return expression(focus);
  };
}

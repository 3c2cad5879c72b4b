// The core functions of XPath 1.0 (section 4), and XML Signature's here().
import { Fault } from '../fault.js';
import { COST } from '../limits.js';
import { ancestorsOf, attributeOf, brief, type XmlElement } from '../tree.js';
import { asBoolean, asNodes, asNumber, asString, inOrder, unsupported } from './values.js';
import type { Focus, Scope, Value } from './values.js';

type Implementation = (values: Value[], focus: Focus, scope: Scope) => Value;

/** An Id that two elements have is how a signed element is swapped for another. */
export function elementWithId({ document }: Pick<Scope, 'document'>, id: string): XmlElement | undefined {
  const holders = document.ids.get(id) ?? [];
  if (holders.length < 2) return holders[0];
  throw new Fault('broken', `${holders.length} elements have the Id "${brief(id)}", so what was signed is in doubt.`);
}

const words = (text: string): string[] => text.match(/[^ \t\r\n]+/g) ?? [];

const ofName =
  (part: 'name' | 'local' | 'uri'): Implementation =>
  ([value], { node }) => {
    const [first] = asNodes(value ?? [node]);
    return first && first.kind !== 'document' ? first[part] : '';
  };

/** With no argument, it is given the context node's text. */
const ofStrings =
  (work: (...texts: string[]) => Value): Implementation =>
  (values, { node }, scope) =>
    work(...(values.length > 0 ? values : [[node]]).map((value) => asString(value, scope)));

/** At worst, a search compares every character with every other. */
const ofSearch =
  (work: (text: string, at: number, length: number) => Value): Implementation =>
  (values, _, scope) => {
    const [text, sought] = [asString(values[0], scope), asString(values[1], scope)];
    scope.spend(text.length * sought.length * COST.hashedByte);
    return work(text, text.indexOf(sought), sought.length);
  };

const ofNumber =
  (work: (value: number) => number): Implementation =>
  ([value], { node }, scope) =>
    work(asNumber(value ?? [node], scope));

function characters(value: Value | undefined, scope: Scope): string[] {
  const text = asString(value, scope);
  scope.spend(text.length);
  return Array.from(text);
}

const FUNCTIONS: Record<string, Implementation> = {
  here: (_, __, { here }) => {
    if (here) return [here];
    throw unsupported('uses here() on another document');
  },
  last: (_, { size }) => size,
  position: (_, { position }) => position,
  count: ([value]) => asNodes(value).length,
  id: ([value], _, scope) => {
    const texts = Array.isArray(value) ? value.map((node) => asString([node], scope)) : [asString(value, scope)];
    const found = texts.flatMap(words).flatMap((id) => elementWithId(scope, id) ?? []);
    return inOrder(found, scope);
  },
  name: ofName('name'),
  'local-name': ofName('local'),
  'namespace-uri': ofName('uri'),
  string: ofStrings((text) => text),
  concat: ofStrings((...texts) => texts.join('')),
  'starts-with': ofStrings((text, start) => text.startsWith(start)),
  contains: ofSearch((_, at) => at >= 0),
  'substring-before': ofSearch((text, at) => (at < 0 ? '' : text.slice(0, at))),
  'substring-after': ofSearch((text, at, length) => (at < 0 ? '' : text.slice(at + length))),
  substring: ([text, start, length], _, scope) => {
    const from = Math.round(asNumber(start, scope));
    const until = length === undefined ? Infinity : from + Math.round(asNumber(length, scope));
    return characters(text, scope)
      .filter((_, index) => index + 1 >= from && index + 1 < until)
      .join('');
  },
  'string-length': ([value], { node }, scope) => characters(value ?? [node], scope).length,
  'normalize-space': ofStrings((text) => words(text).join(' ')),
  translate: ([text, from, to], _, scope) => {
    const targets = characters(to, scope);
    const pairs = characters(from, scope).map((character, index) => [character, targets[index] ?? ''] as const);
    const replacements = new Map(pairs.reverse());
    return characters(text, scope)
      .map((character) => replacements.get(character) ?? character)
      .join('');
  },
  boolean: ([value]) => asBoolean(value),
  not: ([value]) => !asBoolean(value),
  true: () => true,
  false: () => false,
  lang: ([value], { node }, scope) => {
    const holders = node.kind === 'element' ? [node, ...ancestorsOf(node)] : ancestorsOf(node);
    for (const { attributes } of holders) scope.spend(1 + attributes.length);
    const language = holders.map((holder) => attributeOf(holder, 'xml:lang')).find((found) => found !== undefined);
    const wanted = `${asString(value, scope).toLowerCase()}-`;
    return language !== undefined && `${asString(language, scope).toLowerCase()}-`.startsWith(wanted);
  },
  number: ofNumber((value) => value),
  sum: ([value], _, scope) => asNodes(value).reduce((sum, node) => sum + asNumber([node], scope), 0),
  floor: ofNumber(Math.floor),
  ceiling: ofNumber(Math.ceil),
  round: ofNumber(Math.round),
};

export function functionNamed(name: string): Implementation {
  const found = Object.hasOwn(FUNCTIONS, name) ? FUNCTIONS[name] : undefined;
  if (found) return found;
  throw unsupported(`calls the unknown function ${brief(name)}()`);
}

/** A catalog as a flat list of strings, which is how translations, the overlay and organizations change it. */
import { distance } from 'fastest-levenshtein';
import { en } from './en/index.js';
import { placeholdersIn } from './fill.js';

/** By key, such as `mail.sign.action`. Each form of a plural has its own key, such as `page.pages.few`. */
export type Texts = Record<string, string>;
export type TextsByLocale = Record<string, Texts>;

const FORMS = ['zero', 'one', 'two', 'few', 'many', 'other'];
/** Every message is filled with these, whether its English uses them or not. */
const IN_EVERY_MESSAGE = ['organization', 'dossier', 'name'];
/** Without these a message is of no use, or a time could be misread. */
const ESSENTIAL = ['code', 'time', 'zone'];

const join = (parent: string, name: string): string => (parent ? `${parent}.${name}` : name);

const isPlural = (node: object): node is { one: string; other: string } =>
  'one' in node && 'other' in node && Object.keys(node).every((name) => FORMS.includes(name));

/** The leaves of nested JSON, by key. */
export function flatten(node: unknown, key = ''): [string, unknown][] {
  if (typeof node !== 'object' || node === null) return [[key, node]];
  return Object.entries(node).flatMap(([name, child]) => flatten(child, join(key, name)));
}

function reword(node: unknown, key: string, texts: Map<string, unknown>): unknown {
  if (typeof node !== 'object' || node === null) return texts.get(key) ?? node;
  if (Array.isArray(node)) return node.map((child, index) => reword(child, join(key, String(index)), texts));
  const names = isPlural(node) ? FORMS : Object.keys(node);
  const children = names.map((name) => [name, reword(Reflect.get(node, name), join(key, name), texts)]);
  return Object.fromEntries(children.filter(([, child]) => child !== undefined));
}

/** English, with these strings in place of its own. Of two with one key, the later wins. */
export const catalogWith = (texts: [string, unknown][]): typeof en => reword(en, '', new Map(texts)) as typeof en;

export interface Slot {
  /** Those that a string may use. */
  placeholders: string[];
  /** Those that it must. */
  required: string[];
}

/** Every key that a locale can have: its plurals have the forms of its language. */
export function slotsOf(locale: string): Map<string, Slot> {
  const { pluralCategories } = new Intl.PluralRules(locale).resolvedOptions();
  const slots = new Map<string, Slot>();
  function add(key: string, english: string, more: string[]): void {
    const used = placeholdersIn(english);
    const placeholders = [...new Set([...used, ...more, ...(/^(mail|sms)\./.test(key) ? IN_EVERY_MESSAGE : [])])];
    slots.set(key, { placeholders, required: used.filter((name) => ESSENTIAL.includes(name)) });
  }
  function visit(node: unknown, key: string): void {
    if (typeof node !== 'object' || node === null) add(key, String(node), []);
    else if (isPlural(node)) for (const form of pluralCategories) add(join(key, form), node.other, ['count']);
    else for (const [name, child] of Object.entries(node)) visit(child, join(key, name));
  }
  visit(en, '');
  return slots;
}

const braced = (names: string[]): string => names.map((name) => `{${name}}`).join(', ');

/** Why a string cannot stand under this key, or null if it can. */
export function faultOf(slots: Map<string, Slot>, key: string, text: string): string | null {
  const slot = slots.get(key);
  if (!slot) {
    const meant = [...slots.keys()].find(
      (known) => known === `${key}.other` || (Math.abs(known.length - key.length) < 3 && distance(known, key) < 3),
    );
    return meant ? `Is not a known key: did you mean "${meant}"?` : 'Is not a known key.';
  }
  if (text.trim() === '') return 'Must not be empty.';
  const stray = /\{[^{}]*\}|[{}]/.exec(
    slot.placeholders.reduce((rest, name) => rest.replaceAll(`{${name}}`, ''), text),
  );
  if (stray) {
    const usable = slot.placeholders.length > 0 ? `Use only ${braced(slot.placeholders)}.` : 'This text takes none.';
    return `${stray[0]} is not a placeholder here. ${usable}`;
  }
  const missing = slot.required.filter((name) => !placeholdersIn(text).includes(name));
  return missing.length > 0 ? `Must contain ${braced(missing)}.` : null;
}

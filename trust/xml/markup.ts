// The markup that we add to a file. It is all ASCII, so it fits into any encoding.
import { TrustError } from '../errors.js';
import { asBuffer } from '../x509/ber.js';
import { canonicalize, EXCLUSIVE_FORM } from './canonical.js';
import { parseXml } from './parse.js';
import { subtree } from './reading.js';
import { brief } from './tree.js';

const NOT_IN_XML = /[^\t\n\r\x20-\uD7FF\uE000-\uFFFD\u{10000}-\u{10FFFF}]/u;

export function escaped(text: string): string {
  if (!NOT_IN_XML.test(text)) return text.replace(/[^ -~]|[&<>"]/gu, (character) => `&#${character.codePointAt(0)};`);
  throw new TrustError(
    'option_invalid',
    `${JSON.stringify(brief(text))} has a character that XML cannot hold. Remove it.`,
  );
}

/** `children` are markup, and what is absent is left out. */
export function tag(
  name: string,
  attributes: Record<string, string>,
  ...children: (string | false | undefined)[]
): string {
  const written = Object.entries(attributes).map(([key, value]) => ` ${key}="${escaped(value)}"`);
  return `<${name}${written.join('')}>${children.filter(Boolean).join('')}</${name}>`;
}

export const base64 = (bytes: Uint8Array): string => asBuffer(bytes).toString('base64');

/** The exclusive canonical form. Where markup declares the prefixes that it uses, this is the same wherever it is put. */
export function canonicalMarkup(markup: string): Uint8Array {
  const file = parseXml(Buffer.from(markup));
  return canonicalize(subtree(file, file.root), EXCLUSIVE_FORM, () => {});
}

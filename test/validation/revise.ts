// Incremental updates as anyone could write them, with none of our own writer.
import { expect } from '@jest/globals';

const textOf = (bytes: Uint8Array) => Buffer.from(bytes).toString('latin1');
export const lastOf = (bytes: Uint8Array, pattern: RegExp) =>
  [...textOf(bytes).matchAll(new RegExp(pattern, 'g'))].at(-1)![1];
export const append = (bytes: Uint8Array, text: string) => Buffer.concat([bytes, Buffer.from(text, 'latin1')]);

/** By number: an object's text, the offset of one that is there already, or null to free it. */
export type Objects = Record<number, string | number | null>;

export function revised(bytes: Uint8Array, objects: Objects, trailer = '') {
  let [text, table] = ['', 'xref\n0 1\n0000000000 65535 f \n'];
  for (const [number, object] of Object.entries(objects)) {
    const offset = String(typeof object === 'number' ? object : bytes.length + text.length).padStart(10, '0');
    table += `${number} 1\n${object === null ? '0000000000 00001 f' : `${offset} 00000 n`} \n`;
    if (typeof object === 'string') text += `${number} 0 obj\n${object}\nendobj\n`;
  }
  const size = Math.max(+lastOf(bytes, /\/Size (\d+)/), ...Object.keys(objects).map((number) => +number + 1));
  const root = trailer.includes('/Root') ? '' : `/Root ${lastOf(bytes, /\/Root (\d+)/)} 0 R`;
  const entries = `/Size ${size} ${root} /Prev ${lastOf(bytes, /startxref\s+(\d+)/)} ${trailer}`;
  return append(bytes, `${text}${table}trailer\n<<${entries}>>\nstartxref\n${bytes.length + text.length}\n%%EOF\n`);
}

/** The text of an object, with one replacement. */
export function edited(bytes: Uint8Array, number: number, from: string | RegExp, to: string) {
  const text = lastOf(bytes, new RegExp(`\\n${number} 0 obj\\n([^]*?)\\nendobj`));
  expect(text).toMatch(from);
  return text.replace(from, to);
}

/** The text of a dictionary, with more entries. */
export const extended = (bytes: Uint8Array, number: number, entries: string) =>
  edited(bytes, number, />>$/, ` ${entries}>>`);

/** A JSON payload as a table that a person can read. */
import { invalid, type Refusal } from '../errors.js';
import type { Json } from '../lifecycle.js';
import { type Markup, markup } from '../wording/markup.js';
import { consentLimits as limits } from './limits.js';

const unusable = (message: string): Refusal => invalid([{ path: 'payload', message }]);

/** What cannot be seen, or would reorder the text around it, is spelt out. */
const legible = (text: string): string =>
  text.replaceAll(
    /(?![\t\n])[\p{Cc}\p{Cs}\u061c\u200b\u200e\u200f\u202a-\u202e\u2066-\u2069\ufeff]/gu,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );

function entriesOf(value: Json): [string, Json][] {
  if (Array.isArray(value)) return value.map((item, index) => [String(index + 1), item]);
  return value !== null && typeof value === 'object' ? Object.entries(value) : [];
}

function textOf(value: Json): string {
  // Reading the JSON may have rounded such a number already.
  if (typeof value === 'number' && Math.abs(value) > Number.MAX_SAFE_INTEGER) {
    throw unusable('Has a number that is too large to keep exactly. Send it as a string.');
  }
  return typeof value === 'string' ? legible(value) : JSON.stringify(value);
}

/** `lines` say the same as the table, one for each value. */
export function tabulate(payload: Json): { table: Markup; lines: string[] } {
  const lines: string[] = [];
  function show(value: Json, path: string[]): Markup {
    if (path.length > limits.payloadDepth) throw unusable(`Nests more than ${limits.payloadDepth} deep. Flatten it.`);
    const rows = entriesOf(value).map(([key, item]) => {
      const label = legible(key);
      const shown = show(item, [...path, label.slice(0, 100)]);
      return entriesOf(item).length > 0
        ? markup`<tr><td colspan="2"><b dir="auto">${label}</b>${shown}</td></tr>`
        : markup`<tr><th scope="row" dir="auto">${label}</th><td dir="auto">${shown}</td></tr>`;
    });
    if (rows.length > 0) return markup`<table class="payload">${rows}</table>`;
    const text = textOf(value);
    if (lines.push(`${path.join(' / ')}: ${text}`) > limits.payloadValues) {
      throw unusable(`Has more than ${limits.payloadValues} values, which nobody would read. Send less.`);
    }
    return markup`${text}`;
  }
  if (entriesOf(payload).length === 0) throw unusable('Must be an object or an array with something in it.');
  return { table: show(payload, []), lines };
}
